package appctx

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/rules/match"
)

func (c *Context) startServices(ctx context.Context) error {
	services, err := c.discover(ctx)
	if err != nil {
		return err
	}
	return c.life.Start(ctx, services)
}

// discover builds the lifecycle singletons that are lazy. An instance with two names is one service.
func (c *Context) discover(ctx context.Context) ([]lifecycle.Service, error) {
	var all []lifecycle.Service
	seen := instances{}
	for _, name := range c.candidates(match.StartBean, match.StopBean) {
		def, _ := c.factory.MergedDefinition(name) // a registered singleton has none
		if def != nil && !c.mayBeService(name, def) {
			continue
		}
		bean, err := c.In(ctx).GetBean(name)
		if err != nil {
			return nil, err
		}
		bean = aop.Target(bean) // lifecycle callbacks are not advised
		methods, err := c.serviceMethods(name, def, bean)
		if err != nil {
			return nil, err
		}
		if !methods.IsLifecycle() || !seen.add(bean, methods) {
			continue
		}
		next, err := c.newService(name, def, bean, methods)
		if err != nil {
			return nil, err
		}
		all = append(all, next)
	}
	return all, nil
}

// mayBeService tells whether a candidate is worth building. One that only names a health method
// stays lazy, and one of another scope is nobody's to start.
func (c *Context) mayBeService(name string, def *beans.Definition) bool {
	switch {
	case definition.NamesLifecycle(def):
		return true
	case def.Scope != "" && def.Scope != beans.ScopeSingleton:
		return false
	case def.Service == nil || !def.Lazy:
		return true
	}
	t, _ := c.BeanType(name) // without a type it is not known to be one
	return t != nil && c.hasCallback(t, match.StartBean, match.StopBean)
}

func (c *Context) hasCallback(t reflect.Type, methods ...string) bool {
	return slices.ContainsFunc(methods, func(name string) bool { return c.guest.Runtime().TypeOf(t).Conventional(name) != nil })
}

// instances finds a service that is known under two names.
type instances map[instance]bool

type instance struct {
	bean    any
	methods match.Service
}

func (seen instances) add(bean any, methods match.Service) (isNew bool) {
	if !identity.HasIdentity(bean) {
		return true
	}
	key := instance{bean, methods}
	isNew, seen[key] = !seen[key], true
	return isNew
}

// candidates lists, in definition order, the beans that have one of the methods or a beans.Service.
func (c *Context) candidates(methods ...string) []string {
	names := c.guest.Find(func(t reflect.Type) bool { return c.hasCallback(t, methods...) })
	adapted := c.guest.Services()
	if len(adapted) == 0 {
		return names
	}
	place := map[string]int{}
	for i, name := range slices.Backward(slices.Concat(c.factory.DefinitionNames(), c.factory.SingletonNames())) {
		place[name] = i
	}
	names = append(adapted, names...)
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Compare(place[c.factory.CanonicalName(a)], place[c.factory.CanonicalName(b)])
	})
	return slices.CompactFunc(names, func(a, b string) bool { return c.factory.CanonicalName(a) == c.factory.CanonicalName(b) })
}
