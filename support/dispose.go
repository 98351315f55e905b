package support

import (
	"container/list"
	"context"
	"fmt"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// disposal is what destroying one instance takes.
type disposal struct {
	entry      *entry
	bean       any
	processors []hook[beans.DestructionProcessor]
	methods    []*dynamic.Callback
	asked      beans.Callback  // the definition's destroy method
	cleanup    dynamic.Cleanup // the constructor's, if it returns one
	forget     func()          // takes a listener off the context's list
	element    *list.Element   // in disposer.singletons; nil for a scoped bean
	older      *disposal       // of the same entry
	ordinary   bool            // not a post-processor, nor needed by one
}

// registerForDestruction leaves the raw instance with the factory or with its scope. A prototype is
// never destroyed.
func (r *request) registerForDestruction(hooks *processors, p *plan, raw, exposed any) error {
	if p.scope == beans.ScopePrototype {
		r.takeCleanup()
		return nil
	}
	f, c := r.f, r.f.callbacksOf(p, raw)
	if c.destroyErr != nil {
		return r.fail(p.definition().Pos, "destroy-method", c.destroyErr)
	}
	cleanup := r.takeCleanup()
	if c.hasClose && cleanup == nil {
		r.warnOfClose(p, c.t)
	}
	listener, listens := exposed.(beans.Listener)
	if !listens { // the proxy of an interface has only that interface's methods
		listener, listens = aop.Target(exposed).(beans.Listener)
	}
	listens = listens && p.isSingleton() && f.host.Listens != nil
	if len(c.destroy)+len(hooks.destruction) == 0 && !listens && cleanup == nil {
		return nil
	}
	d := &disposal{entry: p.entry, bean: raw, methods: c.destroy, cleanup: cleanup, asked: p.definition().Destroy}
	for _, h := range hooks.destruction {
		wanted := true // a processor that panics here gets to do so again where that is reported
		_ = fault.Try(func() error { wanted = h.processor.RequiresDestruction(raw); return nil })
		if wanted {
			d.processors = append(d.processors, h)
		}
	}
	if listens {
		d.forget = f.host.Listens(p.entry.name, listener)
	}
	if len(d.methods)+len(d.processors) == 0 && !listens && cleanup == nil {
		return nil
	}
	return r.keepDisposal(p, d)
}

func (r *request) keepDisposal(p *plan, d *disposal) error {
	r.f.disposer.hold(d, p.isSingleton())
	if p.isSingleton() {
		return nil
	}
	if err := r.onScopeEnd(p, d); err != nil {
		return r.fail(p.definition().Pos, "", err)
	}
	return nil
}

// dispose takes the steps of a teardown one after the other, and returns their failures.
func (f *Factory) dispose(ctx context.Context, steps []teardownStep, at trail) []error {
	var errs []error
	for _, step := range steps {
		if step.disposal == nil {
			step.entry.withdraw()
		} else {
			errs = append(errs, f.destroyBean(ctx, step.disposal, at)...)
		}
	}
	return errs
}

// destroyBean runs every callback, each with its own timeout, whatever the others do.
func (f *Factory) destroyBean(ctx context.Context, d *disposal, at trail) []error {
	var errs []error
	name := d.entry.name
	run := func(what string, callback func(context.Context) error) {
		f.report(beans.Step{Kind: beans.StepDestroy, Bean: name, Detail: what, Depth: at.depth, Lane: at.lane})
		if at.undoer != nil {
			callback = f.undoFor(at.undoer, callback)
		}
		err := guard.Stop(ctx, f.stopTimeout, callback)
		if err != nil {
			err = f.place(d.entry.position(), name, what, err)
			errs = append(errs, err)
		}
		f.report(beans.Step{Kind: beans.StepDestroyed, Bean: name, Detail: what, Depth: at.depth, Lane: at.lane, Err: err})
	}
	if d.forget != nil {
		d.forget()
	}
	for _, h := range d.processors {
		run(fmt.Sprintf("PostProcessBeforeDestruction of %q", h.name), func(ctx context.Context) error {
			return h.processor.PostProcessBeforeDestruction(ctx, d.bean, name)
		})
	}
	for _, method := range d.methods {
		if f.letGo(d.bean, method.Name) && (d.cleanup == nil || !match.CleanupReplaces(d.asked, method.Name)) {
			run(method.Name, func(ctx context.Context) error {
				err := method.Call(ctx, d.bean)
				if match.IsImplicit(d.asked) && method.Name == "Close" && lifecycle.AlreadyClosed(err) {
					return nil // as a server closes its listener
				}
				return err
			})
		}
	}
	if d.cleanup != nil {
		run("cleanup", d.cleanup)
	}
	return errs
}
