package support

import (
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// BeanType returns the type that GetBean would return, or nil if only building the bean would tell.
// It builds nothing except a FactoryBean, to ask it.
func (f *Factory) BeanType(name string) (t reflect.Type, err error) {
	r := f.begin(nil) //nolint:staticcheck // nil stands for the factory's own context
	defer r.end(&err)
	home, ref := f.homeOf(f.refer(name))
	if home == nil {
		return nil, r.fail(beans.Position{}, "", f.noSuchBean(ref.canonicalName()))
	}
	return r.typeOf(home, ref)
}

// BeanNames lists the beans of a type in definition order, leaving out the parent's. A FactoryBean
// counts by its product, or else by itself with "&".
func (f *Factory) BeanNames(t reflect.Type) (names []string, err error) {
	if t == nil {
		return nil, locate.Failure(beans.ErrNoSuchBean, "the type is nil")
	}
	r := f.begin(nil) //nolint:staticcheck // nil stands for the factory's own context
	defer r.end(&err)
	found, err := r.candidates(t)
	if err != nil {
		return nil, r.fail(beans.Position{}, "", err)
	}
	for _, candidate := range found.All {
		names = append(names, candidate.Name)
	}
	return names, nil
}

// typeOf is BeanType for a bean that the given factory has.
func (r *request) typeOf(home *Factory, ref reference) (_ reflect.Type, err error) {
	if home != r.f {
		inParent := home.begin(r.ctx)
		defer inParent.end(&err)
		return inParent.typeOf(home, ref)
	}
	e := ref.entry.canonical()
	t, err := home.instanceType(e)
	switch isFactory := isFactoryType(t); {
	case isFactory == ref.factory:
		return t, err
	case !isFactory:
		return nil, err
	}
	if product, known := home.productTypeOf(e); known {
		return product, nil
	}
	r.learnProductType(e)
	product, _ := home.productTypeOf(e)
	return product, nil
}

func (f *Factory) productTypeOf(e *entry) (_ reflect.Type, known bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return e.productType, e.productType != nil || e.asked
}

// instanceType returns the type of a bean's own instance, as far as it is known without building.
func (f *Factory) instanceType(e *entry) (reflect.Type, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.index.buckets == nil {
		f.updateIndexLocked()
	}
	if e.actual != nil {
		return e.actual, nil
	}
	def, err := f.mergedOf(e)
	if def == nil {
		return nil, err
	}
	return f.predictFromLocked(e, def)
}

// predictLocked returns the type under which the index lists a bean: none for a template. It fails
// for a definition whose class or parent is unknown.
func (f *Factory) predictLocked(e *entry) (reflect.Type, error) {
	if e.actual != nil {
		return e.actual, nil
	}
	if own := e.definition.Load(); own == nil || own.Abstract {
		return nil, nil
	}
	def, err := f.mergedOf(e)
	if err != nil {
		return nil, err
	}
	t, err := f.predictFromLocked(e, def)
	if t == nil && def.FactoryBean != "" {
		f.index.waiting = append(f.index.waiting, e)
	}
	return t, err
}

// declaredType returns the type that a merged definition makes, or nil.
func (f *Factory) declaredType(def *beans.Definition) reflect.Type {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.updateIndexLocked()
	t, _ := f.predictFromLocked(new(entry), def)
	return t
}

func (f *Factory) predictFromLocked(e *entry, def *beans.Definition) (reflect.Type, error) {
	switch {
	case def.Type != nil:
		return def.Type, nil
	case def.FactoryBean != "" && def.Supplier == nil:
		return f.predictFactoryMethodLocked(def), nil
	case def.Class == "":
		return nil, nil
	case expr.Has(def.Class):
		var err error
		if def, err = f.predictClass(e, def); def == nil {
			return nil, err
		}
	}
	key := makerKey{def.Class, def.FactoryMethod}
	var m *maker
	err := f.index.unmakeable[key]
	if err == nil {
		m, err = f.makerOf(def)
	}
	if err != nil && f.index.unmakeable != nil {
		f.index.unmakeable[key] = err
	}
	switch {
	case err == nil:
		return m.result, nil
	case errors.Is(err, beans.ErrNoSuchClass):
		return nil, wording.InDefinition(def, e.name, "", err)
	case def.Supplier != nil:
		t, _ := f.runtime.TypeNamed(def.Class) // an interface, which only a supplier can make
		return t, nil
	default:
		return nil, nil // it is reported when the bean is built
	}
}

func (f *Factory) predictFactoryMethodLocked(def *beans.Definition) reflect.Type {
	home, ref := f.homeOf(f.refer(def.FactoryBean))
	if home == nil {
		return nil
	}
	e := ref.entry.canonical()
	if home != f {
		home.mu.Lock() // a child's lock is always taken before its parent's
		defer home.mu.Unlock()
		home.updateIndexLocked()
	}
	home.relistLocked(e)
	factory := e.listed.instance
	if isFactoryType(factory) && !ref.factory {
		factory = e.listed.product
	}
	if factory == nil {
		return nil
	}
	method, err := f.runtime.TypeOf(factory).Method(def.FactoryMethod)
	if err != nil {
		return nil
	}
	makers, err := match.Factories(match.MethodFunc(method))
	if err != nil {
		return nil
	}
	return typedesc.Reflect(makers.Result())
}
