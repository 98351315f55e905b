package trace

import (
	"cmp"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
)

// Progress is an observer that knows what a start is busy with. The zero value is ready for use.
type Progress struct {
	mu sync.Mutex
	// All guarded by mu.
	open               map[int][]beans.Step // for each lane, the latest step of each open span
	last               beans.Step           // the latest outside any span
	ready, rollingBack bool
}

// Observe implements [beans.Observer].
func (p *Progress) Observe(step beans.Step) {
	if step.Kind == beans.StepGet || step.Kind == beans.StepCache {
		return // these take no time
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	switch spans := p.open[step.Lane]; {
	case p.ready:
	case step.Kind == beans.StepPhase:
		p.last, p.ready, p.rollingBack = step, step.Detail == "ready", step.Detail == "roll back"
	case Opens(step.Kind):
		if p.open == nil {
			p.open = map[int][]beans.Step{}
		}
		p.open[step.Lane] = append(spans, step)
	case len(spans) == 0:
		p.last = step
	case !Closes(step.Kind):
		spans[len(spans)-1] = step
	case len(spans) == 1:
		delete(p.open, step.Lane)
	default:
		p.open[step.Lane] = spans[:len(spans)-1]
	}
}

// ObservationEnded tells the factory that it need not report its steps once the start is over.
func (p *Progress) ObservationEnded() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.ready
}

// RollingBack reports whether the start has failed, and is being undone.
func (p *Progress) RollingBack() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.rollingBack
}

// Current describes the steps under way, by the names of their beans: `bean "db": init Connect`. A
// bean that only waits for another one is left out.
func (p *Progress) Current() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	var steps []beans.Step
	for _, spans := range p.open {
		if step := spans[len(spans)-1]; step.Kind != beans.StepWait {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		steps = append(steps, p.last)
	}
	slices.SortFunc(steps, func(a, b beans.Step) int { return cmp.Compare(a.Bean, b.Bean) })
	described := make([]string, len(steps))
	for i, step := range steps {
		described[i] = string(step.Kind)
		if step.Bean != "" {
			described[i] = `bean "` + shown(step.Bean) + `": ` + described[i]
		}
		if step.Detail != "" {
			described[i] += " " + shown(step.Detail)
		}
	}
	return described
}
