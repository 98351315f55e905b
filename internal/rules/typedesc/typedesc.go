// Package typedesc describes a Go type just well enough to find its properties, choose among its
// constructors and convert values to it. The factory supplies descriptions from reflect, and the
// checker from go/types, so that both apply the same rules.
package typedesc

import (
	"reflect"
	"strings"
)

// Type describes a Go type. Two descriptions from one source are == exactly when their types are
// identical, so a Type may be a map key.
type Type interface {
	// Kind is the kind of the underlying type.
	Kind() reflect.Kind
	// Name and PkgPath name a defined type. Both are empty for an unnamed one; PkgPath is also
	// empty for a predeclared one.
	Name() string
	PkgPath() string
	// String spells the type as reflect does: "*dao.BookDao".
	String() string
	// Elem is the element type of a pointer, slice, array, map or channel.
	Elem() Type
	// Key is the key type of a map.
	Key() Type
	// Len is the length of an array.
	Len() int
	// Pointer is the type of a pointer to this type.
	Pointer() Type
	// Fields lists the fields of a struct that a selector reaches, promoted and unexported ones too.
	Fields() []Field
	// Methods lists the exported methods, sorted by name.
	Methods() []Method
	// Method finds one exported method by its exact name.
	Method(name string) (Method, bool)
	// Signature gives the parameters and results of a func type.
	Signature() Signature
	// AssignableTo follows the language's rule. The other type may come from either source.
	AssignableTo(other Type) bool
}

// Field is a field of a struct.
type Field struct {
	Name     string
	Type     Type
	Tag      reflect.StructTag
	Index    []int // as for reflect.Value.FieldByIndex
	Exported bool
	Embedded bool
	Decl     *Decl
}

// Method is a method of a type. Its signature leaves the receiver out.
type Method struct {
	Name string
	Signature
	Index int // in Type.Methods
	Decl  *Decl
}

// Signature is what a function takes and returns.
type Signature struct {
	In, Out  []Type
	Variadic bool // the last of In is then a slice
}

// TakesContext reports whether the first parameter is a context.Context.
func (s Signature) TakesContext() bool { return len(s.In) > 0 && Is(s.In[0], "context", "Context") }

// ReturnsError reports whether the last result is an error.
func (s Signature) ReturnsError() bool { return len(s.Out) > 0 && Is(s.Out[len(s.Out)-1], "", "error") }

// Params returns the parameters after a leading context.Context.
func (s Signature) Params() []Type {
	if s.TakesContext() {
		return s.In[1:]
	}
	return s.In
}

// Results returns the results before a last error.
func (s Signature) Results() []Type {
	if s.ReturnsError() {
		return s.Out[:len(s.Out)-1]
	}
	return s.Out
}

// Is reports whether t is the defined type pkgPath.name.
func Is(t Type, pkgPath, name string) bool { return t.Name() == name && t.PkgPath() == pkgPath }

// WithArticle spells a type for a sentence: "an int", "a uint".
func WithArticle(t Type) string {
	name := t.String()
	if strings.IndexAny(name, "aeio") == 0 {
		return "an " + name
	}
	return "a " + name
}

// IsAny reports whether t is an interface that every value satisfies.
func IsAny(t Type) bool { return t.Kind() == reflect.Interface && For[struct{}]().AssignableTo(t) }

// Nilable reports whether nil is a value of t.
func Nilable(t Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return true
	default:
		return false
	}
}

// Instance returns the type that a bean of type t has: a pointer for a struct, else t itself.
func Instance(t Type) Type {
	if t.Kind() == reflect.Struct {
		return t.Pointer()
	}
	return t
}

// Indirect returns what a pointer type points to, and any other type as it is.
func Indirect(t Type) Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}
