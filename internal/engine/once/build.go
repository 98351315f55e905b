package once

import (
	"errors"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
)

// Build is one attempt to fill a cell. Its methods are for the func that creates the bean.
type Build struct {
	bean  Bean
	cell  *Cell
	raw   any // see Expose; other builders read it only while its own waits
	early atomic.Pointer[Object]
	taken Mark // only its own builder uses it

	// All guarded by Group.mu.
	state       state
	makingEarly bool
	seen        bool // something but its cell may point to it, so it cannot be used again
	result      *Object
	builder     *Builder
	below       *Build // the build that it is nested in
	earlyFrom   *Build // the innermost build when Again made the early reference
	cycle       *cycle
	waiters     []*Builder
	holders     []*Build // that were given its bean before the cell was full
}

type state uint8

const (
	running     state = iota
	heldBack          // finished, but its cycle is not
	rollingBack       // its bean is being destroyed
	over              // it has left its cell, full or empty
)

// Expose lets a cycle have the instance before it is finished.
func (b *Build) Expose(raw any) { b.raw = raw }

// Exposed reports whether Expose was called.
func (b *Build) Exposed() bool { return b.raw != nil }

// Early returns the early reference, or nil if nobody has taken one.
func (b *Build) Early() *Object { return b.early.Load() }

func (b *Build) runsOn(w *Builder) bool { return b.builder == w && b.state == running }

func (b *Build) isSingleton() bool { return b.cell == b.bean.Singleton() }

func (b *Build) offersEarlyLocked() bool { return b.state == running && b.raw != nil && !b.makingEarly }

// claimLocked begins the builder's innermost build.
func (w *Builder) claimLocked(bean Bean, c *Cell) *Build {
	b := w.free
	if b == nil {
		b = new(Build)
	}
	w.free = b.below
	b.bean, b.cell, b.builder, b.below, b.state = bean, c, w, w.top, running
	w.top, w.hasBuilt = b, true
	c.build.Store(b)
	return b
}

// finish ends the builder's innermost build. The result is missing unless the cell is now full.
func (w *Builder) finish(b *Build, bean any, err error) (Result, error) {
	object := newObject(bean)
	w.group.mu.Lock()
	defer w.group.mu.Unlock()
	c := b.cycle
	if err != nil && (c == nil || !c.shared) {
		err = w.rollBackLocked([]*Build{b}, err)
	} else {
		b.result, b.state = object, heldBack
	}
	w.top, b.below, b.raw = b.below, nil, nil
	filled := true
	if c != nil {
		b.wakeWaitersLocked()
		filled, err = w.leaveCycleLocked(c, c.noteOutcome(w, err))
	} else if b.publishLocked(); err == nil && !b.seen {
		b.result, b.below, w.free = nil, w.free, b
	}
	if !filled || err != nil {
		return Result{}, err
	}
	return Result{bean, Finished}, nil
}

// noteOutcome lets the first failure doom a shared cycle, and returns what the builder is to report.
func (c *cycle) noteOutcome(w *Builder, err error) error {
	if err != nil && c.shared && c.err == nil {
		c.err, c.culprit = err, w
	}
	if c.err != nil && c.culprit != w && errors.Is(c.err, beans.ErrCanceled) {
		return nil // another caller gave up, which is no reason for this one to
	}
	return err
}

func (b *Build) publishLocked() {
	if b.state == heldBack {
		b.cell.object.Store(b.result)
		b.releaseLocked()
	}
}

// releaseLocked gives up the claim on the cell.
func (b *Build) releaseLocked() {
	b.state, b.builder, b.cycle, b.holders = over, nil, nil, nil
	b.cell.build.Store(nil)
	b.wakeWaitersLocked()
}
