package compiled

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/order"
)

// InOrder is what an autowired slice holds: the beans that are not nil, sorted by BeanOrder.
func InOrder[S ~[]T, T any](all S) S {
	all = slices.DeleteFunc(all, func(bean T) bool { return identity.IsNil(bean) })
	if err := order.Sort(all, func(bean T) any { return bean }); err != nil {
		panic(err) // as BeanOrder did
	}
	return all
}

// Like returns a bean as a value of the first argument's type, which generated code cannot name.
func Like[T any](_ T, bean any) T {
	if identity.IsNil(bean) {
		bean = nil
	}
	typed, ok := fit[T](bean)
	if !ok {
		panic(fault.New(beans.ErrConversion, "cannot use a %T as %s", bean, reflect.TypeFor[T]()))
	}
	return typed
}

// FailureIn returns the failure that a dropped result tells of, as an error or through a method Err.
func FailureIn(result any) error {
	if result == nil || reflect.ValueOf(result).IsZero() {
		return nil
	}
	if failure, ok := result.(error); ok {
		return failure
	}
	if outcome, ok := result.(interface{ Err() error }); ok {
		return outcome.Err()
	}
	return nil
}
