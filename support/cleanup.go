package support

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// constructWithCleanup leaves the function's cleanup on the bean's link of the chain.
func (r *request) constructWithCleanup(p *plan, choice *match.Choice[any], values []any) (any, error) {
	if p.scope == beans.ScopePrototype {
		r.warn(p, match.LostCleanup(p.definition(), choice.Func))
	}
	var all dynamic.Cleanup // a strategy may make several instances
	bean, err := r.apply(p, choice.Func.Name, choice.Func.ParamNames, values, func(ctx context.Context) (any, error) {
		bean, cleanup, err := dynamic.InvokeWithCleanup(ctx, choice.Func, values, choice.Packed)
		if earlier := all; earlier != nil && cleanup != nil {
			all = func(ctx context.Context) error { return errors.Join(cleanup(ctx), earlier(ctx)) }
		} else if cleanup != nil {
			all = cleanup
		}
		return bean, err
	})
	r.top().cleanup = all
	return bean, err
}

// takeCleanup makes the caller answer for the cleanup of the bean under construction. It may be nil.
func (r *request) takeCleanup() dynamic.Cleanup {
	top := r.top()
	cleanup := top.cleanup
	top.cleanup = nil
	return cleanup
}

// keepCleanup is registerForDestruction for a bean that was made as nil.
func (r *request) keepCleanup(p *plan) error {
	cleanup := r.takeCleanup()
	if cleanup == nil || p.scope == beans.ScopePrototype {
		return nil
	}
	return r.keepDisposal(p, &disposal{entry: p.entry, cleanup: cleanup})
}

// adoptCleanup sees to the cleanup of the function that a helper such as MethodInvokingFactoryBean calls.
func (r *request) adoptCleanup(p *plan, helper dynamic.Delegate) error {
	switch f, cleanup := helper.Called(); {
	case cleanup == nil:
		r.warn(p, match.DroppedCleanup(f))
	case p.scope == beans.ScopePrototype:
		r.warn(p, match.LostCleanup(p.definition(), f))
	default:
		return r.keepDisposal(p, &disposal{entry: p.entry, cleanup: cleanup})
	}
	return nil
}

// withCleanup is a FactoryBean that was made early, to be asked for its product's type. It may never
// become a bean, so its cleanup is with the disposer already.
type withCleanup struct{ beans.FactoryBean }

// abandonCleanup sees to the cleanup of an instance that did not become a bean. A singleton's waits for
// the rollback, which first destroys the beans that were given the instance.
func (r *request) abandonCleanup(p *plan) error {
	cleanup := r.takeCleanup()
	if cleanup == nil {
		return nil
	}
	d := &disposal{entry: p.entry, cleanup: cleanup}
	if p.isSingleton() {
		r.f.disposer.hold(d, true)
		return nil
	}
	return errors.Join(r.f.destroyBean(context.WithoutCancel(r.ctx), d, trail{depth: r.depth(), lane: r.lane})...)
}
