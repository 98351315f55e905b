package once

import "slices"

// spare is an instance that was made only to be looked at, and is kept for the real build.
type spare struct {
	bean  any
	holds []*Build // the members of a cycle that its constructor may have been given
}

// Peek is for a caller that only wants to look at a bean, and can do without one that it cannot wait
// for. For an empty cell it returns what instantiate makes, and leaves the cell empty.
func (w *Builder) Peek(bean Bean, instantiate func() any) (result Result) {
	w.group.mu.Lock()
	result, stuck, err := w.awaitLocked(bean.Singleton(), true)
	if result.Is != Missing || stuck != nil || err != nil {
		w.group.mu.Unlock()
		return result
	}
	b := w.claimLocked(bean, bean.Singleton())
	w.group.mu.Unlock()
	defer func() { w.keepSpare(b, result.Bean) }()
	return Result{instantiate(), Unshared}
}

// keepSpare gives a claim up without a rollback.
func (w *Builder) keepSpare(b *Build, bean any) {
	g := w.group
	g.mu.Lock()
	defer g.mu.Unlock()
	c, kept := b.cycle, spare{bean: bean}
	w.top = b.below
	if b.releaseLocked(); c != nil {
		kept.holds = remaining(c.members)
	}
	if !g.hasSpares.Swap(true) {
		g.spares = map[*Cell]spare{}
	}
	if g.spares[b.cell] = kept; c != nil {
		_, _ = w.leaveCycleLocked(c, nil) // without a cause there is no error
	}
}

// TakeSpare returns the instance that Peek made for a cell. It returns nil if there is none, or if it
// holds a bean that this builder may not have.
func (w *Builder) TakeSpare(c *Cell) any {
	g := w.group
	if !g.hasSpares.Load() {
		return nil
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	kept := g.spares[c]
	delete(g.spares, c)
	unpublished := slices.DeleteFunc(kept.holds, func(b *Build) bool { return b.result != nil && b.cell.Load() == b.result })
	if slices.ContainsFunc(unpublished, func(b *Build) bool { return b.cycle == nil || b.state == rollingBack || !b.cycle.includes(w) }) {
		return nil
	}
	for _, b := range unpublished {
		w.holdLocked(b)
	}
	return kept.bean
}
