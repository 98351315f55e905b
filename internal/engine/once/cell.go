package once

import (
	"errors"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
)

var (
	// ErrLoop says that a bean is needed for its own build, and has no early reference.
	ErrLoop = errors.New("the bean is needed in order to build it")
	// ErrAbandoned is the failure of a build whose code called runtime.Goexit.
	ErrAbandoned = errors.New("its goroutine ended while it was being built")
)

// Bean is whom a cell belongs to.
type Bean interface {
	Name() string
	// Singleton is the bean's main cell. It may have others, for its product or in a request.
	Singleton() *Cell
}

// Cell is the place of something that is built once. The zero value is empty.
type Cell struct {
	// At most one is set, under Group.mu.
	object atomic.Pointer[Object]
	build  atomic.Pointer[Build]
}

// Object is what a full cell holds.
type Object struct {
	Bean      any
	IsFactory bool // spares each lookup a type assertion
}

func newObject(bean any) *Object {
	_, isFactory := bean.(beans.FactoryBean)
	return &Object{bean, isFactory}
}

// Load returns nil unless the cell is full.
func (c *Cell) Load() *Object { return c.object.Load() }

// Claimed reports whether a build has the cell.
func (c *Cell) Claimed() bool { return c.build.Load() != nil }

// Clear empties a full cell.
func (c *Cell) Clear() { c.object.Store(nil) }

// Result is a bean, and how far it has got.
type Result struct {
	Bean any
	Is   Stage
}

// Stage says what a Result holds.
type Stage uint8

// The stages.
const (
	Missing  Stage = iota // nothing
	Unshared              // an instance that no cell holds
	NewEarly              // an early reference that was made for this call
	Early                 // an early reference that was made before
	Finished
)

// Get returns a cell's bean, and builds nothing. It is missing if the cell is empty, or if the
// builder's own build has exposed nothing: like Spring, such a loop fails only in Build.
func (w *Builder) Get(c *Cell) (Result, error) {
	w.group.mu.Lock()
	defer w.group.mu.Unlock()
	result, stuck, err := w.awaitLocked(c, false)
	if stuck == nil || stuck.runsOn(w) && stuck.raw == nil {
		return result, err
	}
	return w.earlyLocked(stuck)
}

// Build returns a cell's bean, and calls create if the cell is empty.
func (w *Builder) Build(bean Bean, c *Cell, create func(*Build) (any, error)) (Result, error) {
	for {
		result, b, err := w.getOrClaim(bean, c)
		if b == nil {
			return result, err
		}
		if result, err = w.run(b, create); result.Is == Finished || err != nil {
			return result, err
		}
		// Its cycle is unfinished or was rolled back: ask for the bean as anyone would.
	}
}

func (w *Builder) getOrClaim(bean Bean, c *Cell) (Result, *Build, error) {
	w.group.mu.Lock()
	defer w.group.mu.Unlock()
	result, stuck, err := w.awaitLocked(c, false)
	switch {
	case stuck != nil:
		result, err = w.earlyLocked(stuck)
	case result.Is == Missing && err == nil:
		return result, w.claimLocked(bean, c), nil
	}
	return result, nil, err
}

func (w *Builder) run(b *Build, create func(*Build) (any, error)) (result Result, err error) {
	var bean any
	err = ErrAbandoned
	defer func() { result, err = w.finish(b, bean, err) }()
	bean, err = create(b)
	return result, err
}

// earlyLocked hands out the bean of a running build. It releases the lock for the caller to make the
// early reference.
func (w *Builder) earlyLocked(b *Build) (Result, error) {
	if !b.offersEarlyLocked() {
		return Result{}, ErrLoop
	}
	if err := w.takeLocked(b); err != nil {
		return Result{}, err
	}
	if early := b.early.Load(); early != nil {
		return Result{early.Bean, Early}, nil
	}
	raw := b.raw
	b.makingEarly = true
	defer func() { b.makingEarly = false }()
	early, err := w.group.unlocked(func() (any, error) { return w.caller().Early(b.bean, raw) })
	if err != nil {
		return Result{}, err
	}
	b.early.Store(newObject(early))
	return Result{early, NewEarly}, nil
}

// Again is for a cell that the builder is building already, and is missing for any other. It calls create
// inside that build, and the first bean to come back is the build's early reference from then on, unless
// the build that asked for it is rolled back. It is for create to end the recursion.
func (w *Builder) Again(c *Cell, create func(*Build) (any, error)) (Result, error) {
	w.group.mu.Lock()
	defer w.group.mu.Unlock()
	b := c.build.Load()
	if b == nil || !b.runsOn(w) {
		return Result{}, nil
	}
	b.seen = true
	if err := w.takeLocked(b); err != nil {
		return Result{}, err
	}
	if b.Early() == nil {
		bean, err := w.group.unlocked(func() (any, error) { return create(b) })
		if err != nil {
			return Result{}, err
		}
		if b.early.CompareAndSwap(nil, newObject(bean)) {
			b.earlyFrom, w.top.holders = w.top, append(w.top.holders, b)
		}
	}
	if b.earlyFrom.state != over {
		w.holdLocked(b.earlyFrom) // the bean may hold whatever that build holds
	}
	return Result{b.Early().Bean, Early}, nil
}

func (g *Group) unlocked(run func() (any, error)) (any, error) {
	g.mu.Unlock()
	defer g.mu.Lock()
	return run()
}
