package dynamic

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Perform is Invoke for a call that is made for its effect on a bean, so that the first result too may
// tell of a failure.
func Perform(ctx context.Context, bean any, f *catalog.Func, values []any, packed bool) (first any, err error) {
	out, err := callFunc(ctx, f, values, packed)
	if err != nil || len(out) == 0 {
		return nil, err
	}
	return out[0].Interface(), failureIn(out, reflect.TypeOf(bean))
}

// failureIn returns the failure that results tell of which nobody else will look at. One of the
// bean's own type is only there for chaining calls.
func failureIn(dropped []reflect.Value, bean reflect.Type) (err error) {
	defer fault.Catch(&err)
	for _, result := range dropped {
		if result.Type() == bean || result.Type().NumMethod() == 0 || result.IsZero() {
			continue
		}
		t := typedesc.Of(result.Type())
		if failure, ok := result.Interface().(error); ok && match.IsError(t) {
			return failure
		}
		if outcome, ok := result.Interface().(interface{ Err() error }); ok && match.HasErr(t) {
			if err := outcome.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// CheckHealth is Call for a health method, which may also answer false.
func (c *Callback) CheckHealth(ctx context.Context, instance any) error {
	out, err := c.results(ctx, reflect.ValueOf(instance))
	for i, result := range out {
		if err == nil && match.IsVerdict(c.Out[i]) && !result.Bool() {
			err = fault.New(fault.ErrBeanFailed, "%s returned false", c.Name)
		}
	}
	return err
}

// Delegate is a built-in bean that calls a function of the user's when it is initialised.
type Delegate interface {
	// Called returns the function, and its cleanup if there is one to run.
	Called() (*catalog.Func, Cleanup)
}
