package dynamic

import (
	"context"
	"reflect"
	"unsafe"
)

// This file calls the commonest shapes of setter and callback without reflect.Value.Call, which
// costs many times as much as the method itself: see BenchmarkSetter.
//
// It is the project's only use of unsafe. A method of *T is viewed as a func whose first parameter
// is an unsafe.Pointer, and whose other parameter has the underlying type of the real one, or is an
// unsafe.Pointer for a pointer. That is sound because the compiler passes parameters by their
// memory layout alone, which these views keep, pointers for the garbage collector included; and
// because callers hand in only receivers of the method's own type and values converted to the
// parameter's, so that no value is ever seen under a type that it does not have. The commonest kinds
// of field are likewise written at their offset, through a pointer of the same layout.

type (
	directSetter   func(target, value reflect.Value) error
	directCallback func(ctx context.Context, receiver reflect.Value) error
)

// view returns a method as a func of type F, which must have the same layout.
func view[F any](method reflect.Value) F {
	holder := reflect.New(method.Type())
	holder.Elem().Set(method)
	return *(*F)(holder.UnsafePointer())
}

// plain reports whether a method has a pointer receiver and returns nothing or just an error.
func plain(t reflect.Type) bool {
	return t.In(0).Kind() == reflect.Pointer && !t.IsVariadic() &&
		(t.NumOut() == 0 || t.NumOut() == 1 && t.Out(0) == reflect.TypeFor[error]())
}

func directSetterFor(method reflect.Value) directSetter {
	t := method.Type()
	if !plain(t) || t.NumIn() != 2 {
		return nil
	}
	switch t.In(1).Kind() {
	case reflect.Pointer:
		return setterOf(method, reflect.Value.UnsafePointer)
	case reflect.String:
		return setterOf(method, reflect.Value.String)
	case reflect.Bool:
		return setterOf(method, reflect.Value.Bool)
	case reflect.Int:
		return setterOf(method, func(v reflect.Value) int { return int(v.Int()) })
	case reflect.Int64:
		return setterOf(method, reflect.Value.Int)
	case reflect.Float64:
		return setterOf(method, reflect.Value.Float)
	default:
		return nil
	}
}

func setterOf[A any](method reflect.Value, arg func(reflect.Value) A) directSetter {
	if method.Type().NumOut() == 1 {
		set := view[func(unsafe.Pointer, A) error](method)
		return func(target, value reflect.Value) error { return set(target.UnsafePointer(), arg(value)) }
	}
	set := view[func(unsafe.Pointer, A)](method)
	return func(target, value reflect.Value) error {
		set(target.UnsafePointer(), arg(value))
		return nil
	}
}

// directFieldFor returns nil for a field behind an embedded pointer, which has no fixed offset.
func directFieldFor(instance reflect.Type, index []int) directSetter {
	if instance.Kind() != reflect.Pointer {
		return nil
	}
	t, offset := instance.Elem(), uintptr(0)
	for _, i := range index {
		if t.Kind() != reflect.Struct {
			return nil
		}
		t, offset = t.Field(i).Type, offset+t.Field(i).Offset
	}
	switch t.Kind() {
	case reflect.Pointer:
		return func(target, v reflect.Value) error { return store(target, offset, v.UnsafePointer()) }
	case reflect.String:
		return func(target, v reflect.Value) error { return store(target, offset, v.String()) }
	case reflect.Int:
		return func(target, v reflect.Value) error { return store(target, offset, int(v.Int())) }
	default:
		return nil
	}
}

func store[A any](target reflect.Value, offset uintptr, value A) error {
	*(*A)(unsafe.Add(target.UnsafePointer(), offset)) = value
	return nil
}

func directCallbackFor(method reflect.Value) directCallback {
	switch t := method.Type(); {
	case !plain(t):
		return nil
	case t.NumIn() == 1 && t.NumOut() == 0:
		call := view[func(unsafe.Pointer)](method)
		return func(_ context.Context, receiver reflect.Value) error {
			call(receiver.UnsafePointer())
			return nil
		}
	case t.NumIn() == 1:
		call := view[func(unsafe.Pointer) error](method)
		return func(_ context.Context, receiver reflect.Value) error { return call(receiver.UnsafePointer()) }
	case t.NumIn() == 2 && t.NumOut() == 1 && t.In(1) == reflect.TypeFor[context.Context]():
		call := view[func(unsafe.Pointer, context.Context) error](method)
		return func(ctx context.Context, receiver reflect.Value) error { return call(receiver.UnsafePointer(), ctx) }
	default:
		return nil
	}
}

// DirectAdvice returns a method of bean that takes a *P, and returns nothing or an error, as a func.
// It returns nil for a method of another shape.
func DirectAdvice[P any](bean reflect.Value, index int) func(*P) error {
	method := bean.Type().Method(index).Func
	t := method.Type()
	if !plain(t) || t.NumIn() != 2 || t.In(1) != reflect.TypeFor[*P]() {
		return nil
	}
	receiver := bean.UnsafePointer()
	if t.NumOut() == 1 {
		call := view[func(unsafe.Pointer, *P) error](method)
		return func(arg *P) error { return call(receiver, arg) }
	}
	call := view[func(unsafe.Pointer, *P)](method)
	return func(arg *P) error {
		call(receiver, arg)
		return nil
	}
}
