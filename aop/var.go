package aop

import "reflect"

// Var is an argument or a result in a [Frame].
type Var interface {
	get() any
	set(value any) (fits bool)
	typeName() string
}

// VarOf returns the variable at p.
func VarOf[T any](p *T) Var { return variable[T]{p} }

// variable asks reflect only for the names and kinds of types, which keeps the linker free to drop
// unused methods.
type variable[T any] struct{ p *T }

func (v variable[T]) get() any { return *v.p }

func (v variable[T]) set(value any) bool {
	typed, fits := value.(T)
	if value == nil {
		switch reflect.TypeFor[T]().Kind() {
		case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan, reflect.UnsafePointer:
			fits = true
		}
	}
	if fits {
		*v.p = typed
	}
	return fits
}

func (variable[T]) typeName() string { return reflect.TypeFor[T]().String() }

func typeName(value any) string {
	if value == nil {
		return "nil"
	}
	return reflect.TypeOf(value).String()
}
