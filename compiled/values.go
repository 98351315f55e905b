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

// Like returns a value as one of the first argument's type, which generated code cannot name. The value is
// a bean, a number or text of the same kind, or a slice or map of those.
func Like[T any](_ T, value any) (typed T) {
	retype(value, reflect.ValueOf(&typed).Elem())
	return typed
}

func retype(value any, to reflect.Value) {
	from, t := reflect.ValueOf(value), to.Type()
	switch kind := t.Kind(); {
	case identity.IsNil(value), refit(from, to):
	case from.Kind() == reflect.Pointer && refit(from.Elem(), to):
	case from.Kind() == reflect.Slice && (kind == reflect.Slice || kind == reflect.Array && from.Len() <= t.Len()):
		if kind == reflect.Slice {
			to.Set(reflect.MakeSlice(t, from.Len(), from.Len()))
		}
		for i := range from.Len() {
			retype(from.Index(i).Interface(), to.Index(i))
		}
	case from.Kind() == reflect.Map && kind == reflect.Map:
		to.Set(reflect.MakeMap(t))
		for entries := from.MapRange(); entries.Next(); {
			key, item := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			retype(entries.Key().Interface(), key)
			retype(entries.Value().Interface(), item)
			to.SetMapIndex(key, item)
		}
	case from.Kind() == kind && from.CanConvert(t):
		to.Set(from.Convert(t))
	default:
		panic(fault.New(beans.ErrConversion, "cannot use a %T as %s", value, t))
	}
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
