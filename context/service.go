package appctx

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// serviceMethods finds how a bean is started and stopped. Def and bean may be nil.
func (c *Context) serviceMethods(name string, def *beans.Definition, bean any) (match.Service, error) {
	var spec *beans.Service
	if def != nil {
		spec = def.Service
	}
	if bean == nil {
		return match.Service{}, nil
	}
	methods, err := c.guest.Runtime().TypeOf(reflect.TypeOf(bean)).Service(spec)
	if err != nil {
		return methods, c.guest.Fail(c.factory.CanonicalName(name), "", err)
	}
	return methods, nil
}

// newService turns a lifecycle bean's methods into plain funcs. Def may be nil.
func (c *Context) newService(name string, def *beans.Definition, bean any, methods match.Service) (lifecycle.Service, error) {
	s := lifecycle.Service{Bean: c.factory.CanonicalName(name), Adapted: def != nil && def.Service != nil}
	if def == nil {
		def = new(beans.Definition)
	}
	if m := methods.Start; m != nil {
		s.StartName, s.Start = m.Name, withoutResult(bean, bind(bean, m), nil, false)
		s.StartKeepsContext = s.Adapted && def.Service.StartMethod != ""
	}
	if m := methods.Stop; m != nil {
		s.StopName, s.Stop = m.Name, stopper(bean, bind(bean, m))
	}
	if m := methods.Run; m != nil {
		var err error
		s.RunName, s.RunTakesContext = m.Name, m.TakesContext()
		if s.Run, err = c.runner(s.Bean, bean, bind(bean, m), definition.Run(def)); err != nil {
			return s, err
		}
	}
	if phased, ok := bean.(beans.Phased); s.Adapted && def.Service.Phase != nil {
		s.Phase = *def.Service.Phase
	} else if ok {
		if err := fault.Try(func() error { s.Phase = phased.BeanPhase(); return nil }); err != nil {
			return s, c.guest.Fail(s.Bean, "BeanPhase", err)
		}
	}
	return s, nil
}

func bind(bean any, m *typedesc.Method) *catalog.Func {
	f := match.MethodFunc(m)
	f.Value = reflect.ValueOf(bean).Method(m.Index)
	return f
}

func withoutResult(bean any, method *catalog.Func, values []any, packed bool) func(context.Context) error {
	return func(ctx context.Context) error {
		_, err := dynamic.Perform(ctx, bean, method, values, packed)
		return err
	}
}

// runner converts the arguments of a <go:run> before anything is started. Call may be nil.
func (c *Context) runner(name string, bean any, method *catalog.Func, call *beans.Call) (func(context.Context) error, error) {
	if call == nil {
		return withoutResult(bean, method, nil, false), nil
	}
	fail := func(err error) error {
		return c.guest.Fail(name, "", locate.At(call.Pos, name, wording.Part("run", call.Method), err))
	}
	rules, values := c.guest.Runtime().Rules, c.guest.RunArgs(name)
	if len(values) != len(call.Args) {
		return nil, fail(fault.New(beans.ErrBeanFailed, "its arguments were not built, since a post-processor kept the bean from being populated"))
	}
	binding := match.Call[any]{Rules: rules, Supplier: dynamic.Values{Rules: rules}, Args: match.InOrder(call.Args), Values: values}
	choice, err := binding.Choose(match.Makers{Funcs: []*catalog.Func{method}, Kind: beans.ErrNoSuchMethod})
	if err != nil {
		return nil, fail(err)
	}
	return withoutResult(bean, method, choice.Values, choice.Packed), nil
}

func stopper(bean any, method *catalog.Func) func(context.Context) (lifecycle.Pending, error) {
	return func(ctx context.Context) (lifecycle.Pending, error) {
		result, err := dynamic.Perform(ctx, bean, method, nil, false)
		if err != nil {
			return nil, err
		}
		return lifecycle.AwaitResult(result), nil
	}
}
