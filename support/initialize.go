package support

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// initializeBean takes a populated instance through its callbacks, and returns what the
// post-processors have made of it.
func (r *request) initializeBean(hooks *processors, p *plan, bean any) (any, error) {
	if c := r.f.callbacksOf(p, bean); c.aware || c.contextAware {
		if err := r.invokeAwareMethods(p, bean, c); err != nil {
			return nil, err
		}
	}
	bean, err := r.postProcessBeforeInit(hooks, p.entry, bean)
	if err != nil {
		return nil, err
	}
	if err := r.invokeInitMethods(p, bean); err != nil {
		return nil, err
	}
	return r.postProcessAfterInit(hooks, p.entry, bean)
}

func (r *request) invokeAwareMethods(p *plan, bean any, c *callbacks) (err error) {
	tell := func(method string, call func() error) {
		if err == nil {
			r.observe(beans.StepCall, p.entry.name, method)
			if err = fault.Try(call); err != nil {
				err = r.fail(p.definition().Pos, method, err)
			}
		}
	}
	if aware, ok := bean.(beans.NameAware); ok {
		tell("SetBeanName", func() error { aware.SetBeanName(p.entry.name); return nil })
	}
	if aware, ok := bean.(beans.TypeRegistryAware); ok {
		tell("SetTypeRegistry", func() error { aware.SetTypeRegistry(r.f.types); return nil })
	}
	if aware, ok := bean.(beans.FactoryAware); ok {
		r.identify() // so that a loop through the handle is found at once
		tell("SetBeanFactory", func() error { aware.SetBeanFactory(r.f); return nil })
	}
	if c.contextAware {
		r.identify()
		tell(match.SetContext, func() error {
			reflect.ValueOf(bean).MethodByName(match.SetContext).Call([]reflect.Value{reflect.ValueOf(r.f.host.Context)})
			return nil
		})
	}
	return err
}

func (r *request) invokeInitMethods(p *plan, bean any) error {
	c := r.f.callbacksOf(p, bean)
	for _, method := range c.init {
		r.observe(beans.StepInit, p.entry.name, method.Name)
		if err := method.Call(r.ctx, bean); err != nil {
			return r.fail(p.definition().Pos, method.Name, err)
		}
	}
	if c.delegates {
		if err := r.adoptCleanup(p, bean.(dynamic.Delegate)); err != nil {
			return err
		}
	}
	if c.initErr != nil {
		return r.fail(p.definition().Pos, "init-method", c.initErr)
	}
	return nil
}
