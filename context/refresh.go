package appctx

import (
	"context"
	"errors"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
	settingsfiles "github.com/beanrun/beanrun/internal/source/settings"
)

// Refresh builds and starts the application. It can be called once.
//
// Constructors, init methods and start methods get a context derived from ctx, and cancelling ctx
// aborts the refresh with [beans.ErrCanceled]. After any failure, what was started is stopped and
// destroyed under fresh timeouts, and the context is closed. Once Refresh has returned, ctx no longer
// matters to the application.
func (c *Context) Refresh(ctx context.Context) (err error) {
	c.mu.Lock()
	if err := c.expectLocked(fresh, "refresh"); err != nil {
		c.mu.Unlock()
		return err
	}
	ctx, c.abort = context.WithCancelCause(ctx)
	c.state, c.refresher = refreshing, goid.Current()
	err = c.readErr
	c.mu.Unlock()

	finished := false
	defer func() { // also when a bean ends the goroutine
		if !finished {
			err = c.rollBack(ctx, err)
		}
	}()
	if err == nil {
		err = c.refresh(ctx)
	}
	if err == nil {
		err = c.activate(ctx)
	}
	finished = err == nil
	return err
}

func (c *Context) refresh(ctx context.Context) error {
	if err := c.factory.Types().Err(); err != nil {
		return err
	}
	ctx = settingsfiles.WithLog(ctx, &settingsfiles.Log{Warn: c.settings.warn})
	if c.registry.sawPlaceholder.Load() {
		c.warnOf(builtin.Unconfigured(c.factory))
	}
	if c.settings.parent == nil { // else the profile may be meant for the parent's files
		c.warnOf(builtin.UnusedProfiles(&c.registry.profiles, c.factory, c.guest.Runtime().Rules.Classes))
	}
	for _, step := range []struct {
		name string
		take func(context.Context) error
	}{
		{"run the factory post-processors", c.factory.RunFactoryPostProcessors},
		{"register the bean post-processors", c.registerProcessorsAndListeners},
		{"build the singletons", c.buildSingletons},
		{"start the lifecycle beans", c.services.startAll},
	} {
		c.phase(step.name)
		if err := step.take(ctx); err != nil {
			return err
		}
	}
	if err := aborted(ctx); err != nil {
		return err
	}
	return c.Publish(ctx, Refreshed{c})
}

func (c *Context) warnOf(warnings []*beans.Error) {
	for _, warning := range warnings {
		c.settings.warn(warning)
	}
}

// buildSingletons looks at the scopes last, since any singleton may register one.
func (c *Context) buildSingletons(ctx context.Context) error {
	err := c.factory.PreInstantiateSingletons(ctx)
	if err == nil && c.registry.sawScope.Load() {
		c.warnOf(c.guest.UnknownScopes())
	}
	return err
}

func (c *Context) registerProcessorsAndListeners(ctx context.Context) error {
	if err := c.factory.RegisterBeanPostProcessors(ctx); err != nil {
		return err
	}
	return c.registerListeners(ctx)
}

// activate fails if the refresh was aborted at the last moment.
func (c *Context) activate(ctx context.Context) error {
	c.mu.Lock()
	err := aborted(ctx)
	if err == nil {
		c.state, c.refresher = active, 0
	}
	c.mu.Unlock()
	if err == nil {
		c.phase("ready")
	}
	return err
}

func aborted(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	cause := context.Cause(ctx)
	problem := fault.New(beans.ErrCanceled, "the refresh was aborted: %v", cause).Because(errors.Join(ctx.Err(), cause))
	return locate.At(beans.Position{}, "", "", problem)
}

// abortion is the cause with which the context aborts its own refresh.
type abortion struct{ err error }

func (a abortion) Error() string { return a.err.Error() }

func (c *Context) rollBack(ctx context.Context, cause error) error {
	if own, ok := errors.AsType[abortion](context.Cause(ctx)); ok && errors.Is(cause, ctx.Err()) {
		cause = own.err
	}
	c.mu.Lock()
	mine := c.state == refreshing
	c.state = closing
	c.mu.Unlock()
	if !mine {
		return cause // Shutdown has given up waiting for the refresh, and does this itself
	}
	c.phase("roll back")
	return wording.WithAftermath(cause, c.tearDown(context.WithoutCancel(ctx)))
}
