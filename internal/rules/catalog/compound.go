package catalog

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// LargestElement is the size in bytes that Go allows a channel's element.
const LargestElement = 1<<16 - 1

// findCompound is find for a name with type arguments, or one of an unnamed type.
func (s Stack) findCompound(name string) (*Class, error) {
	wanted, err := typeexpr.Parse(name)
	if err != nil {
		return nil, err
	}
	for _, c := range s {
		if class := c.exact(wanted.String()); class != nil {
			return class, nil
		}
	}
	for _, c := range s {
		found := slices.DeleteFunc(c.Classes(), func(class *Class) bool {
			has := exprOf(class.Type)
			return class.Alias || !means(wanted, has) || class.ExactName && wanted.String() != has.String()
		})
		if len(found) > 1 {
			return nil, ambiguous(name, found)
		} else if len(found) == 1 {
			return found[0], nil
		}
	}
	if wanted.Kind == typeexpr.Chan {
		if t := s.compose(wanted); t != nil {
			return &Class{Type: typedesc.Of(t)}, nil
		}
	}
	return nil, nil
}

// means reports whether a type in a bean file, whose names may be dotted, stands for the other.
func means(written, t *typeexpr.Expr) bool {
	pkg, name := Split(written.Name)
	path, own := Split(t.Name)
	return written.SameForm(t) && name == own && (pkg == path || SharedEnding(pkg, path) > 0) &&
		slices.EqualFunc(written.Parts, t.Parts, means)
}

// matchInstance is MatchMember for a name that may have type arguments.
func matchInstance(wanted *typeexpr.Expr, goNames []string) string {
	if len(wanted.Parts) == 0 {
		return MatchMember(wanted.Name, goNames)
	}
	var found []string
	for _, goName := range goNames {
		if goName == wanted.String() {
			return goName
		}
		has, err := typeexpr.Parse(goName)
		if err == nil && MatchMember(wanted.Name, []string{has.Name}) != "" && slices.EqualFunc(wanted.Parts, has.Parts, means) {
			found = append(found, goName)
		}
	}
	if len(found) != 1 {
		return ""
	}
	return found[0]
}

// exprOf spells a type with import paths.
func exprOf(t typedesc.Type) *typeexpr.Expr {
	around := func(kind typeexpr.Kind, parts ...typedesc.Type) *typeexpr.Expr {
		e := &typeexpr.Expr{Kind: kind}
		for _, part := range parts {
			e.Parts = append(e.Parts, exprOf(part))
		}
		return e
	}
	text := t.String()
	switch kind := t.Kind(); {
	case t.PkgPath() != "":
		text = t.PkgPath() + "." + t.Name()
	case kind == reflect.Pointer:
		return around(typeexpr.Pointer, t.Elem())
	case kind == reflect.Slice:
		return around(typeexpr.Slice, t.Elem())
	case kind == reflect.Map:
		return around(typeexpr.Map, t.Key(), t.Elem())
	case kind == reflect.Chan && strings.HasPrefix(text, "chan "):
		return around(typeexpr.Chan, t.Elem())
	}
	e, _ := typeexpr.Parse(text)
	return cmp.Or(e, &typeexpr.Expr{Name: text})
}

// compose makes a type from linked classes and predeclared types, so that a channel needs no
// registration of its own. It returns nil if it cannot.
func (s Stack) compose(e *typeexpr.Expr) reflect.Type {
	if e.Kind == typeexpr.Named {
		if t := predeclared(e.String()); t != nil {
			return t
		}
		if class, _ := s.Find(e.String()); class != nil {
			return typedesc.Reflect(class.Type)
		}
		return nil
	}
	parts := make([]reflect.Type, len(e.Parts))
	for i, part := range e.Parts {
		if parts[i] = s.compose(part); parts[i] == nil {
			return nil
		}
	}
	switch {
	case e.Kind == typeexpr.Pointer:
		return reflect.PointerTo(parts[0])
	case e.Kind == typeexpr.Slice:
		return reflect.SliceOf(parts[0])
	case e.Kind == typeexpr.Map && parts[0].Comparable():
		return reflect.MapOf(parts[0], parts[1])
	case e.Kind == typeexpr.Chan && parts[0].Size() <= LargestElement:
		return reflect.ChanOf(reflect.BothDir, parts[0])
	default:
		return nil
	}
}

func predeclared(name string) reflect.Type {
	switch name {
	case "any":
		return reflect.TypeFor[any]()
	case "error":
		return reflect.TypeFor[error]()
	case typeexpr.EmptyStruct:
		return reflect.TypeFor[struct{}]()
	}
	for _, zero := range []any{
		false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0), uintptr(0),
		float32(0), 0.0, complex64(0), 0i,
	} {
		if t := reflect.TypeOf(zero); t.Name() == name {
			return t
		}
	}
	return nil
}
