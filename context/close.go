package appctx

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Close is Shutdown without a deadline for the whole.
func (c *Context) Close() error { return c.Shutdown(context.Background()) }

// Shutdown publishes [Closed], stops the lifecycle beans and destroys the singletons, dependents
// first. Lookups then fail with [beans.ErrClosed]. It returns the errors of the callbacks, joined,
// and that of a failed run method which [Context.Wait] has not returned.
//
// Each callback has its own timeout, so one that hangs is named and the rest still run. Once ctx has
// ended, that timeout shrinks to half a second.
//
// It may be called any number of times and from anywhere. During a refresh it aborts that. A later
// call waits for the first, unless it comes from a bean's callback or run method, which the first
// may be waiting for.
func (c *Context) Shutdown(ctx context.Context) error {
	id := goid.Current()
	c.mu.Lock()
	was, refresher := c.state, c.refresher
	if was == refreshing {
		c.abort(abortion{locate.Failure(beans.ErrClosed, "the context was closed during its refresh")})
	} else {
		c.state = closing
	}
	c.mu.Unlock()
	switch {
	case was == fresh:
		return c.tearDown(ctx)
	case was == active:
		defer close(c.done)
		return c.close(ctx)
	case id == refresher || c.services.isRunner(id) || c.guest.Building() || guard.Inside():
		return nil
	case was == refreshing:
		return c.awaitRollback(ctx)
	}
	select {
	case <-c.done:
	case <-ctx.Done():
		select {
		case <-c.done:
		default:
			problem := fault.New(beans.ErrCanceled, "gave up waiting for the context to close: %v", ctx.Err()).Because(ctx.Err())
			return locate.At(beans.Position{}, "", "", problem)
		}
	}
	// If a bean under construction has closed the context, the factory closes only after that bean.
	return errors.Join(c.takeFailure(false), c.factory.Shutdown(ctx))
}

// close leaves it to the caller to close c.done, once the result is where a waiter looks for it.
func (c *Context) close(ctx context.Context) error {
	c.phase("close")
	return errors.Join(c.publishClosed(ctx), c.stopAndDestroy(ctx))
}

func (c *Context) tearDown(ctx context.Context) error {
	defer close(c.done)
	return c.stopAndDestroy(ctx)
}

func (c *Context) stopAndDestroy(ctx context.Context) error {
	err := errors.Join(c.services.stopAll(ctx), c.factory.Shutdown(ctx))
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.abort != nil {
		c.abort(nil) // for the beans that kept the context of the refresh
	}
	return err
}

// awaitRollback closes the context itself if a bean keeps the aborted refresh from doing so in time.
func (c *Context) awaitRollback(ctx context.Context) error {
	patience, cancel := context.WithTimeout(ctx, c.settings.stopTimeout)
	defer cancel()
	select {
	case <-c.done:
		return nil
	case <-patience.Done():
	}
	c.mu.Lock()
	stuck := c.state == refreshing
	c.state = closing
	c.mu.Unlock()
	if stuck {
		return c.tearDown(patience)
	}
	return c.Shutdown(ctx)
}

// runFailed shuts the application down because a run method has failed.
func (c *Context) runFailed(err error) {
	c.mu.Lock()
	was := c.state
	if was == refreshing {
		c.abort(abortion{err})
	} else {
		c.state = closing
	}
	if was != refreshing && c.failure == nil {
		c.failure, c.unreported = err, true
	}
	c.mu.Unlock()
	if was != active {
		return
	}
	defer close(c.done)
	if closeErr := c.close(context.Background()); closeErr != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.failure = errors.Join(err, closeErr)
	}
}

func (c *Context) takeFailure(evenIfReported bool) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.unreported && !evenIfReported {
		return nil
	}
	c.unreported = false
	return c.failure
}

// Running reports whether a lifecycle bean has been started and has neither been stopped nor, in the
// case of a run method, returned.
func (c *Context) Running() bool { return c.services.anyRunning() }

// Wait blocks while the application runs: until ctx ends, the context has been closed, or every
// lifecycle bean was a run method that has returned. If a run method fails, the context shuts itself
// down, and Wait then returns that failure. Otherwise it returns nil, and the caller still closes the
// context.
func (c *Context) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-c.services.finished:
		return nil
	case <-c.done:
		return c.takeFailure(true)
	}
}
