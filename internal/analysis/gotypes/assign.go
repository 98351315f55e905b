package gotypes

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

func (d *described) AssignableTo(other typedesc.Type) bool {
	if to, ok := other.(*described); ok {
		return types.AssignableTo(d.t, to.t)
	}
	fits, _ := d.fits.Get(other, func() (bool, error) {
		return assignable(d, other) && d.hasUnexportedMethodsOf(typedesc.Reflect(other)), nil
	})
	return fits
}

func (d *described) AssignableFrom(reflected typedesc.Type) bool {
	return assignable(reflected, d) && d.couldBeSealedFor(reflected)
}

// assignable is the language's rule for types from two sources, as far as exported methods tell.
func assignable(from, to typedesc.Type) bool {
	if to.Kind() == reflect.Interface {
		return !slices.ContainsFunc(to.Methods(), func(wanted typedesc.Method) bool {
			has, ok := from.Method(wanted.Name)
			return !ok || !sameSignature(has.Signature, wanted.Signature)
		})
	}
	if from.Name() != "" && to.Name() != "" {
		return identical(from, to)
	}
	if from.Kind() == reflect.Chan && to.Kind() == reflect.Chan && direction(from) == reflect.BothDir {
		return identical(from.Elem(), to.Elem())
	}
	return sameStructure(from, to)
}

func identical(a, b typedesc.Type) bool {
	if a.Name() != "" || b.Name() != "" {
		return typedesc.Is(a, b.PkgPath(), b.Name())
	}
	return sameStructure(a, b)
}

// sameStructure compares underlying types. It ends, because only a named type can refer to itself.
func sameStructure(a, b typedesc.Type) bool {
	if a.Kind() != b.Kind() {
		return false
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Slice:
		return identical(a.Elem(), b.Elem())
	case reflect.Chan:
		return direction(a) == direction(b) && identical(a.Elem(), b.Elem())
	case reflect.Array:
		return a.Len() == b.Len() && identical(a.Elem(), b.Elem())
	case reflect.Map:
		return identical(a.Key(), b.Key()) && identical(a.Elem(), b.Elem())
	case reflect.Func:
		return sameSignature(a.Signature(), b.Signature())
	case reflect.Struct:
		return slices.EqualFunc(a.Fields(), b.Fields(), func(x, y typedesc.Field) bool {
			return x.Name == y.Name && x.Tag == y.Tag && x.Embedded == y.Embedded && identical(x.Type, y.Type)
		})
	case reflect.Interface:
		return assignable(a, b) && assignable(b, a)
	default:
		return true
	}
}

func sameSignature(a, b typedesc.Signature) bool {
	return a.Variadic == b.Variadic && slices.EqualFunc(a.In, b.In, identical) && slices.EqualFunc(a.Out, b.Out, identical)
}

func direction(channel typedesc.Type) reflect.ChanDir {
	d, ok := channel.(*described)
	if !ok {
		return typedesc.Reflect(channel).ChanDir()
	}
	directions := [...]reflect.ChanDir{types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir}
	return directions[d.t.Underlying().(*types.Chan).Dir()]
}

func (d *described) hasUnexportedMethodsOf(iface reflect.Type) bool {
	if iface == nil || iface.Kind() != reflect.Interface {
		return true
	}
	for m := range iface.Methods() {
		if !m.IsExported() && types.NewMethodSet(d.t).Lookup(types.NewPackage(m.PkgPath, ""), m.Name) == nil {
			return false
		}
	}
	return true
}

// couldBeSealedFor settles an interface's unexported methods, which reflect does not list for other
// types: a type is taken to have them if it is of their package.
func (d *described) couldBeSealedFor(reflected typedesc.Type) bool {
	iface, ok := d.t.Underlying().(*types.Interface)
	if !ok {
		return true
	}
	for m := range iface.Methods() {
		if !m.Exported() && m.Pkg().Path() != typedesc.Indirect(reflected).PkgPath() {
			return false
		}
	}
	return true
}
