package once

// Tx is the group while its lock is held, so that no cell is claimed or filled. It serves a rollback,
// or an Update.
type Tx struct {
	group *Group
	// The rest is set for a rollback.
	builder    *Builder
	wholeCycle bool // a shared cycle is rolled back; what else the builder is building goes on
	failed     []*Build
}

// Update calls a func under the lock.
func (g *Group) Update(update func(*Tx)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.tx.group = g
	update(&g.tx)
}

// rollBackLocked gives builds up, and releases the lock while what holds them is destroyed. It returns
// cause, with what the caller has added.
func (w *Builder) rollBackLocked(builds []*Build, cause error) error {
	tx := &Tx{group: w.group, builder: w, wholeCycle: len(builds) > 0 && builds[0].state == heldBack}
	for _, b := range builds {
		tx.fail(b)
	}
	if destroy := w.caller().Undo(tx); destroy != nil {
		w.group.mu.Unlock()
		cause = destroy(cause)
		w.group.mu.Lock()
	}
	for _, b := range tx.failed {
		b.releaseLocked()
	}
	return cause
}

func (tx *Tx) fail(b *Build) {
	b.state, b.builder = rollingBack, tx.builder
	tx.failed = append(tx.failed, b)
}

// Failed calls discard for each singleton that is rolled back, and then for those that hold one of the
// beans discarded so far: the caller cannot know of what a bean's own code has fetched.
func (tx *Tx) Failed(discard func(Bean)) {
	for _, b := range tx.failed {
		if b.isSingleton() {
			discard(b.bean)
		}
	}
	for i := 0; i < len(tx.failed); i++ { // the list grows
		for _, holder := range tx.failed[i].holders {
			switch {
			case holder.state == running && holder.earlyFrom == tx.failed[i]:
				holder.early.Store(nil)
			case holder.state != heldBack:
			case holder.isSingleton():
				discard(holder.bean)
			default:
				tx.fail(holder)
			}
		}
	}
}

// Builder returns who has claimed a cell, or nil.
func (tx *Tx) Builder(c *Cell) *Builder {
	if b := c.build.Load(); b != nil {
		return b.builder
	}
	return nil
}

// MayDiscard reports false for a cell whose build goes on, and answers for the bean.
func (tx *Tx) MayDiscard(c *Cell) bool {
	b := c.build.Load()
	return b == nil || b.builder == tx.builder && (b.state == rollingBack || !tx.wholeCycle && (b.cycle == nil || !b.cycle.shared))
}

// Discard drops a cell's spare instance, and adds a bean that is held back for it to the rollback.
// A full cell is for the caller to clear, when the time has come.
func (tx *Tx) Discard(c *Cell) {
	if b := c.build.Load(); b != nil && b.state == heldBack && tx.MayDiscard(c) {
		tx.fail(b)
	}
	delete(tx.group.spares, c)
}

// Fill puts a ready-made bean into an empty cell.
func (tx *Tx) Fill(c *Cell, bean any) { c.object.Store(newObject(bean)) }

// Final says that closing takes the beans now. A builder that leaves later is late.
func (tx *Tx) Final() { tx.group.swept = true }
