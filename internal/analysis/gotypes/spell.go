package gotypes

import (
	"fmt"
	"go/types"
	"iter"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// spell writes a type as reflect does, which differs from go/types in its spaces, in resolving
// aliases and in leaving parameter names out.
func spell(t types.Type, qualify types.Qualifier) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if t.Obj().Pkg() == nil {
			return nameOf(t)
		}
		return qualify(t.Obj().Pkg()) + "." + nameOf(t)
	case *types.Pointer:
		return "*" + spell(t.Elem(), qualify)
	case *types.Slice:
		return "[]" + spell(t.Elem(), qualify)
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), spell(t.Elem(), qualify))
	case *types.Map:
		return "map[" + spell(t.Key(), qualify) + "]" + spell(t.Elem(), qualify)
	case *types.Chan:
		arrows := [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return arrows[t.Dir()] + spell(t.Elem(), qualify)
	case *types.Signature:
		return "func" + spellSignature(t, qualify)
	case *types.Struct:
		return spellStruct(t, qualify)
	case *types.Interface:
		return braces("interface", collect(t.Methods(), func(m *types.Func) string {
			return m.Name() + spellSignature(m.Signature(), qualify)
		}))
	case *types.Basic:
		return types.Typ[t.Kind()].String() // uint8 for byte
	default:
		return types.TypeString(t, qualify)
	}
}

// nameOf includes the type arguments, whose packages reflect names by their whole path.
func nameOf(t *types.Named) string {
	if t.TypeArgs().Len() == 0 {
		return t.Obj().Name()
	}
	args := collect(t.TypeArgs().Types(), func(arg types.Type) string { return spell(arg, runtimePath) })
	return t.Obj().Name() + "[" + strings.Join(args, ",") + "]"
}

func spellSignature(fn *types.Signature, qualify types.Qualifier) string {
	typeOf := func(v *types.Var) string { return spell(v.Type(), qualify) }
	return typeexpr.Signature(collect(fn.Params().Variables(), typeOf), collect(fn.Results().Variables(), typeOf), fn.Variadic())
}

func spellStruct(t *types.Struct, qualify types.Qualifier) string {
	fields := make([]string, t.NumFields())
	for i := range fields {
		fields[i] = spell(t.Field(i).Type(), qualify)
		if !t.Field(i).Embedded() {
			fields[i] = t.Field(i).Name() + " " + fields[i]
		}
		if t.Tag(i) != "" {
			fields[i] += " " + strconv.Quote(t.Tag(i))
		}
	}
	return braces("struct", fields)
}

func braces(keyword string, members []string) string {
	if len(members) == 0 {
		return keyword + " {}"
	}
	return keyword + " { " + strings.Join(members, "; ") + " }"
}

func collect[T any](items iter.Seq[T], text func(T) string) []string {
	var texts []string
	for item := range items {
		texts = append(texts, text(item))
	}
	return texts
}
