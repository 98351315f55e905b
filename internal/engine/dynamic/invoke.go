package dynamic

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Invoke calls a function with converted values, as match.Choice has them. It supplies a leading
// context, and returns the first result, or nil if there is none, unless another tells of a failure.
func Invoke(ctx context.Context, f *catalog.Func, values []any, packed bool) (result any, err error) {
	if !f.Value.IsValid() {
		return construct(f, values)
	}
	out, err := callFunc(ctx, f, values, packed)
	if err != nil || len(out) == 0 {
		return nil, err
	}
	if len(out) > 1 {
		if err := failureIn(out[1:], out[0].Type()); err != nil {
			return nil, err
		}
	}
	return out[0].Interface(), nil
}

// Cleanup releases what a constructor has made.
type Cleanup func(context.Context) error

// NoCleanup stands for a cleanup that is nil.
func NoCleanup(context.Context) error { return nil }

// InvokeWithCleanup is Invoke for a function of which match.ReturnsCleanup holds. The cleanup is nil
// only beside an error.
func InvokeWithCleanup(ctx context.Context, f *catalog.Func, values []any, packed bool) (any, Cleanup, error) {
	out, err := callFunc(ctx, f, values, packed)
	switch {
	case err != nil:
		return nil, nil, err
	case out[1].IsNil():
		return out[0].Interface(), NoCleanup, nil
	}
	cleanup := &catalog.Func{Signature: f.Out[1].Signature(), Value: out[1]}
	return out[0].Interface(), func(ctx context.Context) error {
		_, err := callFunc(ctx, cleanup, nil, false)
		return err
	}, nil
}

func callFunc(ctx context.Context, f *catalog.Func, values []any, packed bool) ([]reflect.Value, error) {
	in := make([]reflect.Value, 0, len(values)+1)
	if f.TakesContext() {
		in = append(in, reflect.ValueOf(&ctx).Elem())
	}
	for _, value := range values {
		arg := reflect.ValueOf(value)
		if last := len(f.In) - 1; value == nil && f.Variadic && !packed && len(in) >= last {
			arg = reflect.Zero(typedesc.Reflect(f.In[last]).Elem())
		} else if value == nil {
			arg = reflect.Zero(typedesc.Reflect(f.In[len(in)]))
		}
		in = append(in, arg)
	}
	if f.Variadic && len(in) < len(f.In) { // Go passes a nil slice, and reflect would pass an empty one
		in, packed = append(in, reflect.Zero(typedesc.Reflect(f.In[len(in)]))), true
	}
	return callValue(f.Value, f.Signature, in, packed)
}

// callValue returns the results before a last error.
func callValue(fn reflect.Value, s typedesc.Signature, in []reflect.Value, packed bool) (out []reflect.Value, err error) {
	defer fault.Catch(&err)
	if packed {
		out = fn.CallSlice(in)
	} else {
		out = fn.Call(in)
	}
	if s.ReturnsError() {
		last := len(out) - 1
		err, _ = out[last].Interface().(error)
		out = out[:last]
	}
	return out, err
}

// largestBuffer keeps a slip in a capacity from ending the process, which cannot recover from a lack of memory.
const largestBuffer = 1<<31 - 1

// construct stands in for the constructors that the language gives a type: new(T), make(T, capacity)
// and T(value). A map or a channel is made ready for use.
func construct(f *catalog.Func, values []any) (any, error) {
	made := typedesc.Reflect(f.Out[0])
	t := made
	if made.Kind() == reflect.Pointer {
		t = made.Elem()
	}
	pointer := reflect.New(t)
	switch instance := pointer.Elem(); {
	case f.Name == match.Make:
		capacity, _ := values[0].(uint)
		if uint64(capacity) > largestBuffer/max(uint64(t.Elem().Size()), 1) {
			return nil, fault.New(fault.ErrLimit, "a %s with room for %d passes the limit of 2 GiB", t, capacity)
		}
		instance.Set(reflect.MakeChan(t, int(capacity)))
	case len(values) > 0 && values[0] != nil:
		instance.Set(reflect.ValueOf(values[0]))
	case t.Kind() == reflect.Map:
		instance.Set(reflect.MakeMap(t))
	case t.Kind() == reflect.Chan && t.ChanDir() == reflect.BothDir:
		instance.Set(reflect.MakeChan(t, 0))
	}
	if made.Kind() == reflect.Pointer {
		return pointer.Interface(), nil
	}
	return pointer.Elem().Interface(), nil
}

// Instance returns what a constructor's result is as a bean: a struct is moved behind a pointer,
// and a nil pointer or func is plain nil.
func Instance(result any) any {
	v := reflect.ValueOf(result)
	switch {
	case v.Kind() == reflect.Struct:
		return addressed(v).Interface()
	case (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil():
		return nil
	default:
		return result
	}
}

// addressed returns a pointer to a struct, to a copy if it has no address, and other values as they are.
func addressed(v reflect.Value) reflect.Value {
	switch {
	case v.Kind() != reflect.Struct:
		return v
	case v.CanAddr():
		return v.Addr()
	default:
		pointer := reflect.New(v.Type())
		pointer.Elem().Set(v)
		return pointer
	}
}
