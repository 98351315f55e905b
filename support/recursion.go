package support

import (
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/rules/wording"
)

// A singleton that needs itself finds its own build. A prototype, a scoped bean or a fresh product
// has none, so the chain is searched instead. A call from a bean's own code starts a new request,
// which finds the chain around it only by identifying its goroutine. That is too slow for every
// prototype, so it is done when one of two counts gives reason.

// recursion counts the instances of one bean that are under way.
type recursion struct {
	underWay atomic.Int32
	// watched counts those in the chains of identified requests. A request identifies itself before it
	// hands a bean the container, so a loop through that handle is found at the first repeat.
	watched atomic.Int32
}

// suspicious is how many instances under way suggest a loop through a handle that a bean captured.
const suspicious = 32

// stage is what a link of the chain is busy with.
type stage uint8

const (
	unguarded stage = iota // its depends-on, or anything that has a build
	creating
	producing
)

// refuseRecursion fails if the chain is already at that stage of this bean.
func (r *request) refuseRecursion(e *entry, at stage) error {
	underWay := e.underWay.Load()
	if underWay == 0 {
		return nil
	}
	if underWay >= suspicious || e.watched.Load() > 0 {
		r.identify()
	}
	for part := r; part != nil; part = part.outer {
		for i := range part.chain {
			if l := &part.chain[i]; l.entry == e && l.stage == at {
				return wording.Loop(r.loopTo(e), wording.PrototypeLoop)
			}
		}
	}
	return nil
}

// enterStage marks the top of the chain until leaveStage or pop.
func (r *request) enterStage(at stage) {
	top := r.top()
	top.stage = at
	top.entry.underWay.Add(1)
	if r.builder != nil {
		top.watch()
	}
}

func (r *request) leaveStage() {
	top := r.top()
	if top.stage == unguarded {
		return
	}
	top.entry.underWay.Add(-1)
	if top.watched {
		top.entry.watched.Add(-1)
	}
	top.stage, top.watched = unguarded, false
}

func (l *link) watch() {
	if l.stage != unguarded && !l.watched {
		l.watched = true
		l.entry.watched.Add(1)
	}
}
