// Package guard calls user code that must not be able to hang its caller.
package guard

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"time"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

const (
	// DefaultTimeout is how long a stop or destroy callback may take unless the user says otherwise.
	DefaultTimeout = 10 * time.Second
	// DefaultHealthTimeout is the same for a health check.
	DefaultHealthTimeout = 5 * time.Second
	// grace is what a callback gets even when the whole shutdown is out of time.
	grace = 500 * time.Millisecond
	// lastWord lets a callback that honours its context return its own error.
	lastWord = 50 * time.Millisecond
)

// ErrGoexit stands for the result of code that called runtime.Goexit.
var ErrGoexit = errors.New("it ended its goroutine without returning")

// Stop is Call for a callback that releases something. It runs even if ctx has ended: the end of ctx
// only cuts its timeout down to a short grace.
func Stop(ctx context.Context, timeout time.Duration, callback func(context.Context) error) error {
	start := time.Now()
	if deadline, ok := ctx.Deadline(); ok {
		timeout = min(timeout, max(deadline.Sub(start), grace))
	}
	own, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() {
			select {
			case <-own.Done():
			case <-time.After(grace - time.Since(start)):
				cancel()
			}
		})()
	}
	return Call(own, callback)
}

// Call runs a callback in a goroutine of its own and waits until it returns or ctx ends. A panic
// comes back as an error. A callback that is given up on is left running.
func Call(ctx context.Context, callback func(context.Context) error) error {
	start := time.Now()
	result := make(chan error, 1)
	go run(ctx, callback, result)
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
	}
	waited := time.Since(start).Round(10 * time.Millisecond)
	select {
	case err := <-result:
		return err
	case <-time.After(lastWord):
		return fault.New(fault.ErrBeanFailed, "timeout: it did not return within %s", waited).Because(ctx.Err())
	}
}

func run(ctx context.Context, callback func(context.Context) error, result chan<- error) {
	err := ErrGoexit
	defer func() { result <- err }()
	defer fault.Catch(&err)
	err = callback(ctx)
}

// Inside reports whether the caller is a callback that Call runs. Such code must not wait for
// whoever waits for it.
func Inside() bool {
	marker := runtime.FuncForPC(reflect.ValueOf(run).Pointer()).Name()
	counters := make([]uintptr, 64)
	for skip := 0; ; skip += len(counters) {
		n := runtime.Callers(skip, counters)
		frames := runtime.CallersFrames(counters[:n])
		for more := n > 0; more; {
			var frame runtime.Frame
			if frame, more = frames.Next(); frame.Function == marker {
				return true
			}
		}
		if n < len(counters) {
			return false
		}
	}
}
