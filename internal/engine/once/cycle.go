package once

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// cycle is a set of builds that hold each other, directly or not. It is guarded by Group.mu.
type cycle struct {
	members []*Build
	running map[*Builder]int // how many members each builder has still to finish
	// shared is set if more than one builder has had a part in it. Such a cycle stands or falls as a
	// whole; in any other, a failure takes only what holds the failed bean, as in Spring.
	shared  bool
	err     error
	culprit *Builder // whose failure err is
}

// includes reports whether the builder is still building a member, and so may see the others.
func (c *cycle) includes(w *Builder) bool { return c.running[w] > 0 }

func (c *cycle) add(b *Build) {
	b.cycle = c
	c.members = append(c.members, b)
	if b.state == running {
		c.running[b.builder]++
	}
	c.shared = c.shared || len(c.running) > 1
}

// remaining returns the members that still have their cells.
func remaining(members []*Build) []*Build {
	return slices.DeleteFunc(slices.Clone(members), func(b *Build) bool { return b.state == over })
}

// joinLocked puts two builds into one cycle.
func (g *Group) joinLocked(a, b *Build) {
	if a.cycle == nil || b.cycle != nil && len(b.cycle.members) > len(a.cycle.members) {
		a, b = b, a
	}
	if a.cycle == nil {
		(&cycle{running: map[*Builder]int{}}).add(a)
	}
	into, from := a.cycle, b.cycle
	switch from {
	case into:
		return
	case nil:
		into.add(b)
	default:
		for _, member := range remaining(from.members) {
			into.add(member)
		}
		into.shared = into.shared || from.shared
		if into.err == nil {
			into.err, into.culprit = from.err, from.culprit
		}
	}
	if into.shared {
		g.wakeAllLocked() // a waiter may now be inside the cycle that it waits for
	}
}

// takeLocked is holdLocked, but fails if the bean's cycle is doomed.
func (w *Builder) takeLocked(b *Build) error {
	if b.cycle == nil || b.cycle.err == nil {
		w.holdLocked(b)
		return nil
	}
	if placed, ok := b.cycle.err.(*beans.Error); ok { //nolint:errorlint // only the outermost is handed on
		return new(*placed) // each goroutine gets its own
	}
	return b.cycle.err
}

// holdLocked notes that the builder's innermost build is given a bean whose cell is not full yet.
func (w *Builder) holdLocked(b *Build) {
	if w.top.taken++; w.top != b {
		w.group.joinLocked(w.top, b)
		b.holders = append(b.holders, w.top)
	}
}

// leaveCycleLocked counts one of the builder's members as done. After the last of all, it fills the
// cells or rolls the cycle back. It returns cause as rollBackLocked does.
func (w *Builder) leaveCycleLocked(c *cycle, cause error) (filled bool, _ error) {
	if c.running[w]--; c.running[w] == 0 {
		delete(c.running, w)
	}
	switch {
	case len(c.running) > 0:
		return false, cause
	case c.err != nil:
		return false, w.rollBackLocked(remaining(c.members), cause)
	}
	for _, member := range c.members {
		member.publishLocked()
	}
	return true, cause
}

// Mark is a moment in a build: how often it had been given a bean whose cell was not full.
type Mark int

// Mark returns the present moment of the innermost build, for [Build.JoinSince].
func (w *Builder) Mark() Mark {
	if w == nil || w.top == nil {
		return 0
	}
	return w.top.taken
}

// JoinSince is for a bean that got others between the mark and its claim, when they counted as given
// to the build around it. If any of them was part of a cycle, so is this build.
func (b *Build) JoinSince(mark Mark) {
	if b.below == nil || b.below.taken == mark {
		return
	}
	g := b.builder.group
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.joinLocked(b, b.below); !b.isSingleton() {
		b.below.holders = append(b.below.holders, b) // Caller.Undo finds only singletons by itself
	}
}

// JoinSingleton keeps a product inside the cycle in which its FactoryBean is held back, if there is one.
func (b *Build) JoinSingleton() {
	g := b.builder.group
	g.mu.Lock()
	defer g.mu.Unlock()
	if factory := b.bean.Singleton().build.Load(); factory != nil && factory.state == heldBack {
		g.joinLocked(b, factory)
	}
}
