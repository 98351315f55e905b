package support

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// PreInstantiateSingletons builds every singleton that is neither lazy nor abstract, in definition
// order or side by side as [WithParallel] allows, and then calls AfterSingletonsInstantiated. For a
// FactoryBean it builds the factory, not the product. What was finished before a failure stays until
// the factory is closed.
func (f *Factory) PreInstantiateSingletons(ctx context.Context) (err error) {
	f.disposer.beginOrdinary()
	defined := f.definedEntries()

	r := f.begin(ctx)
	defer r.end(&err)
	r.tieToFactory()
	if f.parallel > 1 {
		if err := r.buildSideBySide(defined); err != nil {
			return err
		}
		r.keepContext()
	}
	for _, e := range defined {
		if err := r.buildIfEager(e); err != nil {
			return err
		}
	}
	if f.mayHaveReadyCallbacks() {
		for _, e := range defined {
			if err := r.afterSingletonsInstantiated(e); err != nil {
				return err
			}
		}
	}
	if err := r.mayGoOn(); err != nil {
		return r.fail(beans.Position{}, "", err)
	}
	f.warnOfScopes(defined) // last, since any singleton may register one
	return nil
}

func isEager(def *beans.Definition) bool {
	return def != nil && !def.Abstract && !def.Lazy && isSingleton(def)
}

func (r *request) buildIfEager(e *entry) error {
	if e.instance.Load() != nil {
		return nil
	}
	def, err := r.f.mergedOf(e)
	if err == nil && !isEager(def) {
		return nil
	}
	if err == nil && len(def.DependsOn) > 0 {
		_, err = r.f.instanceType(e) // Spring meets an unknown class before it builds what the bean depends on
	}
	if err == nil {
		err = r.buildSingleton(e)
	}
	return err
}

func (r *request) buildSingleton(e *entry) error {
	if _, _, err := r.getInstance(reference{name: e.name, entry: e}, nil); err != nil {
		return r.failIn(e, "", err)
	}
	return nil
}

// mayHaveReadyCallbacks asks the type index only if there is one, since building it fixes the types of
// definitions that may yet be changed.
func (f *Factory) mayHaveReadyCallbacks() bool {
	return !f.index.Current() || f.index.Find(func(t reflect.Type) bool {
		return f.runtime.TypeOf(t).Conventional(match.AfterSingletonsInstantiated) != nil
	}) != nil
}

func (r *request) afterSingletonsInstantiated(e *entry) error {
	o, p := e.instance.Load(), e.plan.Load()
	if o == nil || o.Bean == nil || p == nil {
		return nil
	}
	bean := aop.Target(o.Bean)
	c := r.f.callbacksOf(p, bean)
	if c.ready == nil {
		return nil
	}
	err := r.mayGoOn()
	if err == nil {
		r.observe(beans.StepInit, e.name, c.ready.Name)
		err = c.ready.Call(r.ctx, bean)
	}
	if err != nil {
		return r.failIn(e, c.ready.Name, err)
	}
	return nil
}
