package once_test

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/internal/engine/once"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var errBroken = errors.New("broken on purpose")

// node is a bean that is its own instance.
type node struct {
	name   string
	cell   once.Cell
	needs  []*node
	hidden bool         // it exposes no early reference
	before func()       // runs before it asks for its needs
	after  func() error // runs after that
	builds atomic.Int32
	undone atomic.Int32
}

func (n *node) Name() string          { return n.name }
func (n *node) Singleton() *once.Cell { return &n.cell }

// ring makes each node need the next, and the last the first.
func ring(names ...string) []*node {
	nodes := make([]*node, len(names))
	for i, name := range names {
		nodes[i] = &node{name: name}
	}
	for i, n := range nodes {
		n.needs = []*node{nodes[(i+1)%len(nodes)]}
	}
	return nodes
}

// meet makes the nodes wait for each other the first time that they are built.
func meet(nodes ...*node) {
	var all sync.WaitGroup
	all.Add(len(nodes))
	for _, n := range nodes {
		n.before = sync.OnceFunc(func() { all.Done(); all.Wait() })
	}
}

type call struct {
	context.Context
	waits chan string // if not nil, it gets the name of each bean that the call waits for
}

func (c call) Wait(bean once.Bean, woken <-chan struct{}) {
	if c.waits != nil {
		c.waits <- bean.Name()
	}
	select {
	case <-woken:
	case <-c.Done():
	}
}

func (call) Early(_ once.Bean, raw any) (any, error) { return raw, nil }

func (call) Undo(tx *once.Tx) func(error) error {
	tx.Failed(func(bean once.Bean) {
		tx.Discard(bean.Singleton())
		bean.(*node).undone.Store(1)
	})
	return nil
}

func build(w *once.Builder, n *node) error {
	_, err := w.Build(n, &n.cell, func(b *once.Build) (any, error) {
		if n.builds.Add(1); !n.hidden {
			b.Expose(n)
		}
		if n.before != nil {
			n.before()
		}
		for _, needed := range n.needs {
			if err := build(w, needed); err != nil {
				return nil, err
			}
		}
		if n.after != nil {
			return n, n.after()
		}
		return n, nil
	})
	return err
}

// start builds a node in a goroutine of its own.
func (c call) start(g *once.Group, n *node) <-chan error {
	result := make(chan error, 1)
	go func() {
		err := once.ErrAbandoned
		defer func() { result <- err }()
		w, _ := g.Enter(c)
		defer w.Leave()
		err = build(w, n)
	}()
	return result
}

// hold stops a node at the end of its first build, until the returned func gives it its outcome.
func hold(n *node) (reached <-chan struct{}, release func(error)) {
	arrived, outcome := make(chan struct{}), make(chan error, 1)
	n.after = func() error {
		if n.builds.Load() > 1 {
			return nil
		}
		close(arrived)
		return <-outcome
	}
	return arrived, func(err error) { outcome <- err }
}

func TestManyGoroutinesBuildACellOnce(t *testing.T) {
	g, n := new(once.Group), &node{after: func() error { runtime.Gosched(); return nil }}
	var results []<-chan error
	for range 20 {
		results = append(results, call{Context: t.Context()}.start(g, n))
	}
	for _, result := range results {
		require.NoError(t, <-result)
	}
	assert.EqualValues(t, 1, n.builds.Load())
	assert.Same(t, n, n.cell.Load().Bean)
	assert.False(t, g.Busy())
}

func TestACycleIsHeldBackAndFallsWithItsFirstMember(t *testing.T) {
	for outcome, builds := range map[error]int{nil: 1, errBroken: 2} {
		g, nodes := new(once.Group), ring("a", "b")
		a, b := nodes[0], nodes[1]
		reached, release := hold(a)
		first := call{Context: t.Context()}.start(g, a)
		<-reached
		assert.Nil(t, b.cell.Load(), "b is finished, but holds the unfinished a")
		outsider := call{t.Context(), make(chan string, 10)}
		second := outsider.start(g, b)
		assert.Equal(t, "b", <-outsider.waits)
		release(outcome)
		require.ErrorIs(t, <-first, outcome)
		require.NoError(t, <-second)
		assert.EqualValues(t, builds, b.builds.Load())
		assert.EqualValues(t, builds-1, b.undone.Load())
	}
}

func TestBuildersThatWaitInARing(t *testing.T) {
	for name, tc := range map[string]struct {
		change func(nodes []*node)
		want   error
	}{
		"all are exposed":  {func([]*node) {}, nil},
		"one is exposed":   {func(n []*node) { n[0].hidden, n[1].hidden = true, true }, nil},
		"none is exposed":  {func(n []*node) { n[0].hidden, n[1].hidden, n[2].hidden = true, true, true }, once.ErrLoop},
		"one member fails": {func(n []*node) { n[1].after = func() error { return errBroken } }, errBroken},
	} {
		for range 50 {
			g, nodes := new(once.Group), ring("a", "b", "c")
			tc.change(nodes)
			meet(nodes...)
			var results []<-chan error
			for _, n := range nodes {
				results = append(results, call{Context: t.Context()}.start(g, n))
			}
			for _, result := range results {
				require.ErrorIs(t, <-result, tc.want, name)
			}
			for _, n := range nodes {
				require.Equal(t, tc.want == nil, n.cell.Load() != nil, name)
				require.False(t, n.cell.Claimed(), name)
			}
		}
	}
}

func TestAWaitEndsWithItsCaller(t *testing.T) {
	g, n := new(once.Group), new(node)
	reached, release := hold(n)
	first := call{Context: t.Context()}.start(g, n)
	<-reached
	ctx, cancel := context.WithCancel(t.Context())
	waiter := call{ctx, make(chan string, 10)}
	second := waiter.start(g, n)
	<-waiter.waits
	cancel()
	require.ErrorIs(t, <-second, context.Canceled)
	release(nil)
	require.NoError(t, <-first)
}

func TestGoexitGivesTheCellUp(t *testing.T) {
	g, n := new(once.Group), &node{before: runtime.Goexit}
	require.ErrorIs(t, <-call{Context: t.Context()}.start(g, n), once.ErrAbandoned)
	assert.False(t, n.cell.Claimed())
	assert.Nil(t, n.cell.Load())
}

func TestAGoroutineIsOneBuilder(t *testing.T) {
	g, first := new(once.Group), call{Context: t.Context()}
	w, outer := g.Enter(first)
	assert.Nil(t, outer)
	w.OnFreshStack(func() {
		again, outer := g.Enter(call{})
		assert.Same(t, w, again)
		assert.Equal(t, first, outer)
		isFirst, inside := g.Close()
		assert.True(t, isFirst && inside)
		mustClose, _ := again.Leave()
		assert.False(t, mustClose, "only the outermost closes")
	})
	idle := g.Idle()
	mustClose, late := w.Leave()
	assert.True(t, mustClose)
	assert.False(t, late)
	<-idle
	assert.False(t, g.Inside())
}

func TestABuilderThatOutlastsClosingIsLate(t *testing.T) {
	g, n := new(once.Group), new(node)
	w, _ := g.Enter(call{Context: t.Context()})
	n.before = func() {
		assert.Equal(t, []once.Bean{n}, g.Unfinished())
		g.Update(func(tx *once.Tx) {
			tx.Final()
			assert.False(t, tx.MayDiscard(&n.cell))
		})
	}
	require.NoError(t, build(w, n))
	_, late := w.Leave()
	assert.True(t, late)
}

func TestPeekLeavesTheCellEmptyAndKeepsTheInstance(t *testing.T) {
	g, n := new(once.Group), new(node)
	w, _ := g.Enter(call{Context: t.Context()})
	defer w.Leave()
	peeked := w.Peek(n, func() any {
		assert.Zero(t, w.Peek(n, nil), "it cannot wait for itself")
		return "bare"
	})
	assert.Equal(t, once.Result{Bean: "bare", Is: once.Unshared}, peeked)
	assert.False(t, n.cell.Claimed())
	assert.Equal(t, "bare", w.TakeSpare(&n.cell))
	assert.Nil(t, w.TakeSpare(&n.cell))
}
