package lifecycle

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Boot calls build, which makes the beans and calls [App.Start]. It can be called once. The end of
// ctx, a Shutdown or a run method's failure ends the context that build is given. After any failure,
// what was started is stopped and destroyed under fresh timeouts.
func (a *App) Boot(ctx context.Context, build func(context.Context) error) (err error) {
	id := goid.Current()
	a.mu.Lock()
	was := a.state
	if was == Fresh {
		ctx, a.abort = context.WithCancelCause(ctx)
		a.state, a.booter, a.boot = Booting, id, ctx
	}
	a.mu.Unlock()
	if was != Fresh {
		return a.refuse(was, "refresh")
	}

	finished := false
	defer func() { // also when a bean ends the goroutine
		if !finished {
			err = a.rollBack(ctx, err)
		}
	}()
	if err = build(ctx); err == nil {
		err = a.becomeReady(ctx)
	}
	finished = err == nil
	return err
}

// Start starts services, which are in definition order: by rising phase, and each after those that
// it needs.
func (a *App) Start(ctx context.Context, services []Service) error {
	all := make([]*service, len(services))
	for i := range services {
		all[i] = &service{Service: services[i], app: a, position: i}
	}
	a.count(1)
	for _, next := range inOrder(a.host, all, false) {
		if err := a.Aborted(ctx); err != nil {
			return err
		}
		if err := next.start(ctx); err != nil {
			return err
		}
		a.mu.Lock()
		a.started, a.stopServices = append(a.started, next), a.stopInOrder
		late := a.stopping
		a.mu.Unlock()
		if late {
			return errors.Join(a.Aborted(ctx), next.stop(context.WithoutCancel(ctx)))
		}
	}
	a.count(-1)
	return nil
}

// becomeReady fails if the boot was aborted at the last moment.
func (a *App) becomeReady(ctx context.Context) error {
	a.mu.Lock()
	ready := ctx.Err() == nil
	if ready {
		a.state, a.booter = Ready, 0
	}
	a.mu.Unlock()
	if !ready {
		return a.Aborted(ctx)
	}
	a.host.Phase("ready")
	return nil
}

// Aborted returns the failure of a boot whose context has ended, and else nil.
func (a *App) Aborted(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	cause := context.Cause(ctx)
	return a.problem(fault.New(fault.ErrCanceled, "the refresh was aborted: %v", cause).Because(errors.Join(ctx.Err(), cause)))
}

// abortion is the cause with which an application aborts its own boot.
type abortion struct{ err error }

func (a *abortion) Error() string { return a.err.Error() }

func (a *App) rollBack(ctx context.Context, cause error) error {
	a.mu.Lock()
	mine := a.state == Booting
	a.state = Closing
	a.mu.Unlock()
	if own, ok := errors.AsType[*abortion](context.Cause(ctx)); ok && errors.Is(cause, ctx.Err()) {
		cause = own.err
	}
	if !mine {
		return cause // Shutdown has given up waiting for the boot, and does this itself
	}
	a.host.Phase("roll back")
	return a.host.RolledBack(cause, a.tearDown(context.WithoutCancel(ctx)))
}

type inspectionKey struct{}

// ForInspection marks the context of a boot that is only looked at, and shut down at once. Whether a
// run method comes far enough to fail is then a matter of chance, so its error is only a warning.
func ForInspection(ctx context.Context) context.Context {
	return context.WithValue(ctx, inspectionKey{}, true)
}
