package appctx

import "context"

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
func (c *Context) Shutdown(ctx context.Context) error { return c.life.Shutdown(ctx) }

// Running reports whether a lifecycle bean has been started and has neither been stopped nor, in the
// case of a run method, returned.
func (c *Context) Running() bool { return c.life.Running() }

// Wait blocks while the application runs: until ctx ends, the context has been closed, or every
// lifecycle bean was a run method that has returned. If a run method fails, the context shuts itself
// down, and Wait then returns that failure. Otherwise it returns nil, and the caller still closes the
// context.
func (c *Context) Wait(ctx context.Context) error { return c.life.Wait(ctx) }
