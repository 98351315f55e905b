package typedesc

import "strings"

// Decl is where something is declared in Go source. Only descriptions from go/types have one.
type Decl struct {
	PkgPath, Name string
	PkgName       string
	File          string
	Line, Column  int
}

// IsStandard reports whether a declaration, which may be nil, is one of the standard library.
func (d *Decl) IsStandard() bool { return d != nil && strings.HasPrefix(d.File, "$GOROOT") }

// DeclOf returns the declaration of a defined type, or of the one that a pointer points to, or nil.
func DeclOf(t Type) *Decl {
	if declared, ok := Indirect(t).(interface{ Decl() *Decl }); ok {
		return declared.Decl()
	}
	return nil
}
