package compiled

import (
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/schedule"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// closeBeans ends every wait, lets the beans under construction finish or fail, and destroys the
// singletons. A later call waits for the first, unless the first may be waiting for it.
func (c *Container) closeBeans(ctx context.Context) error {
	first, inside := c.builds.Close()
	c.endLife()
	switch {
	case inside, !first && guard.Inside():
		return nil
	case first:
		return c.finishClosing(ctx)
	}
	select {
	case <-c.done:
	case <-ctx.Done():
		if !isClosed(c.done) {
			return c.place(noBean, "waiting for the container to close", canceledProblem(ctx))
		}
	}
	return nil
}

func isClosed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}

func (c *Container) finishClosing(ctx context.Context) error {
	defer close(c.done)
	return errors.Join(c.awaitBuilders(ctx), c.destroySingletons(ctx))
}

// awaitBuilders names the beans that are still being built when the time is up. Whoever builds them
// destroys them, should they ever finish.
func (c *Container) awaitBuilders(ctx context.Context) error {
	idle := c.builds.Idle()
	if idle == nil {
		return nil
	}
	_ = guard.Stop(ctx, c.config.StopTimeout, func(ctx context.Context) error { // it cannot fail
		select {
		case <-idle:
		case <-ctx.Done():
		}
		return nil
	})
	errs := make([]error, len(c.beans))
	for _, bean := range c.builds.Unfinished() {
		id := bean.(*node).id
		errs[id] = c.place(id, "", fault.New(beans.ErrBeanFailed, "timeout: it is still being built"))
	}
	return errors.Join(errs...)
}

// destroySingletons goes from the newest to the oldest, but never takes one before its dependents.
func (c *Container) destroySingletons(ctx context.Context) error {
	if c.solo != nil && len(c.disposer.remaining()) > 0 {
		c.node(0) // the graph is made with the lock free
	}
	var graph deps.Snapshot[*node]
	t, sideBySide := &teardown{c: c, closing: true}, 0
	c.builds.Update(func(tx *once.Tx) {
		t.tx = tx
		tx.Final()
		remaining := c.disposer.remaining()
		nodes := make([]*node, len(remaining))
		for i, d := range remaining {
			nodes[i] = c.node(d.id)
		}
		if c.config.Parallel > 1 && len(nodes) > 1 {
			graph = c.graph.Snapshot(nodes)
		}
		for i, n := range nodes {
			if t.add(n); remaining[i].ordinary && graph != nil {
				sideBySide = len(t.steps)
			}
		}
	})
	err := errors.Join(c.disposeSideBySide(ctx, t.steps[:sideBySide], graph), c.dispose(ctx, t.steps[sideBySide:], nil))
	c.emptied.Store(true)
	return err
}

func (c *Container) disposeSideBySide(ctx context.Context, steps []teardownStep, graph deps.Snapshot[*node]) error {
	nodes, errs := make([]*node, len(steps)), make([]error, len(steps))
	for i, step := range steps {
		nodes[i] = step.node
	}
	schedule.Run(graph.After(nodes), c.config.Parallel, func(tasks func(func(int) bool)) {
		for i := range tasks {
			errs[i] = c.dispose(ctx, steps[i:i+1], nil)
		}
	})
	return errors.Join(errs...)
}

// teardown works out what is destroyed and in which order, while no cell changes. The steps are taken
// afterwards, with no lock held.
type teardown struct {
	c  *Container
	tx *once.Tx
	// closing leaves each singleton in place until its turn, so that destroy callbacks can still look
	// up those that come later.
	closing bool
	steps   []teardownStep
}

// teardownStep destroys an instance or, without a disposal, withdraws the bean.
type teardownStep struct {
	node     *node
	disposal *disposal
}

// add takes a bean, after all that depends on it.
func (t *teardown) add(n *node) { t.c.graph.Remove(n, t) }

// Enter leaves a bean to the goroutine that is building it, itself or as part of its holder.
func (t *teardown) Enter(n *node) bool {
	outermost := n
	for outermost.holder != nil {
		outermost = outermost.holder
	}
	if !t.tx.MayDiscard(&outermost.instance) {
		return false
	}
	t.tx.Discard(&n.instance)
	t.tx.Discard(&n.product)
	if !t.closing {
		n.withdraw()
	}
	return true
}

func (t *teardown) Removed(n *node) {
	if t.closing {
		t.steps = append(t.steps, teardownStep{node: n})
	}
	for _, d := range slices.Backward(t.c.disposer.take(n.id)) {
		t.steps = append(t.steps, teardownStep{n, d})
	}
}

// withdraw makes the singleton and its product unavailable to lookups.
func (n *node) withdraw() {
	n.instance.Clear()
	n.product.Clear()
}
