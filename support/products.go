package support

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// productOf returns a FactoryBean's product. It is shared only if the factory is a finished singleton.
func (r *request) productOf(e *entry, factory beans.FactoryBean, kept bool) (any, error) {
	if o := e.product.Load(); o != nil && kept {
		return o.Bean, nil
	}
	shared := kept
	if unshared, ok := factory.(beans.UnsharedFactoryBean); ok && kept {
		if err := fault.Try(func() error { shared = !unshared.FreshObjects(); return nil }); err != nil {
			return nil, r.failIn(e, "FreshObjects", err)
		}
	}
	if !shared {
		return r.produce(e, factory, nil, !kept && e.instance.Claimed())
	}
	r.tieToFactory()
	create := func(b *once.Build) (any, error) {
		b.JoinSingleton()
		product, err := r.produce(e, factory, b, false)
		if err == nil {
			r.keepContext()
		}
		return product, err
	}
	product, err := r.builder.Again(&e.product, create) // GetObject has fetched a bean that refers back
	if product.Is == once.Missing && err == nil {
		product, err = r.buildOnce(e, &e.product, create)
	}
	return product.Bean, err
}

// produce calls GetObject. B is the build of a shared product, and otherwise nil. As in Spring, the first
// of nested calls to return makes that product, and the others' results are dropped.
func (r *request) produce(e *entry, factory beans.FactoryBean, b *once.Build, unfinished bool) (product any, err error) {
	if err := r.refuseEndlessProduct(e); err != nil {
		return nil, err
	}
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	p := e.plan.Load()
	if err := r.pushEntry(e, p); err != nil {
		return nil, err
	}
	defer r.pop()
	r.enterStage(producing)
	r.observeAround(beans.StepProduce, e.name, "", nil)
	defer func() { r.observeAround(beans.StepProduced, e.name, "", err) }()

	err = fault.Try(func() (err error) {
		product, err = factory.GetObject(r.ctx)
		return err
	})
	switch {
	case err != nil:
		return nil, r.fail(e.position(), "GetObject", err)
	case identity.IsNil(product) && unfinished:
		return nil, r.fail(e.position(), "", wording.Loop(r.loopTo(e), "the FactoryBean is not finished, and has no product yet"))
	case identity.IsNil(product):
		product = nil
	case b == nil || b.Early() == nil:
		product, err = r.postProcessAfterInit(r.f.processorsFor(p), e, product)
	}
	if b != nil && b.Early() != nil {
		product = b.Early().Bean
	}
	return product, err
}

// objectType asks a factory that may be unfinished, and so takes a panic for "not known yet".
func objectType(factory beans.FactoryBean) (t reflect.Type) {
	_ = fault.Try(func() error {
		t = factory.ObjectType()
		return nil
	})
	return t
}

// learnProductType finds out what a FactoryBean makes, with as little building as will tell: from the
// singleton, else from a bare instance, else from a finished one. A failure only leaves the type
// unknown; it is met again when the bean is asked for.
func (r *request) learnProductType(e *entry) {
	factory, finished, busy := r.factoryToAsk(e)
	t := reflect.Type(nil)
	if factory != nil {
		t = objectType(factory)
	}
	if factory != nil && t == nil && !finished {
		bean, _ := r.getBean(reference{name: e.name, entry: e, factory: true}, nil)
		if factory, ok := bean.(beans.FactoryBean); ok {
			t = objectType(factory)
		}
	}
	if !busy && r.mayGoOn() == nil {
		r.f.index.SetProduct(e, t, true)
	}
}

// factoryToAsk reports busy for a factory that is itself waiting for the answer.
func (r *request) factoryToAsk(e *entry) (factory beans.FactoryBean, finished, busy bool) {
	if o := e.instance.Load(); o != nil {
		factory, _ = o.Bean.(beans.FactoryBean)
		return factory, true, false
	}
	p, err := r.f.planOf(e)
	if err != nil {
		return nil, false, false
	}
	if !p.isSingleton() {
		if r.refuseRecursion(e) != nil {
			return nil, false, true
		}
		factory, _ = r.bareInstance(p, creating).(beans.FactoryBean)
		return factory, false, false
	}
	r.identify()
	instance := r.builder.Peek(e, func() any { return r.bareInstance(p, unguarded) })
	factory, _ = instance.Bean.(beans.FactoryBean)
	return factory, instance.Is != once.Unshared, instance.Is == once.Missing
}

// bareInstance returns an instance that is neither populated nor initialised, or nil.
func (r *request) bareInstance(p *plan, at stage) any {
	if r.push(p) != nil {
		return nil
	}
	defer r.pop()
	if at != unguarded {
		r.enterStage(at)
	}
	bean, _ := r.instantiate(p, nil)
	if factory, ok := bean.(beans.FactoryBean); ok && r.top().cleanup != nil {
		bean = withCleanup{factory}
	}
	_ = r.abandonCleanup(p) // a lookup by type does not fail for a bean that it only looks at
	return bean
}
