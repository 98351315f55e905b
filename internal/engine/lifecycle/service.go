package lifecycle

import (
	"context"
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Service is a bean that is started and stopped. Any of its three funcs may be nil.
type Service struct {
	Bean  string
	Phase int
	// Adapted is set if the go namespace has made the bean a service.
	Adapted bool

	// Start returns at once. Its context is that of the boot, unless StartKeepsContext is set: then
	// it lasts until the service is stopped.
	Start             func(context.Context) error
	StartKeepsContext bool
	// Run blocks while the service runs. Its context ends after Stop has returned.
	Run             func(context.Context) error
	RunTakesContext bool
	// Stop may return a Pending.
	Stop func(context.Context) (Pending, error)

	// The methods' names, for errors.
	StartName, RunName, StopName string
}

// Pending waits for the stopping that a stop method has only begun. If ctx ends first, it returns
// ctx.Err().
type Pending func(ctx context.Context) error

// Await returns the Pending for a stop method's channel, which is done when it is closed or gives a
// value. A value that is an error is a failure. There is nothing to wait for in a nil channel.
func Await[T any](done <-chan T) Pending {
	if done == nil {
		return nil
	}
	return func(ctx context.Context) error {
		select {
		case value := <-done:
			err, _ := any(value).(error)
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// AwaitResult is Await for a stop method's result, if that is a context or a channel.
func AwaitResult(result any) Pending {
	if stopping, ok := result.(context.Context); ok {
		return Await(stopping.Done())
	}
	done := reflect.ValueOf(result)
	if done.Kind() != reflect.Chan || done.IsNil() || done.Type().ChanDir() == reflect.SendDir {
		return nil
	}
	return func(ctx context.Context) error {
		chosen, value, _ := reflect.Select([]reflect.SelectCase{
			{Dir: reflect.SelectRecv, Chan: done}, {Dir: reflect.SelectRecv, Chan: reflect.ValueOf(ctx.Done())},
		})
		if chosen > 0 {
			return ctx.Err()
		}
		err, _ := value.Interface().(error)
		return err
	}
}

// service is a Service in an App.
type service struct {
	Service
	app      *App
	position int // in definition order

	cancel   context.CancelFunc // ends the context that Run, and perhaps Start, is given
	runner   uint64             // the goroutine of Run
	returned chan struct{}      // closed when Run has returned

	// Both guarded by app.mu.
	lateFailure error // of Run, once the application was ending; for stop to return
	stopped     bool  // stop has returned, so that a failure can only be warned of
}

func (s *service) place(method string, err error) error {
	if err == nil {
		return nil
	}
	return s.app.host.Place(s.Bean, method, err)
}

func (s *service) start(ctx context.Context) (err error) {
	s.app.host.Observe("start", s.Bean, nil)
	defer func() { s.app.host.Observe("started", s.Bean, err) }()
	var life context.Context
	life, s.cancel = context.WithCancel(context.WithoutCancel(ctx))
	if err := s.callStart(ctx, life); err != nil {
		s.cancel()
		if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || isCanceled(err)) {
			return s.app.Aborted(ctx)
		}
		return s.place(s.StartName, err)
	}
	s.app.count(1)
	if s.Run != nil {
		s.launch(life)
	}
	return nil
}

func (s *service) callStart(boot, life context.Context) error {
	if s.Start == nil {
		return nil
	}
	ctx := boot
	if s.StartKeepsContext {
		ctx = life
		defer context.AfterFunc(boot, s.cancel)()
	}
	return fault.Try(func() error { return s.Start(ctx) })
}

// stop calls the stop method, ends the service's context, and waits for the run method to return.
func (s *service) stop(ctx context.Context) (err error) {
	s.app.host.Observe("stop", s.Bean, nil)
	defer func() { s.app.host.Observe("stopped", s.Bean, err) }()
	if s.Stop != nil {
		s.app.mu.Lock()
		s.app.stoppedBy[s.Bean] = s.StopName
		s.app.mu.Unlock()
		err = s.place(s.StopName, guard.Stop(ctx, s.app.stopTimeout, s.callStop))
	}
	s.cancel()
	if s.Run == nil {
		return err
	}
	// The run method cannot be waited for if it is the caller, or if nothing has told it to return.
	if goid.Current() != s.runner && (err == nil || s.RunTakesContext) {
		err = errors.Join(err, s.place(s.RunName, guard.Stop(ctx, s.app.stopTimeout, s.awaitRun)))
	}
	s.app.mu.Lock()
	defer s.app.mu.Unlock()
	s.stopped = true
	return errors.Join(err, s.lateFailure)
}

func (s *service) callStop(ctx context.Context) error {
	pending, err := s.Stop(ctx)
	if err != nil || pending == nil {
		return err
	}
	s.cancel() // what is pending may be the run method's return
	if err = pending(ctx); ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return fault.New(fault.ErrBeanFailed, "timeout: the context or channel that it returned was not done in time").Because(err)
	}
	return err
}

func (s *service) awaitRun(ctx context.Context) error {
	select {
	case <-s.returned:
		return nil
	case <-ctx.Done():
		return fault.New(fault.ErrBeanFailed, "timeout: it did not return when it was stopped").Because(ctx.Err())
	}
}
