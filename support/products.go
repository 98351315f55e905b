package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func isFactoryType(t reflect.Type) bool {
	return t != nil && t.Implements(reflect.TypeFor[beans.FactoryBean]())
}

// productOf returns a FactoryBean's product. It is shared only if the factory is a finished singleton.
func (r *request) productOf(e *entry, factory beans.FactoryBean, kept bool) (any, error) {
	if o := e.product.finished.Load(); o != nil && kept {
		return o.bean, nil
	}
	shared := kept
	if unshared, ok := factory.(beans.UnsharedFactoryBean); ok && kept {
		if err := fault.Try(func() error { shared = !unshared.FreshObjects(); return nil }); err != nil {
			return nil, r.failIn(e, "FreshObjects", err)
		}
	}
	if !shared {
		if err := r.refuseRecursion(e, producing); err != nil {
			return nil, err
		}
		return r.produce(e, factory, producing, !kept && e.instance.build.Load() != nil)
	}
	r.identify()
	r.tieToFactory()
	product, err := r.once(e, &e.product, func(b *build) (any, error) {
		r.shareFateWithFactory(b)
		product, err := r.produce(e, factory, unguarded, false)
		if err == nil {
			r.owner.built++
		}
		return product, err
	})
	return product.bean, err
}

// shareFateWithFactory keeps the product of a factory in an unfinished cycle inside that cycle.
func (r *request) shareFateWithFactory(product *build) {
	r.f.mu.Lock()
	defer r.f.mu.Unlock()
	if factory := product.entry.instance.build.Load(); factory != nil && factory.state == pending {
		r.f.joinLocked(product, factory)
	}
}

func (r *request) produce(e *entry, factory beans.FactoryBean, at stage, unfinished bool) (product any, err error) {
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	p := e.plan.Load()
	if err := r.pushEntry(e, p); err != nil {
		return nil, err
	}
	defer r.pop()
	if at != unguarded {
		r.enterStage(at)
	}
	r.observeAround(beans.StepProduce, e.name, "", nil)
	defer func() { r.observeAround(beans.StepProduced, e.name, "", err) }()

	err = fault.Try(func() (err error) {
		product, err = factory.GetObject(r.ctx)
		return err
	})
	switch {
	case err != nil:
		return nil, r.fail(e.position(), "GetObject", err)
	case convert.IsNil(product) && unfinished:
		return nil, r.fail(e.position(), "", wording.Loop(r.loopTo(e), "the FactoryBean is not finished, and has no product yet"))
	case convert.IsNil(product):
		return nil, nil
	default:
		return r.postProcessAfterInit(r.f.processorsFor(p), e, product)
	}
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
		r.f.setProductType(e, t, true)
	}
}

// factoryToAsk reports busy for a factory that is itself waiting for the answer.
func (r *request) factoryToAsk(e *entry) (factory beans.FactoryBean, finished, busy bool) {
	if o := e.instance.finished.Load(); o != nil {
		factory, _ = o.bean.(beans.FactoryBean)
		return factory, true, false
	}
	p, err := r.f.planOf(e)
	if err != nil {
		return nil, false, false
	}
	if !p.isSingleton() {
		if r.refuseRecursion(e, creating) != nil {
			return nil, false, true
		}
		factory, _ = r.bareInstance(p, creating).(beans.FactoryBean)
		return factory, false, false
	}
	instance, claim, err := r.acquire(e, &e.instance, toPeek)
	if claim == nil {
		factory, _ = instance.bean.(beans.FactoryBean)
		return factory, true, err != nil || !instance.ok
	}
	var bare any
	defer func() { r.keepSpare(claim, bare) }()
	bare = r.bareInstance(p, unguarded)
	factory, _ = bare.(beans.FactoryBean)
	return factory, false, false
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
	return bean
}

// spare is a FactoryBean that was instantiated to ask for its product's type.
type spare struct {
	bean  any
	holds []*build // the unpublished beans that its constructor may have been given
}

// keepSpare gives a claim up without a rollback, and keeps the instance for the real build.
func (r *request) keepSpare(b *build, bean any) {
	r.f.mu.Lock()
	defer r.f.mu.Unlock()
	o, c := b.owner, b.cycle
	kept := &spare{bean: bean}
	b.entry.rareLocked().spare = kept
	r.f.singletons.hasSpares.Store(true)
	o.top = b.below
	b.settleLocked()
	if c != nil {
		kept.holds = slices.DeleteFunc(slices.Clone(c.members), func(member *build) bool { return member.state == settled })
		_, _ = r.leaveCycleLocked(c, nil) // without a cause there is no error
	}
}

// takeSpare returns nil if there is none, or if it holds a bean that this request may not have.
func (r *request) takeSpare(e *entry) any {
	r.f.mu.Lock()
	defer r.f.mu.Unlock()
	if e.rare == nil || e.rare.spare == nil {
		return nil
	}
	kept := e.rare.spare
	e.rare.spare = nil
	unpublished := slices.DeleteFunc(kept.holds, func(b *build) bool { return b.result != nil && b.cell.finished.Load() == b.result })
	if slices.ContainsFunc(unpublished, func(b *build) bool { return b.cycle == nil || b.state == dying || !b.cycle.includes(r.owner) }) {
		return nil
	}
	for _, b := range unpublished {
		r.borrowLocked(b)
	}
	return kept.bean
}
