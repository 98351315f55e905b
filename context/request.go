package appctx

import (
	"context"
	"net/http"

	"github.com/beanrun/beanrun/internal/engine/endpoints"
	"github.com/beanrun/beanrun/support"
)

// BeginRequest returns a context that carries a new request scope. Lookups through [Context.In] of it
// share their scope="request" beans, until end destroys those, newest first.
func (c *Context) BeginRequest(ctx context.Context) (_ context.Context, end func() error) {
	return support.BeginRequest(ctx)
}

// RequestScope is middleware that gives each HTTP request a request scope, and ends it when the
// handler returns or panics. A failure to destroy a bean is reported as a warning.
func (c *Context) RequestScope(next http.Handler) http.Handler {
	return endpoints.RequestScope(next, c.settings.warn)
}
