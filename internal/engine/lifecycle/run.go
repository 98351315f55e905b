package lifecycle

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// launch calls the run method in a goroutine, and returns once the application knows that goroutine.
func (s *service) launch(ctx context.Context) {
	s.returned = make(chan struct{})
	known := make(chan struct{})
	go func() {
		s.runner = goid.Current()
		s.app.mu.Lock()
		s.app.runners[s.runner] = true
		s.app.mu.Unlock()
		close(known)

		err := guard.ErrGoexit
		defer func() { s.ended(err, ctx.Value(inspectionKey{}) != nil) }()
		err = fault.Try(func() error { return s.Run(ctx) })
	}()
	<-known
}

// ended acts on what the run method has returned. Any error shuts an application down that was not
// ending already.
func (s *service) ended(err error, inspected bool) {
	was := Closing
	switch {
	case err == nil:
		s.app.count(-1)
	case inspected:
		s.judge(err, false)
	default:
		if was = s.app.endBecause(s.place(s.RunName, err)); was == Closing {
			s.judge(err, s.RunTakesContext)
		}
	}
	close(s.returned)
	if was == Ready {
		s.app.closeAfterFailure()
	}
}

// judge deals with an error that may only be how the run method says that it was stopped. One that
// takes a context has a known way to say so, and is held to it: strict is set. One that is ended by a
// stop method may have an error of its library's own for that, so an unknown one is only a warning.
func (s *service) judge(err error, strict bool) {
	_, panicked := errors.AsType[*fault.Panic](err)
	if !panicked && (consistsOf(err, isCanceled) || s.Stop != nil && consistsOf(err, isStopped)) {
		return
	}
	err = s.place(s.RunName, err)
	s.app.mu.Lock()
	fails := (strict || panicked) && !s.stopped
	if fails {
		s.lateFailure = err
	}
	s.app.mu.Unlock()
	if !fails {
		s.app.host.Warn(err)
	}
}
