// Package web has the HTTP handlers of a compiled application. They are apart from package compiled so
// that a program without them does not link net/http.
package web

import (
	"net/http"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/internal/engine/endpoints"
)

// Handlers are those of one container.
type Handlers struct{ c *compiled.Container }

// Of returns the handlers of a container, such as that of a generated App.
func Of(c *compiled.Container) Handlers { return Handlers{c} }

// RequestScope is middleware that gives each HTTP request a request scope, and ends it when the
// handler returns or panics. A failure to destroy a bean is reported as a warning.
func (h Handlers) RequestScope(next http.Handler) http.Handler {
	return endpoints.RequestScope(next, func(err *beans.Error) { h.c.Warn(err) })
}

// HealthHandler serves [compiled.Container.Health] as JSON, with status 200 if every check passes and
// 503 if not.
func (h Handlers) HealthHandler() http.Handler { return endpoints.Health(h.c.Health) }
