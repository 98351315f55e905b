package typedesc

// Decl is where something is declared in Go source. Only descriptions from go/types have one.
type Decl struct {
	PkgPath, Name string
	PkgName       string
	File          string
	Line, Column  int
}

// DeclOf returns the declaration of a defined type, or of the one that a pointer points to, or nil.
func DeclOf(t Type) *Decl {
	if declared, ok := Indirect(t).(interface{ Decl() *Decl }); ok {
		return declared.Decl()
	}
	return nil
}
