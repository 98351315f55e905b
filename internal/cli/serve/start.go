package serve

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// reminderInterval is how often a start that is held up says what it waits for.
const reminderInterval = 10 * time.Second

// App is an application, interpreted or compiled.
type App interface {
	Refresh(context.Context) error
	Running() bool
	Wait(context.Context) error
	Close() error
}

// Progress knows what a start is busy with.
type Progress interface {
	Current() []string
	RollingBack() bool
}

// Start refreshes an application, and gives up when ctx ends or the timeout, unless it is zero, passes.
// After an error there is nothing to close.
func (p Process) Start(ctx context.Context, app App, timeout time.Duration, progress Progress) error {
	return (&start{Process: p, app: app, timeout: timeout, progress: progress}).refresh(ctx)
}

// Serve follows a start with that outcome: it waits while a service runs, and closes the application.
// A start that a signal has ended is no failure.
func Serve(ctx context.Context, app App, err error) error {
	switch {
	case err != nil && ctx.Err() != nil:
		return withoutCancellation(err)
	case err != nil:
		return err
	case app.Running():
		err = app.Wait(ctx)
	}
	return errors.Join(err, app.Close())
}

// start is one refresh, watched from outside.
type start struct {
	Process
	app      App
	progress Progress
	timeout  time.Duration

	abort    context.CancelFunc
	returned chan struct{} // closed when the refresh has returned
	watched  chan struct{} // closed when watch has returned
	overdue  error         // set by watch if the timeout has passed
	closeErr error         // set by watch if it has had to close the application itself
}

func (s *start) refresh(ctx context.Context) error {
	// Beans may keep the context of the refresh. Once they are up, a signal must not reach them
	// through it, all at once, but through their stop methods, in order. Nor must the timeout.
	var starting context.Context
	starting, s.abort = context.WithCancel(context.WithoutCancel(ctx))
	s.returned, s.watched = make(chan struct{}), make(chan struct{})
	go s.watch(ctx)
	err := s.app.Refresh(starting)
	close(s.returned)
	<-s.watched
	if s.closeErr != nil {
		err = errors.Join(err, s.closeErr)
	}
	if s.overdue == nil {
		return err
	}
	if err == nil {
		err = s.app.Close() // it came up just too late
	}
	return errors.Join(s.overdue, withoutCancellation(err))
}

func (s *start) watch(ctx context.Context) {
	defer close(s.watched)
	began, reminder := time.Now(), time.NewTicker(reminderInterval)
	defer reminder.Stop()
	var deadline <-chan time.Time
	if s.timeout > 0 {
		deadline = time.After(s.timeout)
	}
	for {
		select {
		case <-s.returned:
			return
		case <-reminder.C:
			s.say(fmt.Sprintf("still starting after %s: waiting for %s", time.Since(began).Round(time.Second), s.current()))
		case <-deadline:
			s.overdue = locate.Failure(beans.ErrCanceled, "timeout: the start took longer than %s, waiting for %s", s.timeout, s.current())
			s.giveUp()
			return
		case <-ctx.Done():
			s.giveUp()
			return
		}
	}
}

func (s *start) current() string { return strings.Join(s.progress.Current(), "; ") }

// giveUp aborts the refresh, and ends the process if a bean that ignores its context keeps it from
// returning. Closing waits for that bean as long as for a stop callback, and then destroys the others.
func (s *start) giveUp() {
	const patience = time.Second
	returns := func() bool {
		select {
		case <-s.returned:
			return true
		case <-time.After(patience):
			return false
		}
	}
	if s.abort(); returns() {
		return
	}
	awaited := "a bean that is still starting"
	if s.progress.RollingBack() {
		awaited = "the start to be undone"
	}
	s.say("waiting for " + awaited + " (" + s.current() + "); a second signal ends at once")
	s.closeErr = s.app.Close()
	if !returns() {
		os.Exit(s.Finish(errors.Join(s.overdue, s.closeErr, errors.New("start-up did not end when it was told to"))))
	}
}

// withoutCancellation drops what giving up the start has caused, and keeps any other failure,
// such as that of a destroy method in the rollback.
func withoutCancellation(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var rest []error
		for _, part := range joined.Unwrap() {
			rest = append(rest, withoutCancellation(part))
		}
		return errors.Join(rest...)
	}
	if (errors.Is(err, beans.ErrCanceled) || errors.Is(err, context.Canceled)) && !wording.HasAftermath(err) {
		return nil
	}
	return err
}
