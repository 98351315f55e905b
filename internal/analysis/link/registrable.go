package link

import (
	"fmt"
	"go/constant"
	"go/types"
	"math"
)

// Generated code must compile whatever a package declares. These functions say why an object cannot
// be registered, and return "" for one that can.

func typeObstacle(object *types.TypeName) string {
	name := object.Pkg().Name() + "." + object.Name()
	switch {
	case !object.Exported():
		return notExported(object.Pkg().Name(), object.Name())
	case isGeneric(object):
		return fmt.Sprintf("%s is generic: give it type arguments in an alias, such as \"type My%s = %[2]s[string]\", and mark that", name, object.Name())
	default:
		return valueObstacle(object.Type())
	}
}

func valueObstacle(t types.Type) string {
	name := brief(t)
	iface, isInterface := t.Underlying().(*types.Interface)
	switch {
	case isInterface && !iface.IsMethodSet():
		return name + " is a constraint, which has no values"
	case !allocatable(t):
		return name + " cannot be allocated in Go"
	default:
		return ""
	}
}

func notExported(pkg, name string) string { return pkg + "." + name + " is not exported" }

func isGeneric(object *types.TypeName) bool {
	generic, ok := object.Type().(interface{ TypeParams() *types.TypeParamList })
	return ok && generic.TypeParams().Len() > 0
}

// allocatable is false for a type that holds an incomplete C type, which can be no type argument.
func allocatable(t types.Type) bool {
	if isNamed(t, "internal/runtime/sys", "NotInHeap") {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return allocatable(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if !allocatable(field.Type()) {
				return false
			}
		}
	}
	return true
}

// memberType returns the type that a function, constant or variable has as a value.
func memberType(object types.Object, sizes types.Sizes) (t types.Type, obstacle string) {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Func:
		if object.Signature().TypeParams().Len() > 0 {
			return nil, name + " is generic"
		}
	case *types.Const:
		if t = constantType(object, sizes); t == nil {
			return nil, name + " is too large for any of Go's types"
		}
		return t, ""
	case *types.Var:
		if !allocatable(object.Type()) {
			return nil, name + " cannot be copied in Go"
		}
	}
	return object.Type(), ""
}

// constantType is an untyped constant's default type, or else the first wider one that holds it.
func constantType(c *types.Const, sizes types.Sizes) types.Type {
	basic, ok := c.Type().(*types.Basic)
	if !ok || basic.Info()&types.IsUntyped == 0 || basic.Info()&types.IsNumeric == 0 {
		return types.Default(c.Type())
	}
	t := types.Default(basic)
	if basic.Info()&types.IsInteger != 0 {
		n, exact := constant.Int64Val(c.Val())
		_, unsigned := constant.Uint64Val(c.Val())
		switch {
		case exact && (n == int64(int32(n)) || sizes.Sizeof(t) == 8):
			return t
		case exact:
			return types.Typ[types.Int64]
		case unsigned:
			return types.Typ[types.Uint64]
		}
		t = types.Typ[types.Float64]
	}
	for _, part := range []constant.Value{constant.Real(c.Val()), constant.Imag(c.Val())} {
		if f, _ := constant.Float64Val(part); math.IsInf(f, 0) {
			return nil
		}
	}
	return t
}
