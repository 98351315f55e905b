// Package typeexpr reads the spelling of a Go type in a bean file: Go's own, except that a package is
// named by its import path, as in "map[string]*example.com/shop/dao.Repo[int]". It also reads what
// reflect gives as the name of a generic type.
package typeexpr

import (
	"strconv"
	"strings"
)

// Kind is the outermost form of a type.
type Kind uint8

// The kinds, and what an Expr's Parts are for each.
const (
	Named    Kind = iota // the type arguments
	Pointer              // the element
	Slice                // the element
	Array                // the element
	Map                  // the key and the element
	Chan                 // the element
	SendChan             // the element
	RecvChan             // the element
	Func                 // the parameters, then the results
)

// EmptyStruct is the Name of the one struct type that can be spelt out.
const EmptyStruct = "struct{}"

// Expr is a type, or a function with type arguments.
type Expr struct {
	Kind Kind
	// Name is that of a Named, qualified unless it is predeclared. Of a predeclared type's two names it
	// is always the same: uint8 for byte, int32 for rune and any for interface{}.
	Name     string
	Len      int  // of an Array; for a Func, the number of its parameters
	Variadic bool // the last parameter of a Func is a Slice that is written with "..."
	Parts    []*Expr
}

// IsCompound reports whether text is more than a name, and so worth parsing.
func IsCompound(text string) bool {
	return strings.ContainsAny(text, "[*({ \t\n")
}

// Canonical returns the String of the type that text spells, or else text itself.
func Canonical(text string) string {
	if IsCompound(text) {
		if e, err := Parse(text); err == nil {
			return e.String()
		}
	}
	return text
}

// String returns the one spelling that all ways of spacing the type share.
func (e *Expr) String() string { return e.Spell(func(named *Expr) string { return named.Name }) }

// Spell is String with the names chosen by the caller.
func (e *Expr) Spell(name func(named *Expr) string) string {
	parts := make([]string, len(e.Parts))
	for i, part := range e.Parts {
		parts[i] = part.Spell(name)
	}
	switch e.Kind {
	case Pointer:
		return "*" + parts[0]
	case Slice:
		return "[]" + parts[0]
	case Array:
		return "[" + strconv.Itoa(e.Len) + "]" + parts[0]
	case Map:
		return "map[" + parts[0] + "]" + parts[1]
	case Chan:
		if e.Parts[0].Kind == RecvChan {
			return "chan (" + parts[0] + ")" // the arrow would bind to the left
		}
		return "chan " + parts[0]
	case SendChan:
		return "chan<- " + parts[0]
	case RecvChan:
		return "<-chan " + parts[0]
	case Func:
		return "func" + Signature(parts[:e.Len], parts[e.Len:], e.Variadic)
	}
	if len(parts) == 0 {
		return name(e)
	}
	return name(e) + "[" + strings.Join(parts, ",") + "]"
}

// Signature spells what follows "func", from the spellings of the parts. It may change params.
func Signature(params, results []string, variadic bool) string {
	if last := len(params) - 1; variadic {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	default:
		return text + " (" + strings.Join(results, ", ") + ")"
	}
}

// Names lists the names in the type, outermost first.
func (e *Expr) Names() []string {
	var names []string
	if e.Kind == Named {
		names = append(names, e.Name)
	}
	for _, part := range e.Parts {
		names = append(names, part.Names()...)
	}
	return names
}

// SameForm reports whether two types differ in nothing but their names and their parts' own forms.
func (e *Expr) SameForm(other *Expr) bool {
	return e.Kind == other.Kind && e.Len == other.Len && e.Variadic == other.Variadic && len(e.Parts) == len(other.Parts)
}
