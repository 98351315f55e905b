package support

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/requests"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// RegisterScope adds a scope, or replaces one. The singleton and prototype scopes cannot be replaced.
func (f *Factory) RegisterScope(name string, scope beans.Scope) error {
	if name == "" || name == beans.ScopeSingleton || name == beans.ScopePrototype || scope == nil {
		return locate.Failure(beans.ErrBadDefinition, "cannot register the scope %q: it needs a name of its own and must not be nil", name)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.scopes == nil {
		f.scopes = map[string]beans.Scope{}
	}
	f.scopes[name] = scope
	return nil
}

// scopeNamed returns nil for the built-in request scope.
func (f *Factory) scopeNamed(name string) (beans.Scope, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	scope := f.scopes[name]
	if scope == nil && name != beans.ScopeRequest {
		return nil, wording.NoSuchScope(name, slices.Sorted(maps.Keys(f.scopes)))
	}
	return scope, nil
}

func (r *request) createPrototype(p *plan, args []any) (any, error) {
	r.enterStage(creating)
	bean, err := r.createBean(p, args, nil)
	if top := r.top(); err == nil && !top.recorded {
		p.recorded.Store(top.epoch)
	}
	return bean, err
}

func (r *request) createScoped(p *plan, args []any) (bean any, err error) {
	if r.ctx == r.f.life && r.f.builds.Busy() {
		r.identify() // a bean's own lookup belongs to the scope that the bean is being built in
	}
	scope, err := r.f.scopeNamed(p.scope)
	if err != nil {
		return nil, r.fail(p.definition().Pos, "", err)
	}
	switch err = r.mayGoOn(); {
	case err != nil:
	case scope == nil:
		bean, err = r.createInRequest(p, args)
	default:
		r.retained = true
		err = fault.Try(func() (err error) {
			bean, err = scope.GetScoped(r.ctx, p.entry.name, func() (any, error) {
				r.identify() // the scope may hold a lock, which a loop must not get to wait for
				defer r.leaveStage()
				return r.createPrototype(p, args)
			})
			return err
		})
	}
	if err != nil {
		return nil, r.fail(p.definition().Pos, wording.Part("scope", p.scope), err)
	}
	return bean, nil
}

// onScopeEnd hands a bean's disposal to its scope.
func (r *request) onScopeEnd(p *plan, d *disposal) error {
	f := r.f
	destroy := func(ctx context.Context) error {
		return errors.Join(f.dispose(ctx, []teardownStep{{disposal: d}}, trail{})...)
	}
	scope, err := f.scopeNamed(p.scope)
	switch {
	case err != nil:
	case scope == nil:
		err = requests.Of(r.ctx).OnEnd(destroy)
	default:
		err = fault.Try(func() error {
			scope.OnScopeEnd(r.ctx, p.entry.name, destroy)
			return nil
		})
	}
	if err != nil {
		return wording.WithAftermath(err, destroy(context.WithoutCancel(r.ctx)))
	}
	return nil
}

// BeginRequest returns a context that carries a new request scope, for use with [Factory.In] of any
// factory. End destroys the request's beans, newest first; calling it again does nothing.
func BeginRequest(ctx context.Context) (_ context.Context, end func() error) {
	return requests.Begin(ctx)
}

func (r *request) createInRequest(p *plan, args []any) (any, error) {
	c, err := requests.Of(r.ctx).CellOf(p.entry)
	if err != nil {
		return nil, err
	}
	if o := c.Load(); o != nil {
		return o.Bean, nil
	}
	instance, err := r.buildOnce(p.entry, c, func(b *once.Build) (any, error) {
		r.catchUpWithDependsOn(p, b)
		return r.createBean(p, args, nil)
	})
	return instance.Bean, err
}
