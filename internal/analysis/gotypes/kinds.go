package gotypes

import (
	"go/types"
	"reflect"
)

func kindOf(t types.Type) reflect.Kind {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return reflect.UnsafePointer
		}
		if r := basic(t); r != nil {
			return r.Kind()
		}
	case *types.Array:
		return reflect.Array
	case *types.Chan:
		return reflect.Chan
	case *types.Signature:
		return reflect.Func
	case *types.Interface:
		return reflect.Interface
	case *types.Map:
		return reflect.Map
	case *types.Pointer:
		return reflect.Pointer
	case *types.Slice:
		return reflect.Slice
	case *types.Struct:
		return reflect.Struct
	}
	return reflect.Invalid
}

// predeclared returns the reflect type of a predeclared type, or of a pointer, slice or map made of
// such types alone. For any other it returns nil.
func predeclared(t types.Type) reflect.Type {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return basic(t)
	case *types.Named:
		if t.Obj() == types.Universe.Lookup("error") {
			return reflect.TypeFor[error]()
		}
	case *types.Interface:
		if t.Empty() {
			return reflect.TypeFor[any]()
		}
	case *types.Pointer:
		if elem := predeclared(t.Elem()); elem != nil {
			return reflect.PointerTo(elem)
		}
	case *types.Slice:
		if elem := predeclared(t.Elem()); elem != nil {
			return reflect.SliceOf(elem)
		}
	case *types.Map:
		if key, elem := predeclared(t.Key()), predeclared(t.Elem()); key != nil && elem != nil && key.Comparable() {
			return reflect.MapOf(key, elem)
		}
	}
	return nil
}

func basic(t *types.Basic) reflect.Type {
	zeros := [...]any{
		types.Bool: false, types.String: "", types.Uintptr: uintptr(0),
		types.Int: 0, types.Int8: int8(0), types.Int16: int16(0), types.Int32: int32(0), types.Int64: int64(0),
		types.Uint: uint(0), types.Uint8: uint8(0), types.Uint16: uint16(0), types.Uint32: uint32(0), types.Uint64: uint64(0),
		types.Float32: float32(0), types.Float64: 0.0, types.Complex64: complex64(0), types.Complex128: 0i,
	}
	if int(t.Kind()) >= len(zeros) {
		return nil
	}
	return reflect.TypeOf(zeros[t.Kind()])
}
