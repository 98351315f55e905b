package support

import (
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// cycle is a set of builds that hold each other, directly or not. None is published until all are
// finished, so that nobody outside reaches a half-built bean through a finished one. All its fields
// are guarded by Factory.mu.
type cycle struct {
	members    []*build
	unfinished map[*owner]int
	// shared is set if more than one goroutine has had a part in it. Such a cycle stands or falls as
	// a whole; in any other, a failure takes only the dependents of the failed bean, as in Spring.
	shared  bool
	err     error
	culprit *owner // whose failure err is
}

// includes reports whether the owner is still building a member, and so may see the others.
func (c *cycle) includes(o *owner) bool { return c.unfinished[o] > 0 }

// failure returns the cycle's error for one more goroutine.
func (c *cycle) failure() error {
	if placed, ok := c.err.(*beans.Error); ok { //nolint:errorlint // only the outermost is handed on
		return new(*placed)
	}
	return c.err
}

func (c *cycle) add(b *build) {
	b.cycle = c
	c.members = append(c.members, b)
	if b.state == building {
		c.unfinished[b.owner]++
	}
	c.shared = c.shared || len(c.unfinished) > 1
}

// joinLocked puts two builds into one cycle.
func (f *Factory) joinLocked(a, b *build) {
	if a.cycle == nil || b.cycle != nil && len(b.cycle.members) > len(a.cycle.members) {
		a, b = b, a
	}
	if a.cycle == nil {
		(&cycle{unfinished: map[*owner]int{}}).add(a)
	}
	into, from := a.cycle, b.cycle
	switch from {
	case into:
		return
	case nil:
		into.add(b)
	default:
		for _, member := range from.members {
			if member.state != settled {
				into.add(member)
			}
		}
		into.shared = into.shared || from.shared
		if into.err == nil {
			into.err, into.culprit = from.err, from.culprit
		}
	}
	if into.shared {
		f.rouseAllLocked() // a waiter may now be inside the cycle that it waits for
	}
}

// borrowLocked notes that the owner's innermost build is given an unpublished bean. So are the beans
// above it on the chain, which have no build or none yet.
func (r *request) borrowLocked(b *build) {
	top := r.owner.top
	if top != b {
		r.f.joinLocked(top, b)
		b.borrowers = append(b.borrowers, top)
	}
	for part := r; part != nil; part = part.outer {
		for i := len(part.chain) - 1; i >= 0; i-- {
			l := &part.chain[i]
			if l.borrowed || part.base+i < top.depth {
				return
			}
			l.borrowed = true
		}
	}
}

// complete ends the owner's innermost build. A nil error without publication means that the bean is
// to be acquired anew.
func (r *request) complete(b *build, bean any, err error) (published *object, _ error) {
	f, o, result := r.f, r.owner, new(objectOf(bean))
	f.mu.Lock()
	defer f.mu.Unlock()
	c := b.cycle
	if err != nil && (c == nil || !c.shared) {
		err = r.rollBackLocked([]*build{b}, err)
	} else {
		b.result, b.state = result, pending
		if err == nil && b.isSingleton() {
			f.index.setInstanceLocked(b.entry, bean)
		}
	}
	o.top, b.below, b.raw = b.below, nil, nil
	if c == nil && err != nil {
		return nil, err
	}
	if c == nil {
		if b.publishLocked(); !b.seen {
			b.result, b.below, o.unused = nil, o.unused, b
		}
		return result, nil
	}
	if err != nil && c.shared && c.err == nil {
		c.err, c.culprit = err, o
	}
	if c.err != nil && c.culprit != o && errors.Is(c.err, beans.ErrCanceled) {
		err = nil // another caller gave up, which is no reason for this one to
	}
	b.rouseLocked()
	if whole, err := r.leaveCycleLocked(c, err); !whole || err != nil {
		return nil, err
	}
	return result, nil
}

// leaveCycleLocked counts one of the owner's builds as done. After the last, it publishes the cycle or
// rolls it back. It returns cause as rollBackLocked does.
func (r *request) leaveCycleLocked(c *cycle, cause error) (published bool, _ error) {
	if c.unfinished[r.owner]--; c.unfinished[r.owner] == 0 {
		delete(c.unfinished, r.owner)
	}
	switch {
	case len(c.unfinished) > 0:
		return false, cause
	case c.err != nil:
		return false, r.rollBackLocked(c.members, cause)
	}
	for _, member := range c.members {
		member.publishLocked()
	}
	return true, cause
}

func (b *build) isSingleton() bool { return b.cell == &b.entry.instance }

func (b *build) publishLocked() {
	if b.state == pending {
		b.cell.finished.Store(b.result)
		b.settleLocked()
	}
}

func (b *build) settleLocked() {
	b.state, b.owner, b.cycle, b.borrowers = settled, nil, nil, nil
	b.cell.build.Store(nil)
	b.rouseLocked()
}

func (b *build) rouseLocked() {
	for _, waiter := range b.waiters {
		waiter.rouse()
	}
	b.waiters = nil
}

// rollBackLocked gives builds up and destroys what holds them. Their cells stay claimed until that
// is done, so that no singleton exists twice. It returns cause, with any failures to destroy as hints.
func (r *request) rollBackLocked(builds []*build, cause error) error {
	f, o := r.f, r.owner
	builds = slices.DeleteFunc(slices.Clone(builds), func(b *build) bool { return b.state == settled })
	walk := teardown{f: f, owner: o, wholeCycle: len(builds) > 0 && builds[0].state == pending}
	for _, b := range builds {
		walk.condemnLocked(b)
	}
	for _, b := range builds {
		if b.isSingleton() {
			walk.destroyLocked(b.entry)
		}
	}
	walk.destroyBorrowersLocked()
	if len(walk.steps) > 0 {
		f.mu.Unlock()
		cause = wording.WithAftermath(cause, errors.Join(f.dispose(context.WithoutCancel(r.ctx), walk.steps, trail{r.depth(), r.lane, o})...))
		f.mu.Lock()
	}
	for _, b := range walk.condemned {
		b.settleLocked()
	}
	return cause
}
