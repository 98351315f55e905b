package proxy

import (
	"context"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Factory is ProxyFactoryBean.
type Factory struct {
	weaver
	Options
	Target           any
	TargetName       string
	InterceptorNames []string
	// ProxyInterfaces are checked against the target. The proxy has all of its methods anyway.
	ProxyInterfaces      []string
	AutodetectInterfaces bool

	fresh, ready bool
	advisors     []*advice.Advisor
}

// SetInterfaces is another name for ProxyInterfaces.
func (f *Factory) SetInterfaces(names []string) { f.ProxyInterfaces = names }

// SetSingleton with false makes a proxy, and gets the beans that it names, for each use.
func (f *Factory) SetSingleton(singleton bool) { f.fresh = !singleton }

// FreshObjects implements beans.UnsharedFactoryBean.
func (f *Factory) FreshObjects() bool { return f.fresh }

// AfterPropertiesSet takes the last of the interceptors' names for the target, if there is no other.
func (f *Factory) AfterPropertiesSet(ctx context.Context) (err error) {
	f.initialize(ctx)
	names := f.InterceptorNames
	if last := len(names) - 1; f.Target == nil && f.TargetName == "" && last >= 0 {
		if t := f.typeOf(strings.TrimSpace(names[last])); t == nil || !advice.IsInterceptor(t) {
			f.TargetName, names = names[last], names[:last]
		}
	}
	if f.TargetName = strings.TrimSpace(f.TargetName); (f.Target == nil) == (f.TargetName == "") {
		return mistake(`it needs one of the properties "target" and "targetName"`)
	}
	f.advisors, err = f.interceptors(names)
	f.ready = err == nil
	return err
}

// ObjectType implements beans.FactoryBean.
func (f *Factory) ObjectType() reflect.Type {
	if !f.ready {
		return nil
	}
	t := reflect.TypeOf(f.Target)
	if t == nil {
		t, _ = f.factory.BeanType(f.TargetName) // GetObject reports the error
	}
	if t == nil {
		return nil
	}
	if class := f.classes.Proxy(typedesc.Of(t), f.standIn(typedesc.Of(t))); class != nil {
		return typedesc.Reflect(class.Type)
	}
	return t // so that a lookup by type gets to the error
}

// GetObject implements beans.FactoryBean.
func (f *Factory) GetObject(ctx context.Context) (target any, err error) {
	if !f.ready {
		return nil, notReady()
	}
	if target = f.Target; target == nil {
		if target, err = f.factory.In(ctx).GetBean(f.TargetName); err != nil {
			return nil, err
		}
	}
	if target == nil {
		return nil, fault.New(fault.ErrWrongType, "its target %q is nil", f.TargetName)
	}
	t := typedesc.Of(reflect.TypeOf(aop.Target(target)))
	if err := CheckInterfaces(f.classes, t, f.ProxyInterfaces); err != nil {
		return nil, err
	}
	return f.weaveNow(ctx, f.name, f.advisors, target, f.standIn(t))
}

func notReady() error {
	return fault.New(fault.ErrInCreation, "its proxy is needed, through a cycle, before its own properties are set").
		Hint("use <aop:config>, whose proxies take part in cycles")
}

// CheckInterfaces checks the property proxyInterfaces against the type of a target.
func CheckInterfaces(classes catalog.Stack, target typedesc.Type, names []string) error {
	for _, name := range names {
		class, err := classes.Class(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		if wanted := typedesc.Instance(class.Type); !target.AssignableTo(wanted) {
			return fault.New(beans.ErrWrongType, "its target is %s, not %s", typedesc.WithArticle(target), typedesc.WithArticle(wanted)).
				Hint(convert.WrongType(target, wanted).Hints...)
		}
	}
	return nil
}
