package support

import (
	"errors"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/order"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// autowireProperties builds the beans for the unset properties, and adds them after the explicit ones.
func (r *request) autowireProperties(p *plan, bean any, properties []beans.Property) ([]beans.Property, error) {
	def := p.definition()
	all := slices.Clip(properties)
	for _, setter := range r.f.unsetProperties(bean, properties) {
		if !autowire.Eligible(def.Autowire, setter.Member) {
			continue
		}
		find := r.autowireByType
		if def.Autowire == beans.AutowireByName {
			find = r.autowireByName
		}
		value, err := find(p, setter)
		if err != nil {
			return nil, r.fail(def.Pos, wording.Part("autowiring the property", setter.Property()), err)
		}
		if value != nil {
			all = append(all, beans.Property{Name: setter.Property(), Value: value, Pos: def.Pos})
		}
	}
	return all, nil
}

func (r *request) autowireByName(p *plan, setter *dynamic.Setter) (beans.Value, error) {
	for _, name := range setter.BeanNames() {
		if r.f.ContainsBean(name) {
			bean, err := r.useAfresh(p, r.f.refer(name))
			return beans.Object{Value: bean}, err
		}
	}
	return nil, nil
}

func (r *request) autowireByType(p *plan, setter *dynamic.Setter) (beans.Value, error) {
	value, missing, err := r.resolveDependency(p, setter.Takes, "")
	if missing || err == nil && value == nil {
		return nil, nil
	}
	if err == nil {
		value, err = r.f.runtime.Convert(value, setter.Takes) // a properties hook is to see a Go value
	}
	return beans.Object{Value: value}, err
}

// resolveDependency gets what an autowired target of a type is given. Names settle a tie. Missing
// tells the error that there is no such bean from the failure of one that exists.
func (r *request) resolveDependency(p *plan, t reflect.Type, qualifier string, names ...string) (value any, missing bool, err error) {
	if part, ok := r.f.infrastructure(t); ok {
		r.identify() // it is a handle on the container
		return part, false, nil
	}
	want := autowire.Want{Self: p.entry.name, Qualifier: qualifier, QualifiedName: r.f.CanonicalName(qualifier)}
	for _, name := range names {
		want.Names = append(want.Names, r.f.CanonicalName(name))
	}
	found, err := r.candidatesWithInherited(t)
	if err != nil {
		return nil, false, err
	}
	if element, ok := autowire.Element(typedesc.Of(t)); ok {
		if whole := found.Whole(want, r.describeBean); whole != nil {
			found = &answer{Set: whole}
		} else if all, err := r.resolveAll(p, t, typedesc.Reflect(element), want); all != nil || err != nil {
			return all, false, err
		}
	}
	products, err := r.productsAmong(found)
	if err != nil {
		return nil, false, err
	}
	chosen, err := found.One(want)
	if err != nil {
		return nil, errors.Is(err, beans.ErrNoSuchBean), err
	}
	if product, ok := products[chosen.Name]; ok {
		r.f.recordReference(p.entry, r.f.refer(chosen.Name))
		return product, false, nil
	}
	value, err = r.useAfresh(p, r.f.refer(chosen.Name))
	return value, false, err
}

// describeBean returns the type of a candidate.
func (r *request) describeBean(name string) typedesc.Type {
	home, ref := r.f.homeOf(r.f.refer(name))
	if home == nil {
		return nil
	}
	t, _ := r.typeOf(home, ref) // one whose type is at fault is no candidate
	return typedesc.Of(t)
}

// resolveAll returns every bean for a slice or a map, or nil if there is none.
func (r *request) resolveAll(p *plan, target, element reflect.Type, want autowire.Want) (any, error) {
	found, err := r.candidatesWithInherited(element)
	if err != nil {
		return nil, err
	}
	var pairs []convert.Pair
	for _, candidate := range found.Many(want) {
		bean, err := r.useAfresh(p, r.f.refer(candidate.Name))
		if err != nil {
			return nil, err
		}
		if bean != nil {
			pairs = append(pairs, convert.Pair{Key: convert.Item{Value: candidate.Name}, Value: convert.Item{Value: bean}})
		}
	}
	switch {
	case pairs == nil:
		return nil, nil
	case target.Kind() == reflect.Map:
		return convert.Map{Pairs: pairs}, nil
	}
	list := convert.List{Items: make([]convert.Item, len(pairs))}
	for i, pair := range pairs {
		list.Items[i] = pair.Value
	}
	return list, order.Sort(list.Items, func(item convert.Item) any { return item.Value })
}

// productsAmong asks each finished FactoryBean among several candidates for its product before the
// choice is made. Spring does, and beans can tell.
func (r *request) productsAmong(found *answer) (map[string]any, error) {
	if len(found.All) < 2 || len(found.Factories) == 0 {
		return nil, nil
	}
	products := map[string]any{}
	for _, e := range found.Factories {
		if e.instance.Load() != nil {
			product, err := r.getBean(reference{name: e.name, entry: e}, nil)
			if err != nil {
				return nil, err
			}
			products[e.name] = product
		}
	}
	return products, nil
}

// candidatesWithInherited adds the beans of the ancestors whose names are not taken here.
func (r *request) candidatesWithInherited(t reflect.Type) (_ *answer, err error) {
	local, err := r.candidates(t)
	if err != nil || r.f.parent == nil {
		return local, err
	}
	inParent := r.f.parent.begin(r.ctx)
	defer inParent.end(&err)
	inherited, err := inParent.candidatesWithInherited(t)
	if err != nil || len(inherited.All) == 0 {
		return local, err
	}
	all := slices.Clone(local.All)
	for _, candidate := range inherited.All {
		if !r.f.IsNameInUse(r.f.refer(candidate.Name).name) {
			candidate.Inherited = true
			all = append(all, candidate)
		}
	}
	return &answer{Set: autowire.NewSet(local.Type, all), Factories: local.Factories}, nil
}

// chooseByType settles a lookup by type. The choice has no bean if the parent is to be asked. Product
// is the chosen bean, if it had to be made on the way.
func (r *request) chooseByType(t reflect.Type) (c *choice, product any, err error) {
	found, err := r.candidates(t)
	if err != nil {
		return nil, nil, err
	}
	c = new(choice)
	if len(found.All) > 0 || r.f.parent == nil {
		products, err := r.productsAmong(found)
		if err != nil {
			return nil, nil, err
		}
		chosen, err := found.Lookup()
		if err != nil {
			return nil, nil, err
		}
		ref := r.f.refer(chosen.Name)
		c.Bean, c.Factory, product = ref.entry, ref.factory, products[chosen.Name]
	}
	r.f.index.Choose(t, found, c)
	return c, product, nil
}
