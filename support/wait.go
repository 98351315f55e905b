package support

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// awaitLocked waits until something about a build has changed, the context ends or the factory
// closes. It returns false, at once, if the wait could never end and it falls to this goroutine to
// take an early reference or to fail.
func (r *request) awaitLocked(b *build, peeking bool) bool {
	f, o := r.f, r.owner
	o.waitsFor, o.peeking = b, peeking
	defer func() { o.waitsFor = nil }()
	if ring := o.deadlockLocked(); ring != nil {
		// Every goroutine of the ring builds a part of one cycle of beans.
		for _, member := range ring {
			f.joinLocked(o.top, member.top)
			f.joinLocked(o.top, member.waitsFor)
		}
		switch next := nextToMoveLocked(ring); {
		case next == o && b.state == pending:
			return true
		case next == o:
			return false
		default:
			next.rouse()
		}
	}
	b.waiters = append(b.waiters, o)
	f.mu.Unlock()
	defer f.mu.Lock()
	r.observe(beans.StepWait, b.entry.name, "")
	for child := r.child; child != nil && o.top == nil; child = child.child {
		defer context.AfterFunc(child.f.life, o.rouse)()
	}
	select {
	case <-o.wake:
	case <-r.ctx.Done():
	case <-f.life.Done():
	}
	r.observe(beans.StepWaited, b.entry.name, "")
	return true
}

// childIsClosed reports whether the request serves a child factory that has been closed.
func (r *request) childIsClosed() bool {
	return r.child != nil && (r.child.f.closed.Load() || r.child.childIsClosed())
}

// nextToMoveLocked picks the goroutine that ends a deadlock: one that needs nothing unfinished, else
// one that can have an early reference. If there is neither, the newcomer fails.
func nextToMoveLocked(ring []*owner) *owner {
	for _, canMove := range []func(*owner) bool{
		func(o *owner) bool { return o.waitsFor.state == pending || o.peeking },
		func(o *owner) bool { return o.waitsFor.offersEarlyLocked() },
	} {
		if i := slices.IndexFunc(ring, canMove); i >= 0 {
			return ring[i]
		}
	}
	return ring[0]
}

// blockersLocked returns the goroutines that must get on before the build can be handed out.
func (b *build) blockersLocked() []*owner {
	switch b.state {
	case building, dying:
		return []*owner{b.owner}
	case pending:
		blockers := make([]*owner, 0, len(b.cycle.unfinished))
		for o := range b.cycle.unfinished {
			blockers = append(blockers, o)
		}
		return blockers
	default:
		return nil
	}
}

// deadlockLocked searches the wait-for graph for a ring of goroutines that starts with o, in which
// each waits for the next.
func (o *owner) deadlockLocked() []*owner {
	seen := map[*owner]bool{}
	var search func(path []*owner) []*owner
	search = func(path []*owner) []*owner {
		last := path[len(path)-1]
		b := last.waitsFor
		if b == nil || seen[last] || b.state == pending && b.cycle.includes(last) {
			return nil // it is running, or about to be
		}
		seen[last] = true
		for _, blocker := range b.blockersLocked() {
			if blocker == o {
				return path
			}
			if ring := search(append(path, blocker)); ring != nil {
				return ring
			}
		}
		return nil
	}
	return search([]*owner{o})
}

func (f *Factory) rouseAllLocked() {
	for _, o := range f.singletons.owners {
		if o.waitsFor != nil {
			o.rouse()
		}
	}
}
