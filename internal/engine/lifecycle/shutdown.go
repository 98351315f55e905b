package lifecycle

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Shutdown stops the services and destroys the beans. It returns the errors of the callbacks, joined,
// and that of a failed run method which Wait has not returned.
//
// During a boot it aborts that. A later call waits for the first, unless it comes from a bean's
// callback or run method, which the first may be waiting for.
func (a *App) Shutdown(ctx context.Context) error {
	id := goid.Current()
	interruption := &abortion{a.problem(fault.New(fault.ErrClosed, "the context was closed during its refresh"))}
	a.mu.Lock()
	was, awaited := a.state, id == a.booter || a.runners[id]
	if was == Booting {
		a.abort(interruption)
	} else {
		a.state = Closing
	}
	a.mu.Unlock()
	switch {
	case was == Fresh:
		return a.tearDown(ctx)
	case was == Ready:
		defer close(a.done)
		return a.close(ctx)
	case awaited || a.host.Building() || guard.Inside():
		return nil
	case was == Booting:
		return a.awaitRollback(ctx)
	default:
		return a.awaitClosing(ctx)
	}
}

// close leaves it to the caller to close a.done, once the result is where a waiter looks for it.
func (a *App) close(ctx context.Context) error {
	a.host.Phase("close")
	return errors.Join(a.host.Closing(ctx), a.stopAndDestroy(ctx))
}

func (a *App) tearDown(ctx context.Context) error {
	defer close(a.done)
	return a.stopAndDestroy(ctx)
}

func (a *App) stopAndDestroy(ctx context.Context) error {
	err := errors.Join(a.stopAll(ctx), a.host.Destroy(ctx))
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.abort != nil {
		a.abort(nil) // for the beans that kept the context of the boot
	}
	return err
}

func (a *App) stopAll(ctx context.Context) error {
	a.mu.Lock()
	started, stop := slices.Clone(a.started), a.stopServices
	a.stopping = true
	a.mu.Unlock()
	if len(started) == 0 {
		return nil
	}
	return stop(ctx, started)
}

// stopInOrder goes by falling phase, and stops each service after those that need it.
func (a *App) stopInOrder(ctx context.Context, started []*service) error {
	slices.SortFunc(started, func(a, b *service) int { return cmp.Compare(a.position, b.position) })
	var errs []error
	for _, next := range inOrder(a.host, started, true) {
		errs = append(errs, next.stop(ctx))
	}
	return errors.Join(errs...)
}

func (a *App) awaitClosing(ctx context.Context) error {
	select {
	case <-a.done:
	case <-ctx.Done():
		select {
		case <-a.done:
		default:
			return a.problem(fault.New(fault.ErrCanceled, "gave up waiting for the context to close: %v", ctx.Err()).Because(ctx.Err()))
		}
	}
	// If a bean under construction has closed the application, the host is done only after that bean.
	return errors.Join(a.takeFailure(false), a.host.Destroy(ctx))
}

// awaitRollback closes the application itself if a bean keeps the aborted boot from doing so in time.
func (a *App) awaitRollback(ctx context.Context) error {
	patience, cancel := context.WithTimeout(ctx, a.stopTimeout)
	defer cancel()
	select {
	case <-a.done:
		return nil
	case <-patience.Done():
	}
	a.mu.Lock()
	stuck := a.state == Booting
	a.state = Closing
	a.mu.Unlock()
	if stuck {
		return a.tearDown(patience)
	}
	return a.Shutdown(ctx)
}

// endBecause makes a run method's failure the reason why the application ends, and returns the state
// that it was in. That is Closing if it was ending already, and the failure is then not taken. From
// Ready, the caller goes on with closeAfterFailure.
func (a *App) endBecause(failure error) (was State) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch was = a.state; was {
	case Booting:
		own := &abortion{failure}
		a.abort(own)
		if !errors.Is(context.Cause(a.boot), own) {
			return Closing
		}
	case Ready:
		a.state, a.failure, a.unreported = Closing, failure, true
	default:
	}
	return was
}

func (a *App) closeAfterFailure() {
	defer close(a.done)
	if err := a.close(context.Background()); err != nil {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.failure = errors.Join(a.failure, err)
	}
}
