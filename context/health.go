package appctx

import (
	"context"
	"net/http"
	"reflect"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/endpoints"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// HealthResult is the outcome of one bean's health check.
type HealthResult struct {
	Bean string
	Err  error // nil if the bean is healthy
}

// Health runs the checks of the finished singletons that are a [beans.HealthChecker] or have
// a go:health-method, all at once and each with a timeout. The results are in definition order. A
// context that is not refreshed yet, or is closing, gives one failed result without a bean.
func (c *Context) Health(ctx context.Context) []HealthResult {
	if err := c.life.Expect(lifecycle.Ready, "check health"); err != nil {
		return []HealthResult{{Err: err}}
	}
	ctx, cancel := context.WithTimeout(ctx, c.settings.healthTimeout)
	defer cancel()
	checks := c.healthChecks()
	results := make([]HealthResult, len(checks))
	var running sync.WaitGroup
	for i, check := range checks {
		running.Go(func() {
			results[i].Bean = check.bean
			if err := guard.Call(ctx, check.run); err != nil {
				results[i].Err = c.guest.Fail(check.bean, "", err)
			}
		})
	}
	running.Wait()
	return results
}

type healthCheck struct {
	bean string
	run  func(context.Context) error
}

func (c *Context) healthChecks() []healthCheck {
	var checks []healthCheck
	for _, name := range c.candidates(match.CheckHealth) {
		if _, built := c.factory.Singleton(name); !built {
			continue
		}
		bean, err := c.GetBean(name)
		if err != nil || bean == nil {
			continue // it is being destroyed, or has no product to check
		}
		bean = aop.Target(bean)
		var spec *beans.Service
		if def, _ := c.factory.MergedDefinition(name); def != nil {
			spec = def.Service
		}
		t := c.guest.Runtime().TypeOf(reflect.TypeOf(bean))
		methods, err := t.Service(spec) // a lazy bean's methods are first looked for here
		if err == nil && methods.Health == nil {
			continue
		}
		checks = append(checks, healthCheck{c.factory.CanonicalName(name), func(ctx context.Context) error {
			if err != nil {
				return err
			}
			return t.CallbackFor(methods.Health).CheckHealth(ctx, bean)
		}})
	}
	return checks
}

// HealthHandler serves Health as JSON, with status 200 if every check passes and 503 if not:
//
//	{"status": "down", "checks": [{"bean": "db", "status": "down", "error": "connection refused"}]}
func (c *Context) HealthHandler() http.Handler { return endpoints.Health(c.Health) }
