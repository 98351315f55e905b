package once

import (
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// awaitLocked waits until a cell is empty or has a finished bean for this builder. If waiting is no
// use, it returns the build that has the cell instead. Optional says that the caller can do without.
func (w *Builder) awaitLocked(c *Cell, optional bool) (_ Result, stuck *Build, _ error) {
	for {
		if object := c.Load(); object != nil {
			return Result{object.Bean, Finished}, nil, nil
		}
		b := c.build.Load()
		if err := w.caller().Err(); err != nil || b == nil {
			return Result{}, nil, err
		}
		switch b.seen = true; {
		case b.isHeldBackFor(w):
			if err := w.takeLocked(b); err != nil {
				return Result{}, nil, err
			}
			return Result{b.result.Bean, Finished}, nil, nil
		case w.undoing && b.builder != w:
			return Result{}, nil, fault.New(beans.ErrInCreation, "the bean %q is unfinished, and a rollback cannot wait for it", b.bean.Name())
		case b.runsOn(w), !w.sleepLocked(b, optional):
			return Result{}, b, nil
		}
	}
}

func (b *Build) isHeldBackFor(w *Builder) bool { return b.state == heldBack && b.cycle.includes(w) }

// sleepLocked releases the lock until something about a build may have changed. It returns false, at
// once, if that would never be and it falls to this builder to take an early reference or to fail.
func (w *Builder) sleepLocked(b *Build, optional bool) bool {
	g := w.group
	w.waitsFor, w.optional = b, optional
	defer func() { w.waitsFor = nil }()
	if ring := w.ringLocked(); ring != nil {
		for _, member := range ring { // each builds a part of one cycle
			g.joinLocked(w.top, member.top)
			g.joinLocked(w.top, member.waitsFor)
		}
		next := nextToMoveLocked(ring)
		if next == w {
			return b.state == heldBack // which it can now have
		}
		next.wakeUp()
	}
	b.waiters = append(b.waiters, w)
	g.mu.Unlock()
	defer g.mu.Lock()
	w.caller().Wait(b.bean, w.wake)
	return true
}

// ringLocked searches for builders, starting with w, of which each waits for the next and the last for w.
func (w *Builder) ringLocked() []*Builder {
	seen := map[*Builder]bool{}
	var search func(path []*Builder) []*Builder
	search = func(path []*Builder) []*Builder {
		last := path[len(path)-1]
		if last.waitsFor == nil || seen[last] || last.waitsFor.isHeldBackFor(last) {
			return nil // it is running, or about to be
		}
		seen[last] = true
		for _, blocker := range last.waitsFor.blockersLocked() {
			if blocker == w {
				return path
			}
			if ring := search(append(path, blocker)); ring != nil {
				return ring
			}
		}
		return nil
	}
	return search([]*Builder{w})
}

// blockersLocked returns the builders that must get on before the build leaves its cell.
func (b *Build) blockersLocked() []*Builder {
	switch b.state {
	case running, rollingBack:
		return []*Builder{b.builder}
	case heldBack:
		return slices.Collect(maps.Keys(b.cycle.running))
	default:
		return nil
	}
}

// nextToMoveLocked picks the builder that breaks a ring: one that needs nothing unfinished, else one
// that can have an early reference. If there is neither, the newcomer fails.
func nextToMoveLocked(ring []*Builder) *Builder {
	for _, canMove := range []func(*Builder) bool{
		func(w *Builder) bool { return w.waitsFor.state == heldBack || w.optional },
		func(w *Builder) bool { return w.waitsFor.offersEarlyLocked() },
	} {
		if i := slices.IndexFunc(ring, canMove); i >= 0 {
			return ring[i]
		}
	}
	return ring[0]
}

func (w *Builder) wakeUp() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

func (b *Build) wakeWaitersLocked() {
	for _, waiter := range b.waiters {
		waiter.wakeUp()
	}
	b.waiters = nil
}

func (g *Group) wakeAllLocked() {
	for _, w := range g.builders {
		if w.waitsFor != nil {
			w.wakeUp()
		}
	}
}
