package support

import (
	"reflect"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// cachedSingleton looks in Spring's three caches, and waits for a singleton that another goroutine builds.
func (r *request) cachedSingleton(e *entry) (instance once.Result, err error) {
	if e == nil {
		return instance, nil
	}
	if o := e.instance.Load(); o != nil {
		instance = once.Result{Bean: o.Bean, Is: once.Finished}
	} else if e.instance.Claimed() {
		r.identify()
		instance, err = r.builder.Get(&e.instance)
		err = r.explainLoop(e, &e.instance, err)
	}
	if r.observed() {
		r.observeFound(e, instance)
	}
	return instance, err
}

func (r *request) createSingleton(p *plan, args []any) (once.Result, error) {
	r.tieToFactory()
	return r.buildOnce(p.entry, &p.entry.instance, func(b *once.Build) (any, error) {
		r.catchUpWithDependsOn(p, b)
		bean, err := r.createBean(p, args, b)
		if err != nil {
			return nil, err
		}
		r.keepContext()
		r.observeFinished(p.entry, b, bean)
		if factory, ok := bean.(beans.FactoryBean); ok {
			r.f.index.SetProduct(p.entry, objectType(factory), true)
		}
		// A proxy is listed as its target, so that asking for the concrete type fails and is not passed over.
		r.f.index.SetInstance(p.entry, reflect.TypeOf(aop.Target(bean)))
		return bean, nil
	})
}

// buildOnce returns what a cell holds, and calls create if that falls to this request.
func (r *request) buildOnce(e *entry, c *once.Cell, create func(*once.Build) (any, error)) (once.Result, error) {
	r.identify()
	instance, err := r.builder.Build(e, c, create)
	if r.observed() && instance.Is != once.Finished {
		r.observeFound(e, instance)
	}
	return instance, r.explainLoop(e, c, err)
}

// catchUpWithDependsOn covers what happened before the cell was claimed: the bean's depends-on may have
// led into an unfinished cycle, and another goroutine's failed attempt may have dropped its edges.
func (r *request) catchUpWithDependsOn(p *plan, b *once.Build) {
	names := p.definition().DependsOn
	if len(names) == 0 {
		return
	}
	if r.f.graph.Epoch() != r.top().epoch {
		for _, name := range names {
			r.recordUse(p, r.f.refer(name))
		}
	}
	b.JoinSince(r.top().mark)
}

// exposeEarlyReference lets a cycle have a singleton that is not populated yet.
func (r *request) exposeEarlyReference(p *plan, b *once.Build, raw any) {
	if b != nil && !r.f.noCycles {
		b.Expose(raw)
		r.observeCache(p.entry, "added to the factories of early references (cache 3)")
	}
}

// explainLoop replaces once.ErrLoop by the beans of the loop and its cure.
func (r *request) explainLoop(e *entry, c *once.Cell, err error) error {
	if err != once.ErrLoop { //nolint:errorlint // it is never wrapped, and searching a long chain at each of its beans is quadratic
		return err
	}
	hint := wording.ConstructorLoop
	switch {
	case c == &e.product:
		hint = productLoop
	case c != &e.instance:
		hint = wording.PrototypeLoop
	case r.f.noCycles:
		hint = wording.ForbiddenLoop
	}
	return wording.Loop(r.loopTo(e), hint)
}
