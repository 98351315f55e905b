package beanstest

import (
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
)

// GoldenLog compares the context's lifecycle with a file, as [Golden] does, once it has been closed.
// The log has a line for each bean that is created, started, stopped or destroyed, and for each
// product of a FactoryBean:
//
//	created database
//	created server
//	started server
//	stopped server
//	destroyed database
//
// A step that fails has " (failed)" after it. The order is fixed unless the context is parallel.
func GoldenLog(path string) Option {
	return Option{func(s *settings) { s.goldens = append(s.goldens, path) }}
}

// lifecycleLog leaves the steps' details out, because their wording may change between releases.
type lifecycleLog struct {
	mu    sync.Mutex
	lines []string // guarded by mu
}

// Observe implements [beans.Observer].
func (l *lifecycleLog) Observe(step beans.Step) {
	switch step.Kind {
	case beans.StepCreated, beans.StepProduced, beans.StepStarted, beans.StepStopped, beans.StepDestroyed:
	default:
		return
	}
	if strings.HasPrefix(step.Bean, helperPrefix) {
		return
	}
	line := string(step.Kind) + " " + step.Bean
	if step.Err != nil {
		line += " (failed)"
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	// A bean is destroyed in one step for each of its callbacks.
	if last := len(l.lines) - 1; step.Kind != beans.StepDestroyed || last < 0 || l.lines[last] != line+"\n" {
		l.lines = append(l.lines, line+"\n")
	}
}

func (l *lifecycleLog) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return strings.Join(l.lines, "")
}
