package support

// teardown works out, under the lock, what is destroyed and in which order. The steps are taken
// afterwards, without it.
type teardown struct {
	f *Factory
	// owner is the goroutine that rolls back, if this is a rollback.
	owner *owner
	// wholeCycle is set for the rollback of a shared cycle. What else the owner is building goes on.
	wholeCycle bool
	// closing leaves each singleton in place until its turn, so that destroy callbacks can still
	// look up those that come later.
	closing   bool
	steps     []teardownStep
	condemned []*build
}

// teardownStep has either field or both.
type teardownStep struct {
	withdraw *entry
	disposal *disposal
}

// destroyLocked follows Spring's destroySingleton to the letter, since beans can tell: first the
// dependents, then the bean, then its inner beans. A second visit finds only what the first has not
// taken yet.
func (t *teardown) destroyLocked(e *entry) {
	if !t.claimLocked(e) {
		return
	}
	var disposals []*disposal
	if parts := e.rare; parts != nil {
		disposals, parts.disposals, parts.spare = parts.disposals, nil, nil
	}
	dependents := e.neighboursLocked(true)
	e.dependents.clear()
	firstVisit := !e.leaving
	e.leaving = true
	for _, dependent := range dependents {
		t.destroyLocked(dependent)
	}
	if t.closing && firstVisit {
		t.steps = append(t.steps, teardownStep{withdraw: e})
	}
	for i := len(disposals) - 1; i >= 0; i-- {
		t.f.disposer.singletons.Remove(disposals[i].element)
		t.steps = append(t.steps, teardownStep{disposal: disposals[i]})
	}
	if parts := e.rare; parts != nil {
		contained := parts.contained
		parts.contained = nil
		for _, inner := range contained {
			t.destroyLocked(inner)
		}
	}
	e.dropEdgesLocked()
	e.leaving = t.closing
	t.f.graph.epoch.Add(1)
}

// claimLocked takes a bean out of circulation. It reports false for one that another goroutine is
// building, itself or as part of its holder, and which then answers for it.
func (t *teardown) claimLocked(e *entry) bool {
	outermost := e
	for outermost.isInnerLocked() {
		outermost = outermost.rare.holder
	}
	if b := outermost.instance.build.Load(); b != nil && !t.owns(b) {
		return false
	}
	for _, b := range []*build{e.instance.build.Load(), e.product.build.Load()} {
		if b != nil && b.state == pending && t.owns(b) {
			t.condemnLocked(b)
		}
	}
	if !t.closing {
		e.withdraw()
		t.f.index.setInstanceLocked(e, nil)
	}
	return true
}

func (t *teardown) owns(b *build) bool {
	return b.owner == t.owner && (b.state == dying || !t.wholeCycle && (b.cycle == nil || !b.cycle.shared))
}

// destroyBorrowersLocked takes the beans that hold a condemned one without an edge to say so, because
// their own code fetched it.
func (t *teardown) destroyBorrowersLocked() {
	for i := 0; i < len(t.condemned); i++ { // the list grows
		for _, borrower := range t.condemned[i].borrowers {
			switch {
			case borrower.state != pending:
			case borrower.isSingleton():
				t.destroyLocked(borrower.entry)
			default:
				t.condemnLocked(borrower)
			}
		}
	}
}

func (t *teardown) condemnLocked(b *build) {
	b.state, b.owner = dying, t.owner
	t.condemned = append(t.condemned, b)
}

// withdraw makes the singleton and its product unavailable to lookups.
func (e *entry) withdraw() {
	e.instance.finished.Store(nil)
	e.product.finished.Store(nil)
}
