package advice

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Shape is how an aspect's method is called: with the call's context if it takes one, then the
// *aop.Call if it takes that, then the value. It returns nothing or an error.
type Shape struct {
	*typedesc.Method
	TakesCall bool
	// Value is the type of the parameter for the result or the error, or nil. The advice runs only
	// for a first result of that type, or an error in which errors.As finds one.
	Value typedesc.Type
}

// IsInterceptor reports whether t is an aop.Interceptor.
func IsInterceptor(t typedesc.Type) bool { return t.AssignableTo(typedesc.For[aop.Interceptor]()) }

// Bind checks that a bean of type t can be the advisor's, and returns the shape of its method.
func (a *Advisor) Bind(t typedesc.Type) (Shape, error) {
	if a.Kind == Interceptor {
		if IsInterceptor(t) {
			return Shape{}, nil
		}
		return Shape{}, fault.New(fault.ErrWrongType, "the advice %q is %s, which is no aop.Interceptor", a.Bean, typedesc.WithArticle(t)).
			Hint(convert.WrongType(t, typedesc.For[aop.Interceptor]()).Hints...).Hint("give it the method Intercept(call *aop.Call) error")
	}
	method, err := match.ShapeOf(t).Method(a.Method)
	if err != nil {
		return Shape{}, err
	}
	s, params := Shape{Method: method}, method.Params()
	if len(params) > 0 && params[0].AssignableTo(typedesc.For[*aop.Call]()) {
		s.TakesCall, params = true, params[1:]
	}
	if len(params) == 1 && a.Binds {
		s.Value, params = params[0], nil
	}
	if len(params) > 0 || method.Variadic || len(method.Results()) > 0 || !a.suits(s) {
		return Shape{}, fault.New(fault.ErrNoSuchMethod, "%s of %s cannot be %s advice", match.Describe(match.MethodFunc(method)), t, a.Kind).Hint(a.usage())
	}
	return s, nil
}

func (a *Advisor) suits(s Shape) bool {
	switch {
	case a.Kind == Around:
		return s.TakesCall && s.ReturnsError()
	case a.Kind == AfterThrowing && s.Value != nil:
		return s.Value.Kind() == reflect.Interface || s.Value.AssignableTo(typedesc.For[error]())
	default:
		return true
	}
}

func (a *Advisor) usage() string {
	const plain = "it takes a *aop.Call or nothing, and returns an error or nothing"
	switch a.Kind {
	case Around:
		return "it must be a func(call *aop.Call) error"
	case AfterReturning:
		return plain + `; with the attribute "returning" it also takes the result, last`
	case AfterThrowing:
		return plain + `; with the attribute "throwing" it also takes the error, last`
	default:
		return plain
	}
}

// IsAdvice reports whether a bean with these names is the aspect or the interceptor of any advisor.
// As in Spring, such a bean is not advised.
func IsAdvice(advisors []*Advisor, names []string) bool {
	return slices.ContainsFunc(advisors, func(a *Advisor) bool { return slices.Contains(names, a.Bean) })
}
