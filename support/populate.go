package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/autowire"
	"github.com/beanrun/beanrun/internal/convert"
	"github.com/beanrun/beanrun/internal/dynamic"
	"github.com/beanrun/beanrun/internal/explain"
	"github.com/beanrun/beanrun/internal/match"
)

// populateBean gives a raw instance its properties, and then makes its calls.
func (r *request) populateBean(hooks *processors, p *plan, bean any) error {
	if populate, err := r.postProcessAfterInstantiation(hooks, p, bean); !populate || err != nil {
		return err
	}
	def := p.definition()
	properties := def.Properties
	var err error
	if def.Autowire == beans.AutowireByName || def.Autowire == beans.AutowireByType {
		if properties, err = r.autowireProperties(p, bean, properties); err != nil {
			return err
		}
	}
	if properties, err = r.postProcessProperties(hooks, p, bean, properties); err != nil {
		return err
	}
	if def.DependencyCheck != beans.CheckNone {
		if err := r.checkDependencies(p, bean, properties); err != nil {
			return err
		}
	}
	if err := r.applyProperties(p, bean, properties); err != nil {
		return err
	}
	return r.makeCalls(p, bean)
}

// unsetProperties returns the setters, and the fields that are still zero, which no property names.
func (f *Factory) unsetProperties(bean any, properties []beans.Property) []*dynamic.Setter {
	target := reflect.ValueOf(bean)
	t := f.runtime.TypeOf(target.Type())
	unset := slices.Clone(t.Setters())
	for _, property := range properties {
		if named, err := t.Setter(property.Name); err == nil {
			unset = slices.DeleteFunc(unset, func(s *dynamic.Setter) bool { return s.Name == named.Name })
		}
	}
	return slices.DeleteFunc(unset, func(s *dynamic.Setter) bool { return s.Field != nil && !s.IsZero(target) })
}

func (r *request) checkDependencies(p *plan, bean any, properties []beans.Property) error {
	def := p.definition()
	for _, setter := range r.f.unsetProperties(bean, properties) {
		if autowire.Required(def.DependencyCheck, setter.Type) {
			return r.fail(def.Pos, "", explain.Unsatisfied(setter.Property()))
		}
	}
	return nil
}

// injection is a property, bound to the type that it is set on.
type injection struct {
	property *beans.Property
	setter   *dynamic.Setter // nil for a path, and for a property that the type lacks
	ref      reference       // has an entry if the value is a plain reference to a known name
	value    reflect.Value   // once it is resolved and converted
	resolved any             // for a path, whose type is known only when it is set
	constant bool            // the value serves every instance
	skip     bool            // optional, and there is no such bean
}

// injections is what a plan keeps for its next instance.
type injections struct {
	t   reflect.Type
	all []injection
}

// applyProperties resolves and converts every value before it calls the first setter.
func (r *request) applyProperties(p *plan, bean any, properties []beans.Property) error {
	if len(properties) == 0 {
		return nil
	}
	target := reflect.ValueOf(bean)
	own := p.definition().Properties
	reusable := !p.isSingleton() && len(own) == len(properties) && &own[0] == &properties[0]

	start := len(r.injections)
	known := p.injections.Load()
	if reusable && known != nil && known.t == target.Type() {
		r.injections, reusable = append(r.injections, known.all...), false
	} else {
		r.bind(target.Type(), properties)
	}
	// Nested beans may move r.injections, but they leave this part of the old array alone.
	all := r.injections[start:]
	err := r.inject(p, target, all)
	if err == nil && reusable {
		p.injections.Store(keep(target.Type(), all))
	}
	clear(all)
	r.injections = r.injections[:start]
	return err
}

func (r *request) bind(instance reflect.Type, properties []beans.Property) {
	t := r.f.runtime.TypeOf(instance)
	for i := range properties {
		in := injection{property: &properties[i]}
		if !match.IsPath(in.property.Name) {
			in.setter, _ = findSetter(t, in.property)
		}
		if ref, ok := in.property.Value.(beans.Ref); ok && !ref.Parent && in.setter != nil && in.setter.Takes.Kind() != reflect.Func {
			in.ref = r.f.refer(ref.Name)
		}
		r.injections = append(r.injections, in)
	}
}

func findSetter(t *dynamic.Type, property *beans.Property) (*dynamic.Setter, error) {
	if property.Field {
		return t.FieldSetter(property.Name)
	}
	return t.Setter(property.Name)
}

func keep(t reflect.Type, used []injection) *injections {
	kept := &injections{t: t, all: slices.Clone(used)}
	for i := range kept.all {
		if in := &kept.all[i]; !in.constant {
			in.value, in.resolved, in.skip = reflect.Value{}, nil, false
		}
	}
	return kept
}

func (r *request) inject(p *plan, target reflect.Value, all []injection) error {
	for i := range all {
		if in := &all[i]; !in.constant {
			if err := r.resolveInjection(p, in); err != nil {
				return r.failProperty(p, in, err)
			}
		}
	}
	for i := range all {
		if in := &all[i]; !in.skip {
			r.observeProperty(p, in.property)
			if err := r.set(target, in); err != nil {
				return r.failProperty(p, in, err)
			}
		}
	}
	return nil
}

func (r *request) resolveInjection(p *plan, in *injection) (err error) {
	switch {
	case in.ref.entry != nil:
		in.resolved, err = r.use(p, in.ref)
	case in.setter == nil:
		in.resolved, err = r.resolveValue(p, in.property.Value)
	default:
		err = r.resolveForSetter(p, in)
	}
	if err == nil && in.setter != nil && !in.skip && !in.value.IsValid() {
		if in.value = reflect.ValueOf(in.resolved); !in.setter.TakesAsItIs(in.value) {
			in.value, err = r.f.runtime.Rules.Value(in.resolved, in.setter.Takes)
		}
	}
	return err
}

// resolveForSetter handles the values that depend on their target's type.
func (r *request) resolveForSetter(p *plan, in *injection) (err error) {
	switch v := in.property.Value.(type) {
	case beans.Text:
		if isPlainText(v) {
			in.value, err = in.setter.Parse(v.Value)
			in.constant = isImmutable(in.setter.Takes)
			return err
		}
	case beans.Ref:
		if in.value, err = r.provider(p, v, in.setter.Takes); in.value.IsValid() || err != nil {
			return err
		}
	case beans.Autowired:
		var missing bool
		in.resolved, missing, err = r.resolveDependency(p, in.setter.Takes, v.Qualifier, in.setter.BeanNames()...)
		if in.skip = missing && v.Optional; in.skip {
			return nil
		}
		return err
	}
	in.resolved, err = r.resolveValue(p, in.property.Value)
	return err
}

func isImmutable(t reflect.Type) bool {
	return t.Kind() == reflect.String || t.Kind() >= reflect.Bool && t.Kind() <= reflect.Complex128
}

func (r *request) set(target reflect.Value, in *injection) error {
	switch {
	case in.setter != nil:
		return in.setter.Set(r.ctx, target, in.value)
	case match.IsPath(in.property.Name):
		return r.f.runtime.Write(r.ctx, target.Interface(), in.property.Name, in.resolved)
	default:
		_, err := findSetter(r.f.runtime.TypeOf(target.Type()), in.property)
		return err
	}
}

func (r *request) failProperty(p *plan, in *injection, err error) error {
	pos, what := in.property.Pos, explain.Part("property", in.property.Name)
	if pos == (beans.Position{}) {
		pos = p.definition().Pos
	}
	if in.setter == nil && !match.IsPath(in.property.Name) && in.resolved != nil {
		return r.fail(pos, "", err) // the message names the property
	}
	secrets := secretValue(in.property.Name, in.resolved)
	if text, ok := in.property.Value.(beans.Text); ok && text.Secret {
		secrets = append(secrets, text.Value)
	} else if ok {
		secrets = append(secrets, secretValue(in.property.Name, text.Value)...)
	}
	return r.fail(pos, what, convert.Blame(in.property.Value, err), secrets...)
}
