package proxy

import (
	"context"
	"errors"
	"reflect"
	"sync/atomic"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// ByAttribute is an interceptor that acts on what its advisor's Pick has chosen for each method.
type ByAttribute interface {
	aop.Interceptor
	InterceptorFor(attribute advice.Attribute) aop.Interceptor
}

// source gets an advisor's bean when it is first needed, so that an aspect may itself need advised beans.
type source struct {
	*advice.Advisor
	factory beans.Factory
	keep    bool // else each call gets the bean anew, in the call's context
	kept    atomic.Pointer[aop.Interceptor]
}

func (s *source) get(ctx context.Context) (aop.Interceptor, error) {
	if kept := s.kept.Load(); kept != nil {
		return *kept, nil
	}
	if s.keep {
		ctx = context.WithoutCancel(ctx) // the bean outlives the call that happens to be first
	}
	bean, err := s.factory.In(ctx).GetBean(s.Bean)
	if err != nil {
		return nil, err
	}
	made, err := adapt(s.Advisor, bean)
	if err != nil {
		return nil, locate.At(s.Pos, "", "", err)
	}
	if s.keep {
		s.kept.Store(&made)
	}
	return made, nil
}

// interceptor is one advisor on one method.
type interceptor struct {
	source    *source
	attribute advice.Attribute
	ready     atomic.Pointer[aop.Around]
}

func (i *interceptor) Intercept(call *aop.Call) error {
	if ready := i.ready.Load(); ready != nil {
		return (*ready)(call)
	}
	return i.interceptFirst(call)
}

func (i *interceptor) interceptFirst(call *aop.Call) error {
	made, err := i.source.get(call.Context())
	if err != nil {
		return err
	}
	if by, ok := made.(ByAttribute); ok && i.attribute != nil {
		made = by.InterceptorFor(i.attribute)
	}
	ready, ok := made.(aop.Around)
	if !ok {
		ready = made.Intercept
	}
	if i.source.keep {
		i.ready.Store(&ready)
	}
	return ready(call)
}

// adapt makes an interceptor of an advisor's bean.
func adapt(a *advice.Advisor, bean any) (aop.Interceptor, error) {
	if bean == nil {
		return nil, fault.New(fault.ErrWrongType, "the advice %q is nil", a.Bean)
	}
	shape, err := a.Bind(typedesc.Of(reflect.TypeOf(bean)))
	if err != nil {
		return nil, err
	}
	if a.Kind == advice.Interceptor {
		return bean.(aop.Interceptor), nil
	}
	m := aspectMethod{shape, reflect.ValueOf(bean).Method(shape.Index)}
	plain := dynamic.DirectAdvice[aop.Call](reflect.ValueOf(bean), shape.Index)
	if plain == nil {
		plain = m.withResult
	}
	switch a.Kind {
	case advice.Around:
		return aop.Around(plain), nil
	case advice.Before:
		return aop.Before(plain), nil
	case advice.After:
		return aop.After(plain), nil
	case advice.AfterReturning:
		return aop.AfterReturning(plain), nil
	default:
		return aop.AfterThrowing(m.withError), nil
	}
}

// aspectMethod calls advice of any shape.
type aspectMethod struct {
	advice.Shape
	bound reflect.Value
}

func (m aspectMethod) withResult(call *aop.Call) error {
	if m.Value == nil {
		return m.call(call)
	}
	wanted := typedesc.Reflect(m.Value)
	results := append(call.Results(), nil)
	switch result := reflect.ValueOf(results[0]); {
	case !result.IsValid() && wanted.Kind() == reflect.Interface:
		return m.call(call, reflect.Zero(wanted))
	case result.IsValid() && result.Type().AssignableTo(wanted):
		return m.call(call, result)
	default:
		return nil
	}
}

func (m aspectMethod) withError(call *aop.Call, thrown error) error {
	if m.Value == nil {
		return m.call(call)
	}
	if found := reflect.New(typedesc.Reflect(m.Value)); errors.As(thrown, found.Interface()) {
		return m.call(call, found.Elem())
	}
	return nil
}

func (m aspectMethod) call(call *aop.Call, value ...reflect.Value) error {
	in := make([]reflect.Value, 0, 3)
	if m.TakesContext() {
		ctx := call.Context()
		in = append(in, reflect.ValueOf(&ctx).Elem())
	}
	if m.TakesCall {
		in = append(in, reflect.ValueOf(call))
	}
	if out := m.bound.Call(append(in, value...)); len(out) > 0 {
		err, _ := out[0].Interface().(error)
		return err
	}
	return nil
}
