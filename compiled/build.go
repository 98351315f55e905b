package compiled

import (
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// Build is one call into a container that has something to build. A bean's function is given it, and
// must not keep it.
type Build struct {
	c     *Container
	ctx   context.Context
	chain []link // the beans under construction, outermost first
	solo  *solo
	// need builds a singleton for Need, unless it exists, and notes its use.
	need func(b *Build, id int) error

	// Set by identify. A call from a bean's own code shares the builder of the call around it.
	builder *once.Builder
	outer   *Build

	cancel  func() // set once ctx also ends with the container
	ctxKept bool   // a singleton may keep ctx

	// epoch is set for a shortcut, a Build that all instances of one prototype share. It holds for as
	// long as the graph has that epoch.
	epoch uint64
}

// link is one bean of the chain.
type link struct {
	id    int
	doing doing
	build *once.Build // of a singleton
	// callbacks are those that its function has named so far.
	callbacks []callback
}

type doing uint8

const (
	gettingDependsOn doing = iota
	creating
	producing
)

const noBean = -1

// begin takes context.TODO for the lack of a context.
func (c *Container) begin(ctx context.Context) *Build {
	if ctx == nil || ctx == context.TODO() {
		ctx = c.alive
	}
	return &Build{c: c, ctx: ctx, need: (*Build).needInstance}
}

// end must be deferred. It adds to *err if this call has to finish closing the container.
func (b *Build) end(err *error) {
	if b.cancel != nil && !b.ctxKept {
		b.cancel()
	}
	if b.builder == nil {
		return
	}
	var closeErr error
	switch mustClose, late := b.builder.Leave(); {
	case mustClose:
		closeErr = b.c.finishClosing(context.Background())
	case late:
		closeErr = b.c.destroySingletons(context.Background())
	}
	if closeErr != nil {
		*err = errors.Join(*err, closeErr)
	}
}

// identify finds out whether the call comes from the code of a bean under construction. It is slow.
func (b *Build) identify() {
	if b.builder != nil {
		return
	}
	var around once.Caller
	b.builder, around = b.c.builds.Enter(caller{b})
	if outer, ok := around.(caller); ok {
		if b.outer = outer.Build; b.ctx == b.c.alive {
			b.ctx = outer.ctx
		}
	}
}

// tieToContainer makes the context end when the container closes.
func (b *Build) tieToContainer() {
	b.identify()
	if b.cancel != nil || b.ctx == b.c.alive || b.outer != nil && b.ctx == b.outer.ctx && b.outer.cancel != nil {
		return
	}
	ctx, cancel := context.WithCancel(b.ctx)
	stop := context.AfterFunc(b.c.alive, cancel)
	b.ctx, b.cancel = ctx, func() {
		stop()
		cancel()
	}
}

// keepContext lets the context outlive this call, and those around it.
func (b *Build) keepContext() {
	for ; b != nil; b = b.outer {
		b.ctxKept = true
	}
}

// mayGoOn reports why nothing more should be built.
func (b *Build) mayGoOn() error {
	if b.c.builds.Closed() {
		return closedProblem()
	}
	if b.ctx != b.c.alive && b.ctx.Err() != nil {
		return canceledProblem(b.ctx)
	}
	return nil
}

func closedProblem() error { return fault.New(beans.ErrClosed, "the container is closed") }

func canceledProblem(ctx context.Context) error {
	return fault.New(beans.ErrCanceled, "gave up: %v", context.Cause(ctx)).Because(errors.Join(ctx.Err(), context.Cause(ctx)))
}

func (b *Build) top() *link { return &b.chain[len(b.chain)-1] }

func (b *Build) pop() { b.chain = b.chain[:len(b.chain)-1] }

// links returns the whole chain, with that of the calls around this one.
func (b *Build) links() []link {
	if b.outer == nil {
		return b.chain
	}
	return slices.Concat(b.outer.links(), b.chain)
}

// caller is a Build as package once sees it.
type caller struct{ *Build }

func (b caller) Err() error { return b.mayGoOn() }

func (b caller) Wait(_ once.Bean, woken <-chan struct{}) {
	select {
	case <-woken:
	case <-b.ctx.Done():
	case <-b.c.alive.Done():
	}
}

func (b caller) Early(bean once.Bean, raw any) (any, error) {
	id, hooks := bean.(*node).id, b.c.currentProcessors()
	if len(hooks) == 0 {
		return raw, nil
	}
	return b.c.plan.Dynamic.early(b.Build, hooks, id, raw)
}

func (b caller) Undo(tx *once.Tx) func(error) error {
	t := &teardown{c: b.c, tx: tx}
	tx.Failed(func(bean once.Bean) { t.add(bean.(*node)) })
	if len(t.steps) == 0 {
		return nil
	}
	return func(cause error) error {
		return wording.WithAftermath(cause, b.c.dispose(context.WithoutCancel(b.ctx), t.steps, b.builder))
	}
}
