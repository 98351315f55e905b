package once

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/base/goid"
)

// Group is the builders of the cells that may need each other. The zero value is ready.
type Group struct {
	// Read without the lock.
	closed    atomic.Bool
	busy      atomic.Int32 // how many builders there are
	hasSpares atomic.Bool

	mu       sync.Mutex
	builders map[uint64]*Builder // by goroutine
	spares   map[*Cell]spare
	awaited  int           // how many builders closing waits for
	idle     chan struct{} // if not nil, closed when the last of those leaves
	swept    bool          // see Tx.Final
	tx       Tx            // of Update
}

// Caller is one call into the group. It supplies what depends on the kind of beans and on the call.
type Caller interface {
	// Err says why the call should neither build nor wait any more. It runs under the lock.
	Err() error
	// Wait blocks until woken delivers or Err has something to say.
	Wait(bean Bean, woken <-chan struct{})
	// Early makes the early reference from an exposed instance.
	Early(bean Bean, raw any) (any, error)
	// Undo discards the beans of tx.Failed and what depends on them, under the lock. It returns nil, or
	// the func that destroys them afterwards, which may add to the failure's cause.
	Undo(tx *Tx) func(cause error) error
}

// Builder is a goroutine from its outermost Enter to the matching Leave. Only that goroutine calls its
// methods.
type Builder struct {
	group     *Group
	goroutine uint64
	callers   []Caller // outermost first
	wake      chan struct{}

	// All guarded by Group.mu.
	top      *Build // its running builds, innermost first, through Build.below; it may read this freely
	free     *Build // builds to use again, through Build.below
	waitsFor *Build
	optional bool     // it can do without what it waits for
	boss     *Builder // see WorkFor
	undoing  bool     // see WorkFor
	awaited  bool     // by closing; one that comes later can build nothing
	hasBuilt bool     // it has claimed a cell
	closer   bool     // the group was closed by code that this builder waits for
}

// Enter returns the calling goroutine's builder, and the call that this one is nested in, or nil. It
// costs microseconds.
func (g *Group) Enter(caller Caller) (w *Builder, outer Caller) {
	id := goid.Current()
	g.mu.Lock()
	defer g.mu.Unlock()
	if w = g.builders[id]; w == nil {
		w = &Builder{group: g, goroutine: id, wake: make(chan struct{}, 1), awaited: !g.closed.Load()}
		if w.awaited {
			g.awaited++
		}
		if g.builders == nil {
			g.builders = map[uint64]*Builder{}
		}
		g.builders[id] = w
		g.busy.Add(1)
	}
	if len(w.callers) > 0 {
		outer = w.caller()
	}
	w.callers = append(w.callers, caller)
	return w, outer
}

func (w *Builder) caller() Caller { return w.callers[len(w.callers)-1] }

// Leave undoes the latest Enter. The outermost learns what closing has left to it: all
// of it, if Close was called from inside, or the beans that it finished too late for [Tx.Final].
func (w *Builder) Leave() (mustClose, late bool) {
	if w.callers = w.callers[:len(w.callers)-1]; len(w.callers) > 0 {
		return false, false
	}
	g := w.group
	g.mu.Lock()
	defer g.mu.Unlock()
	delete(g.builders, w.goroutine)
	g.busy.Add(-1)
	w.excuseLocked()
	return w.closer, g.swept && w.hasBuilt
}

// excuseLocked ends closing's wait for the builder.
func (w *Builder) excuseLocked() {
	if g := w.group; w.awaited {
		w.awaited = false
		if g.awaited--; g.awaited == 0 && g.idle != nil {
			close(g.idle)
			g.idle = nil
		}
	}
}

// Building reports whether the builder has a build running.
func (w *Builder) Building() bool { return w.top != nil }

// WorkFor says that boss waits for this builder, and answers for it when the group closes. One that is
// undoing runs a destroy callback of boss's rollback: it never waits, since anyone may wait for it.
func (w *Builder) WorkFor(boss *Builder, undoing bool) {
	w.group.mu.Lock()
	defer w.group.mu.Unlock()
	w.boss, w.undoing = boss, undoing
	w.excuseLocked()
}

// OnFreshStack runs a func in a new goroutine, which is this builder until the func is done.
func (w *Builder) OnFreshStack(run func()) {
	g, done, returned := w.group, make(chan struct{}), false
	go func() {
		id := goid.Current()
		g.mu.Lock()
		g.builders[id] = w
		g.mu.Unlock()
		defer func() {
			g.mu.Lock()
			delete(g.builders, id)
			g.mu.Unlock()
			close(done)
		}()
		run()
		returned = true
	}()
	if <-done; !returned {
		runtime.Goexit() // as the func did
	}
}

// Busy reports, cheaply, whether there is any builder.
func (g *Group) Busy() bool { return g.busy.Load() > 0 }

// Inside reports whether the calling goroutine is a builder.
func (g *Group) Inside() bool {
	id := goid.Current()
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.builders[id] != nil
}

// Closed reports whether Close has been called. It is for [Caller.Err] to act on.
func (g *Group) Closed() bool { return g.closed.Load() }

// Close reports whether this is the first call, and whether it comes from a builder. That one cannot
// wait for itself, so the rest of closing falls to its Leave, or to that of its boss.
func (g *Group) Close() (first, inside bool) {
	id := goid.Current()
	g.mu.Lock()
	defer g.mu.Unlock()
	first = !g.closed.Swap(true)
	w := g.builders[id]
	for w != nil && w.boss != nil && g.builders[w.boss.goroutine] == w.boss {
		w = w.boss
	}
	if first && w != nil {
		w.closer = true
	}
	return first, w != nil
}

// Idle returns a channel that is closed when the builders from before Close have left, or nil if they
// have already. It may be called once.
func (g *Group) Idle() <-chan struct{} {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.awaited > 0 {
		g.idle = make(chan struct{})
	}
	return g.idle
}

// Unfinished lists the bean that each builder is at, in no order and perhaps more than once.
func (g *Group) Unfinished() []Bean {
	g.mu.Lock()
	defer g.mu.Unlock()
	var all []Bean
	for _, w := range g.builders {
		if w.top != nil {
			all = append(all, w.top.bean)
		}
	}
	return all
}
