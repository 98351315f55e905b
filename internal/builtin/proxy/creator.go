package proxy

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

const lowestPriority = math.MaxInt32

// creator is a post-processor that replaces beans with their proxies: after their init methods, or
// as soon as a cycle asks for them.
type creator struct {
	weaver
	// wrap returns the proxy, or the bean if it needs none.
	wrap func(ctx context.Context, bean any, name string) (any, error)

	// All by the name of a bean.
	early     sync.Map // the instance that a cycle has asked for
	declared  sync.Map // the reflect.Type of the interface that its function returns
	factories sync.Map // its beans.FactoryBean
}

// PostProcessBeforeInstantiation notes the interface that a bean's function returns.
func (c *creator) PostProcessBeforeInstantiation(_ context.Context, t reflect.Type, name string) (any, error) {
	if t.Kind() == reflect.Interface {
		c.declared.Store(name, t)
	}
	return nil, nil
}

// EarlyBeanReference implements beans.EarlyReferenceProcessor.
func (c *creator) EarlyBeanReference(ctx context.Context, bean any, name string) (any, error) {
	c.early.Store(name, aop.Target(bean))
	return c.process(ctx, bean, name)
}

// PostProcessAfterInit implements beans.AfterInitProcessor.
func (c *creator) PostProcessAfterInit(ctx context.Context, bean any, name string) (any, error) {
	if early, ok := c.early.LoadAndDelete(name); ok && identity.Same(early, aop.Target(bean)) {
		return bean, nil
	}
	return c.process(ctx, bean, name)
}

func (c *creator) process(ctx context.Context, bean any, name string) (any, error) {
	if factory, ok := bean.(beans.FactoryBean); ok {
		c.factories.Store(name, factory)
		return bean, nil
	}
	if _, scoped := c.factoryOf(name).(*scopedFactory); scoped {
		return bean, nil // the bean behind it gets the advice
	}
	return c.wrap(ctx, bean, name)
}

func (c *creator) factoryOf(name string) beans.FactoryBean {
	stored, _ := c.factories.Load(name)
	factory, _ := stored.(beans.FactoryBean)
	return factory
}

// declaredType returns the interface under which a bean was made, or nil.
func (c *creator) declaredType(name string) typedesc.Type {
	stored, _ := c.declared.Load(name)
	t, _ := stored.(reflect.Type)
	if factory := c.factoryOf(name); factory != nil {
		t = factory.ObjectType()
	}
	if t == nil || t.Kind() != reflect.Interface || t.NumMethod() == 0 {
		return nil
	}
	return typedesc.Of(t)
}

// nameCreator is BeanNameAutoProxyCreator.
type nameCreator struct {
	creator
	Options
	BeanNames, InterceptorNames []string
	Order                       int
	// ApplyCommonInterceptorsFirst makes no difference, since there are no others.
	ApplyCommonInterceptorsFirst bool

	advisors []*advice.Advisor
}

func (c *nameCreator) BeanOrder() int { return c.Order }

func (c *nameCreator) AfterPropertiesSet(ctx context.Context) (err error) {
	c.initialize(ctx)
	if len(c.BeanNames) == 0 {
		return mistake(`the property "beanNames" is required`)
	}
	c.wrap = c.wrapIfNamed
	c.advisors, err = c.interceptors(c.InterceptorNames)
	return err
}

func (c *nameCreator) wrapIfNamed(ctx context.Context, bean any, name string) (any, error) {
	names, t := Names(c.factory, name), typedesc.Of(reflect.TypeOf(aop.Target(bean)))
	if !IsNamed(c.BeanNames, names) || advice.IsAdvice(c.advisors, names) || advice.IsExempt(t) || len(advice.Methods(t)) == 0 {
		return bean, nil
	}
	return c.weaveNow(ctx, name, c.advisors, bean, c.declaredType(name))
}

// IsNamed reports whether the property beanNames selects a bean with these names.
func IsNamed(patterns, names []string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool { return pointcut.MatchesBean(strings.TrimSpace(pattern), names) })
}
