// Package lifecycle takes an application from its boot to its end: it starts the services in order,
// watches their run methods, and stops them with timeouts.
//
// It works on plain funcs, so that a context that reads bean files and a program compiled from them
// behave alike. Every such program links it: it must import nothing heavy, such as net or log/slog,
// and must not know package beans.
package lifecycle

import (
	"context"
	"sync"
	"time"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Host is what holds the beans.
type Host interface {
	Graph
	// Place gives a failure the place of a bean's method. Either name may be empty.
	Place(bean, method string, err error) error
	// RolledBack adds to the failure of a boot what went wrong in undoing it, which may be nil.
	RolledBack(cause, aftermath error) error
	// Warn is given what Place has returned.
	Warn(err error)
	// Phase is told of a stage: "ready", "close" or "roll back".
	Phase(name string)
	// Observe is told of a service's "start", "started", "stop" and "stopped".
	Observe(step, bean string, err error)
	// Building reports whether the calling goroutine is building a bean.
	Building() bool
	// Closing is called when an application that was ready is about to be stopped.
	Closing(ctx context.Context) error
	// Destroy destroys the beans, once the services have stopped. A second call waits for the first.
	Destroy(ctx context.Context) error
}

// State is how far an application has come.
type State uint8

// The states, in order.
const (
	Fresh State = iota
	Booting
	Ready
	Closing // and closed
)

// App is the running state of one application. It is safe for concurrent use.
type App struct {
	host        Host
	stopTimeout time.Duration

	finished chan struct{} // closed when the last service to run has returned by itself
	done     chan struct{} // closed when everything has been stopped and destroyed

	mu sync.Mutex
	// All guarded by mu.
	state  State
	booter uint64          // the goroutine in Boot
	boot   context.Context // the one that Boot hands on
	abort  context.CancelCauseFunc

	started []*service
	// stopServices is set by Start, so that a program without services does not link it.
	stopServices func(context.Context, []*service) error
	runners      map[uint64]bool // the goroutines of the run methods
	running      int             // services, plus one while they are being started
	stopping     bool
	stoppedBy    map[string]string // for each bean, the stop method that has been called
	// failure is that of a run method, and of the closing that it caused. It is unreported until
	// Wait or Shutdown has returned it.
	failure    error
	unreported bool
}

// New returns an application in which each stop method, and each run method's return, has stopTimeout.
func New(host Host, stopTimeout time.Duration) *App {
	return &App{host: host, stopTimeout: stopTimeout, finished: make(chan struct{}), done: make(chan struct{}), runners: map[uint64]bool{}, stoppedBy: map[string]string{}}
}

// Expect fails unless the application is in the state that an action, such as "read files", needs.
func (a *App) Expect(wanted State, action string) error {
	a.mu.Lock()
	state := a.state
	a.mu.Unlock()
	if state == wanted {
		return nil
	}
	return a.refuse(state, action)
}

func (a *App) refuse(state State, action string) error {
	switch state {
	case Closing:
		return a.problem(fault.New(fault.ErrClosed, "cannot %s: the context is closed", action))
	case Ready:
		return a.problem(fault.New(fault.ErrBadDefinition, "cannot %s: the context has been refreshed already", action))
	default:
		return a.problem(fault.New(fault.ErrInCreation, "cannot %s: the context has not finished its refresh", action))
	}
}

// problem places a failure that is no bean's.
func (a *App) problem(err error) error { return a.host.Place("", "", err) }

// Running reports whether a service has been started and has neither been stopped nor, in the case
// of a run method, returned.
func (a *App) Running() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.running > 0 && !a.stopping
}

// StoppedBy reports whether a bean's method has been called to stop it. If it is also the one that
// destroys the bean, as Close often is, it is not to be called again.
func (a *App) StoppedBy(bean, method string) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	called, ok := a.stoppedBy[bean]
	return ok && called == method
}

// Wait blocks until ctx ends, the application has closed, or every service was a run method that has
// returned. It returns the failure of a run method, which has shut the application down.
func (a *App) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-a.finished:
		return nil
	case <-a.done:
		return a.takeFailure(true)
	}
}

// Done is closed when everything has been stopped and destroyed.
func (a *App) Done() <-chan struct{} { return a.done }

func (a *App) takeFailure(evenIfReported bool) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.unreported && !evenIfReported {
		return nil
	}
	a.unreported = false
	return a.failure
}

// count changes the number of running services.
func (a *App) count(change int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.running += change; a.running == 0 && len(a.started) > 0 && !a.stopping {
		close(a.finished)
	}
}
