package proxy

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// scopedFactory is the FactoryBean behind <aop:scoped-proxy/>.
type scopedFactory struct {
	weaver
	Options
	TargetBeanName string

	target reflect.Type
	class  *catalog.Proxy
}

func (f *scopedFactory) AfterPropertiesSet(context.Context) (err error) {
	if f.target, err = f.factory.BeanType(f.TargetBeanName); err != nil {
		return err
	}
	if f.target == nil {
		return mistake("the type of the scoped bean is not known before it is built").Hint("give it a class")
	}
	f.class, err = ScopedProxy(f.classes, typedesc.Of(f.target))
	return err
}

// ScopedProxy finds the proxy that can stand for scoped beans of a type.
func ScopedProxy(classes catalog.Stack, target typedesc.Type) (*catalog.Proxy, error) {
	switch class := classes.Proxy(target, nil); {
	case len(target.Methods()) == 0:
		return nil, mistake("%s has no exported methods for a scoped proxy to pass on", target).
			Hint("a singleton reaches its fields through a property of type func(context.Context) (T, error)")
	case class == nil:
		return nil, advice.NoProxy(target)
	case len(class.Direct) > 0:
		return nil, mistake("a scoped proxy cannot pass on the method %s of %s: its signature has a type that generated code cannot name", class.Direct[0], target)
	default:
		return class, nil
	}
}

// ObjectType is the target's, so that autowiring the concrete type fails, and is not passed over.
func (f *scopedFactory) ObjectType() reflect.Type { return f.target }

func (f *scopedFactory) GetObject(context.Context) (any, error) {
	return f.class.New(aop.NewScopedProxy(strings.TrimPrefix(f.TargetBeanName, scopedPrefix), f.find)), nil
}

func (f *scopedFactory) find(ctx context.Context) (any, error) {
	bean, err := f.factory.In(ctx).GetBean(f.TargetBeanName)
	if failure, ok := errors.AsType[*beans.Error](err); ok && failure.Is(beans.ErrScopeInactive) && failure.Bean == f.TargetBeanName {
		hinted := *failure
		hinted.Hints = []string{
			"a scoped proxy finds its bean through the call's context, so the method must take one, or an *http.Request",
			"a request's context comes from the RequestScope middleware or from BeginRequest",
		}
		return nil, &hinted
	}
	if t := reflect.TypeOf(aop.Target(bean)); err == nil && (t == nil || !t.AssignableTo(typedesc.Reflect(f.class.Target))) {
		return nil, fault.New(fault.ErrWrongType, "the scoped bean %q is a %v, and its proxy is for %s", f.TargetBeanName, t, f.class.Target)
	}
	return bean, err
}
