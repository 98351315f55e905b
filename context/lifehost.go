package appctx

import (
	"context"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// lifeHost is a context as package lifecycle sees it.
type lifeHost struct{ c *Context }

func (h lifeHost) Neighbours(bean string, dependents bool) []string {
	if dependents {
		return h.c.factory.Dependents(bean)
	}
	return h.c.factory.Dependencies(bean)
}

func (h lifeHost) Direct(bean string, dependents bool) []string {
	return h.c.guest.Direct(bean, dependents)
}

func (h lifeHost) Place(bean, method string, err error) error {
	if bean == "" {
		return locate.At(beans.Position{}, "", "", err)
	}
	return h.c.guest.Fail(bean, method, err)
}

func (lifeHost) RolledBack(cause, aftermath error) error {
	return wording.WithAftermath(cause, aftermath)
}

func (h lifeHost) Warn(err error) {
	for _, warning := range locate.Split(err) {
		h.c.settings.warn(warning)
	}
}

func (h lifeHost) Phase(name string) { h.c.phase(name) }

func (h lifeHost) Observe(step, bean string, err error) {
	h.c.observe(beans.Step{Kind: beans.StepKind(step), Bean: bean, Err: err})
}

func (h lifeHost) Building() bool { return h.c.guest.Building() }

func (h lifeHost) Closing(ctx context.Context) error { return h.c.publishClosed(ctx) }

func (h lifeHost) Destroy(ctx context.Context) error { return h.c.factory.Shutdown(ctx) }
