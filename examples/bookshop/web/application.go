package web

import (
	"net/http"

	appctx "github.com/beanrun/beanrun/context"
)

// Application hands the bean file the two handlers of the context that it is part of.
type Application struct {
	app *appctx.Context
}

// SetApplicationContext implements [appctx.Aware].
func (a *Application) SetApplicationContext(app *appctx.Context) { a.app = app }

// RequestScope gives each request that reaches next its own beans of scope "request".
func (a *Application) RequestScope(next http.Handler) http.Handler { return a.app.RequestScope(next) }

// HealthHandler answers with the beans' health checks.
func (a *Application) HealthHandler() http.Handler { return a.app.HealthHandler() }
