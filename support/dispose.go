package support

import (
	"container/list"
	"context"
	"fmt"
	"os"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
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
	r.warn(p, c.unawaited)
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
		if lifecycle.CannotSync(err) {
			err = nil
		}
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
		stopped := f.host.StoppedBy != nil && f.host.StoppedBy(name, method.Name)
		if f.letGo(d.bean, method.Name) && !stopped && (d.cleanup == nil || !match.CleanupReplaces(d.asked, method.Name)) {
			run(method.Name, func(ctx context.Context) error {
				if match.IsImplicit(d.asked) && method.Name == "Close" {
					return f.closeUnasked(ctx, d, method)
				}
				return method.Call(ctx, d.bean)
			})
		}
	}
	if d.cleanup != nil {
		run("cleanup", d.cleanup)
	}
	return errs
}

// closeUnasked calls a Close that the definition does not name, and so may not have reckoned with.
func (f *Factory) closeUnasked(ctx context.Context, d *disposal, method *dynamic.Callback) error {
	before := openStreams()
	err := method.Call(ctx, d.bean)
	if openStreams() < before && f.host.Warn != nil {
		problem := fault.New(fault.ErrBadDefinition, "it has closed standard output or error, so what is written there from now on is lost").
			Hint(`write destroy-method="" to leave the bean open`)
		f.host.Warn(locate.At(d.entry.position(), d.entry.name, "Close", problem))
	}
	if lifecycle.AlreadyClosed(err) {
		return nil // as a server closes its listener
	}
	return err
}

// openStreams counts those of standard output and error that are open. It makes no system call.
func openStreams() (n int) {
	for _, stream := range [...]*os.File{os.Stdout, os.Stderr} {
		if raw, err := stream.SyscallConn(); err == nil && raw.Control(func(uintptr) {}) == nil {
			n++
		}
	}
	return n
}
