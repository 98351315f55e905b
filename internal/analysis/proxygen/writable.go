package proxygen

import (
	"go/types"
	"iter"
)

// Method is an exported method that a proxy overrides.
type Method struct {
	Name      string
	Signature *types.Signature
	// inferred are the type parameters that stand in Signature for what the file cannot name.
	inferred []string
}

// Methods parts the exported methods of t, by name, into those that a proxy can override in a file
// which sees so much, and those that it cannot: their signatures can be neither written nor inferred.
func Methods(t types.Type, sees func(types.Object) bool) (overridden []Method, direct []string) {
	for selection := range types.NewMethodSet(t).Methods() {
		name, signature := selection.Obj().Name(), selection.Type().(*types.Signature)
		switch {
		case !selection.Obj().Exported():
		case all(signature.Params().Variables(), sees, outermost) && all(signature.Results().Variables(), sees, outermost),
			writable(t, sees) && (errorOf(signature) == nil || writable(errorOf(signature), sees)):
			overridden = append(overridden, Method{Name: name, Signature: signature})
		default:
			direct = append(direct, name)
		}
	}
	return overridden, direct
}

// visible looks through the aliases that the file cannot name.
func visible(t types.Type, sees func(types.Object) bool) types.Type {
	switch t := t.(type) {
	case *types.Alias:
		if !canName(t.Obj(), t.TypeArgs(), sees) {
			return visible(t.Rhs(), sees)
		}
	case *types.Pointer:
		return types.NewPointer(visible(t.Elem(), sees))
	case *types.Slice:
		return types.NewSlice(visible(t.Elem(), sees))
	case *types.Map:
		return types.NewMap(visible(t.Key(), sees), visible(t.Elem(), sees))
	}
	return t
}

func writable(t types.Type, sees func(types.Object) bool) bool {
	return Spellable(visible(t, sees), sees)
}

// Spellable reports whether the file can refer to every name in the spelling of t.
func Spellable(t types.Type, sees func(types.Object) bool) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Kind() != types.Invalid
	case *types.Named:
		return canName(t.Obj(), t.TypeArgs(), sees)
	case *types.Alias:
		return canName(t.Obj(), t.TypeArgs(), sees)
	case *types.Map:
		return Spellable(t.Key(), sees) && Spellable(t.Elem(), sees)
	case interface{ Elem() types.Type }:
		return Spellable(t.Elem(), sees)
	case *types.Signature:
		return all(t.Params().Variables(), sees, nested) && all(t.Results().Variables(), sees, nested)
	case *types.Struct:
		return all(t.Fields(), sees, member)
	case *types.Interface:
		return all(t.ExplicitMethods(), sees, member) && all(t.EmbeddedTypes(), sees, Spellable)
	default:
		return false
	}
}

func canName(name *types.TypeName, args *types.TypeList, sees func(types.Object) bool) bool {
	if name.Pkg() == nil {
		return true
	}
	return name.Pkg().Scope().Lookup(name.Name()) != nil && sees(name) && all(args.Types(), sees, Spellable)
}

func outermost(v *types.Var, sees func(types.Object) bool) bool { return writable(v.Type(), sees) }

func nested(v *types.Var, sees func(types.Object) bool) bool { return Spellable(v.Type(), sees) }

// member is for the fields and methods of an unnamed type. An unexported one belongs to its package.
func member[T types.Object](object T, sees func(types.Object) bool) bool {
	return (object.Exported() || sees(object)) && Spellable(object.Type(), sees)
}

func all[T any](items iter.Seq[T], sees func(types.Object) bool, holds func(T, func(types.Object) bool) bool) bool {
	for item := range items {
		if !holds(item, sees) {
			return false
		}
	}
	return true
}
