package support

import "github.com/beanrun/beanrun/internal/engine/once"

// teardown works out what is destroyed and in which order, while no cell changes. The steps are taken
// afterwards, with no lock held.
type teardown struct {
	f  *Factory
	tx *once.Tx
	// closing leaves each singleton in place until its turn, so that destroy callbacks can still
	// look up those that come later.
	closing bool
	steps   []teardownStep
}

// teardownStep destroys an instance or, without a disposal, withdraws the bean.
type teardownStep struct {
	entry    *entry
	disposal *disposal
}

// add takes a bean, after all that depends on it.
func (t *teardown) add(e *entry) { t.f.graph.Remove(e, t) }

// Enter leaves a bean to the goroutine that is building it, itself or as part of its holder.
func (t *teardown) Enter(e *entry) bool {
	outermost := e
	for outermost.isInner() {
		outermost = outermost.holder
	}
	if !t.tx.MayDiscard(&outermost.instance) {
		return false
	}
	t.tx.Discard(&e.instance)
	t.tx.Discard(&e.product)
	if !t.closing {
		e.withdraw()
		t.f.index.SetInstance(e, nil)
	}
	return true
}

func (t *teardown) Removed(e *entry) {
	if t.closing {
		t.steps = append(t.steps, teardownStep{entry: e})
	}
	for d := t.f.disposer.take(e); d != nil; d = d.older {
		t.steps = append(t.steps, teardownStep{e, d})
	}
}

// withdraw makes the singleton and its product unavailable to lookups.
func (e *entry) withdraw() {
	e.instance.Clear()
	e.product.Clear()
}
