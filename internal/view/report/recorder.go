package report

import (
	"sync"
	"time"

	"github.com/beanrun/beanrun/beans"
)

// Recorder is an observer that notes when each step is taken. It is safe for concurrent use.
type Recorder struct {
	mu     sync.Mutex
	first  time.Time // guarded by mu
	events []event   // guarded by mu
}

// event is a step without its detail, which the report does not show and so cannot give away.
type event struct {
	at     time.Duration // since the first step
	kind   beans.StepKind
	bean   string
	lane   int
	failed bool
}

// NewRecorder returns a recorder for one boot.
func NewRecorder() *Recorder { return &Recorder{} }

// Observe implements [beans.Observer].
func (r *Recorder) Observe(step beans.Step) {
	if step.Kind == beans.StepCreate && step.Detail == "inner bean" {
		step.Bean = "" // its name may also be that of a top-level bean
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	if len(r.events) == 0 {
		r.first = now
	}
	r.events = append(r.events, event{now.Sub(r.first), step.Kind, step.Bean, step.Lane, step.Err != nil})
}

// recorded returns the events so far. A nil recorder has none.
func (r *Recorder) recorded() []event {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.events // only ever appended to
}
