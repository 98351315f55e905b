package support

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// identify finds out which goroutine the request runs on, and so whether it was made by the code of
// a bean under construction. It is slow, and a request does it at most once.
func (r *request) identify() {
	if r.builder != nil {
		return
	}
	builder, around := r.f.builds.Enter(caller{r})
	r.builder = builder
	if outer, ok := around.(caller); ok {
		r.outer, r.base, r.lane, r.hopped = outer.request, outer.depth(), outer.lane, outer.hopped
		if r.ctx == r.f.life {
			r.ctx = outer.ctx
		}
	}
	for i := range r.chain {
		r.chain[i].watch()
	}
}

// leave undoes identify. The outermost request finishes a closing that had to wait for it.
func (r *request) leave() error {
	switch mustClose, late := r.builder.Leave(); {
	case mustClose:
		return r.f.finishClosing(context.Background())
	case late:
		return r.f.destroySingletons(context.Background())
	default:
		return nil
	}
}

// caller is a request as package once sees it.
type caller struct{ *request }

func (c caller) Err() error {
	if err := c.mayGoOn(); err != nil {
		return err
	}
	for child := c.waitingChild(); child != nil; child = child.child {
		if child.f.builds.Closed() {
			return closedProblem()
		}
	}
	return nil
}

// waitingChild is nil during a build in this factory, which is not a child's to fail by closing.
func (c caller) waitingChild() *request {
	if c.builder.Building() {
		return nil
	}
	return c.child
}

func (c caller) Wait(bean once.Bean, woken <-chan struct{}) {
	c.observe(beans.StepWait, bean.Name(), "")
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	for child := c.waitingChild(); child != nil; child = child.child {
		defer context.AfterFunc(child.f.life, cancel)()
	}
	select {
	case <-woken:
	case <-ctx.Done():
	case <-c.f.life.Done():
	}
	c.observe(beans.StepWaited, bean.Name(), "")
}

func (c caller) Early(bean once.Bean, raw any) (any, error) {
	return c.postProcessEarlyReference(bean.(*entry), raw)
}

func (c caller) Undo(tx *once.Tx) func(error) error {
	t := &teardown{f: c.f, tx: tx}
	tx.Failed(func(bean once.Bean) { t.add(bean.(*entry)) })
	if len(t.steps) == 0 {
		return nil
	}
	return func(cause error) error {
		errs := c.f.dispose(context.WithoutCancel(c.ctx), t.steps, trail{c.depth(), c.lane, c.builder})
		return wording.WithAftermath(cause, errors.Join(errs...))
	}
}

// undoFor wraps a destroy callback of a rollback, so that its calls into the factory are known as such.
func (f *Factory) undoFor(boss *once.Builder, callback func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) (err error) {
		r := f.begin(ctx)
		defer r.end(&err)
		r.identify()
		r.builder.WorkFor(boss, true)
		return callback(ctx)
	}
}
