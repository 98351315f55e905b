package appctx

import (
	"context"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	settingsfiles "github.com/beanrun/beanrun/internal/source/settings"
)

// Refresh builds and starts the application. It can be called once.
//
// Constructors, init methods and start methods get a context derived from ctx, and cancelling ctx
// aborts the refresh with [beans.ErrCanceled]. After any failure, what was started is stopped and
// destroyed under fresh timeouts, and the context is closed. Once Refresh has returned, ctx no longer
// matters to the application.
func (c *Context) Refresh(ctx context.Context) error { return c.life.Boot(ctx, c.refresh) }

func (c *Context) refresh(ctx context.Context) error {
	c.mu.Lock()
	err := c.readErr
	c.mu.Unlock()
	if err != nil {
		return err
	}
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
		{"build the singletons", c.factory.PreInstantiateSingletons},
		{"start the lifecycle beans", c.startServices},
	} {
		c.phase(step.name)
		if err := step.take(ctx); err != nil {
			return err
		}
	}
	if err := c.life.Aborted(ctx); err != nil {
		return err
	}
	return c.Publish(ctx, Refreshed{c})
}

func (c *Context) warnOf(warnings []*beans.Error) {
	for _, warning := range warnings {
		c.settings.warn(warning)
	}
}

func (c *Context) registerProcessorsAndListeners(ctx context.Context) error {
	if err := c.factory.RegisterBeanPostProcessors(ctx); err != nil {
		return err
	}
	return c.registerListeners(ctx)
}
