package support

import (
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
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
	switch isFactory := typeindex.IsFactory(t); {
	case isFactory == ref.factory:
		return t, err
	case !isFactory:
		return nil, err
	}
	known, asked := home.index.Known(e)
	if !asked {
		r.learnProductType(e)
		known, _ = home.index.Known(e)
	}
	return known.Product, nil
}

// instanceType returns the type of a bean's own instance, as far as it is known without building.
func (f *Factory) instanceType(e *entry) (reflect.Type, error) {
	if known, _ := f.index.Known(e); known.Instance != nil {
		return known.Instance, nil
	}
	def, err := f.mergedOf(e)
	if def == nil {
		return nil, err
	}
	return predictor{f: f, listed: f.index.Listed}.typeFrom(e, def)
}

// declaredType returns the type that a merged definition makes, or nil.
func (f *Factory) declaredType(def *beans.Definition) reflect.Type {
	f.index.Update()
	t, _ := predictor{f: f, listed: f.index.Listed}.typeFrom(new(entry), def)
	return t
}

// predictor tells types from definitions, and runs no user code.
type predictor struct {
	f      *Factory
	listed func(*entry) typeindex.Types
	// unmakeable, if not nil, spares working out the same suggestion for each bean of an unknown class.
	unmakeable map[makerKey]error
}

// predict gives a template no type, and fails for a definition whose class or parent is unknown.
func (p predictor) predict(e *entry) typeindex.Prediction {
	if own := e.definition.Load(); own == nil || own.Abstract {
		return typeindex.Prediction{}
	}
	def, err := p.f.mergedOf(e)
	if def == nil {
		return typeindex.Prediction{Err: err}
	}
	t, err := p.typeFrom(e, def)
	return typeindex.Prediction{Type: t, Retry: t == nil && def.FactoryBean != "", Err: err}
}

func (p predictor) typeFrom(e *entry, def *beans.Definition) (reflect.Type, error) {
	f := p.f
	switch {
	case def.Type != nil:
		return def.Type, nil
	case def.FactoryBean != "" && def.Supplier == nil:
		return p.factoryMethodResult(def), nil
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
	err := p.unmakeable[key]
	if err == nil {
		m, err = f.makerOf(def)
	}
	if err != nil && p.unmakeable != nil {
		p.unmakeable[key] = err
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

func (p predictor) factoryMethodResult(def *beans.Definition) reflect.Type {
	f := p.f
	home, ref := f.homeOf(f.refer(def.FactoryBean))
	if home == nil {
		return nil
	}
	if home != f {
		home.index.Update() // a child's index is always locked before its parent's
		p.listed = home.index.Listed
	}
	types := p.listed(ref.entry.canonical())
	factory := types.Instance
	if typeindex.IsFactory(factory) && !ref.factory {
		factory = types.Product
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
