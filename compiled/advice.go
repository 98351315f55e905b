package compiled

import (
	"context"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Advice returns the interceptor that adapt makes of a bean. It gets the bean when it is first called, so
// that an aspect may itself need advised beans, and for each call if that is no singleton.
func Advice[T any](b *Build, bean int, adapt func(T) aop.Interceptor) aop.Interceptor {
	c := b.c
	var kept atomic.Pointer[aop.Interceptor]
	return aop.Around(func(call *aop.Call) error {
		if made := kept.Load(); made != nil {
			return (*made).Intercept(call)
		}
		found, err := c.aspect(call.Context(), bean)
		typed, ok := found.(T)
		if err != nil {
			return err
		} else if !ok {
			return c.place(noBean, "", wrongType[T](c.beans[bean].Name, found, beans.ErrWrongType))
		}
		made := adapt(typed)
		if c.beans[bean].Is.isSingleton() {
			kept.Store(&made)
		}
		return made.Intercept(call)
	})
}

// aspect keeps a singleton, so that its advice still works while the application closes.
func (c *Container) aspect(ctx context.Context, id int) (any, error) {
	if !c.beans[id].Is.isSingleton() {
		return c.lookUp(ctx, id, false)
	}
	if kept := c.node(id).aspect.Load(); kept != nil {
		return *kept, nil
	}
	bean, err := c.lookUp(context.WithoutCancel(ctx), id, false) // it outlives the call that happens to be first
	if err == nil && bean == nil {
		err = c.place(id, "", fault.New(beans.ErrWrongType, "it is advice, and is nil"))
	}
	if err == nil {
		c.node(id).aspect.Store(&bean)
	}
	return bean, err
}

// Result returns a call's first result, and whether it is a T. Any interface takes nil.
func Result[T any](call *aop.Call) (result T, ok bool) {
	first, wanted := append(call.Results(), nil)[0], reflect.TypeFor[T]()
	if first == nil {
		return result, wanted.Kind() == reflect.Interface
	}
	if !reflect.TypeOf(first).AssignableTo(wanted) {
		return result, false
	}
	return fit[T](first)
}

// BuiltInFactory is one of the built-in FactoryBeans, such as a ProxyFactoryBean or a <util:list>.
type BuiltInFactory struct {
	Make  func(context.Context) (any, error)
	Fresh bool // each use gets a new product
}

// GetObject implements [beans.FactoryBean].
func (f *BuiltInFactory) GetObject(ctx context.Context) (any, error) { return f.Make(ctx) }

// ObjectType implements [beans.FactoryBean]. Compiled code looks for no bean by its type.
func (*BuiltInFactory) ObjectType() reflect.Type { return nil }

// FreshObjects implements [beans.UnsharedFactoryBean].
func (f *BuiltInFactory) FreshObjects() bool { return f.Fresh }

// target returns the instance behind what a bean's function has made.
func (c *Container) target(id int, made any) any {
	if c.beans[id].Is.has(Advised) {
		return aop.Target(made)
	}
	return made
}

// withProxy adds the hook that hands out an advised bean's proxy, where <aop:config> has it: after the
// post-processors with priority, so that all others see the proxy. Made is what the bean's function has
// returned, or a product. HandedOut is as in proxyHook.
func (c *Container) withProxy(hooks []processor, id int, made any, handedOut func() bool) []processor {
	var hook any
	switch {
	case c.beans[id].Is.has(Advised):
		hook = proxyHook{made, handedOut}
	case c.plan.Advisable != nil:
		hook = unadvisedHook{made, c.plan.Advisable}
	default:
		return hooks
	}
	at := 0
	for i, p := range hooks {
		if _, priority := p.bean.(beans.PriorityOrdered); priority && p.name != "" {
			at = i + 1
		}
	}
	return slices.Insert(slices.Clone(hooks), at, processor{"aop:config", hook})
}

// proxyHook replaces one instance by its proxy.
type proxyHook struct {
	proxy any
	// handedOut is nil, or reports whether a cycle has the proxy already.
	handedOut func() bool
}

func (h proxyHook) EarlyBeanReference(_ context.Context, bean any, _ string) (any, error) {
	if !identity.Same(bean, aop.Target(h.proxy)) {
		return nil, replacedTooEarly(bean)
	}
	return h.proxy, nil
}

func (h proxyHook) PostProcessAfterInit(ctx context.Context, bean any, name string) (any, error) {
	if h.handedOut() && identity.Same(bean, aop.Target(h.proxy)) {
		return bean, nil
	}
	return h.EarlyBeanReference(ctx, bean, name)
}

// unadvisedHook fails if a bean without a proxy has become one that the interpreter might give advice.
type unadvisedHook struct {
	made      any
	advisable func(any) bool
}

func (h unadvisedHook) EarlyBeanReference(ctx context.Context, bean any, name string) (any, error) {
	return h.PostProcessAfterInit(ctx, bean, name)
}

func (h unadvisedHook) PostProcessAfterInit(_ context.Context, bean any, _ string) (any, error) {
	if reflect.TypeOf(bean) != reflect.TypeOf(h.made) && h.advisable(bean) {
		return nil, replacedTooEarly(bean)
	}
	return bean, nil
}

func replacedTooEarly(bean any) error {
	return fault.New(beans.ErrBadDefinition, "a post-processor has replaced it by a %T, for which no advice is compiled", bean).
		Hint("replace it in PostProcessAfterInit, in a post-processor without priority")
}
