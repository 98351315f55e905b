package support

import (
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/rules/wording"
)

// A singleton that needs itself finds its own build. A prototype, a scoped bean or a call of GetObject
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
	unguarded stage = iota // its depends-on, or a singleton
	creating
	producing
)

// linksUnderWay yields the whole chain, innermost first, unless it is plain that the bean is not on it.
func (r *request) linksUnderWay(e *entry, yield func(*link) bool) {
	underWay := e.underWay.Load()
	if underWay == 0 {
		return
	}
	if underWay >= suspicious || e.watched.Load() > 0 {
		r.identify()
	}
	for part := r; part != nil; part = part.outer {
		for i := len(part.chain) - 1; i >= 0; i-- {
			if !yield(&part.chain[i]) {
				return
			}
		}
	}
}

// refuseRecursion fails if the chain is already creating an instance of this bean.
func (r *request) refuseRecursion(e *entry) (err error) {
	r.linksUnderWay(e, func(l *link) bool {
		if l.entry == e && l.stage == creating {
			err = wording.Loop(r.loopTo(e), wording.PrototypeLoop)
		}
		return err == nil
	})
	return err
}

const productLoop = "a FactoryBean needs its own product in order to make it"

// refuseEndlessProduct lets GetObject be called again by a bean that it has fetched. The second call may
// end, by what the FactoryBean remembers. A further one is allowed only if one more singleton has been
// begun, whose early reference can end it.
func (r *request) refuseEndlessProduct(e *entry) (err error) {
	calls, direct := 0, true
	r.linksUnderWay(e, func(l *link) bool {
		if l.entry == e && l.stage == producing {
			if calls++; calls == 2 || direct {
				err = wording.Loop(r.loopTo(e), productLoop)
			}
		}
		direct = false
		return err == nil && (l.stage != unguarded || l.inDependsOn || !l.plan.isSingleton())
	})
	return err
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
