// Package gosource reads from Go source what compiled types do not tell: doc comments, exact
// places, and the contents of packages that no bean file names yet. Code that does not compile gives
// what can be parsed of it.
package gosource

import (
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"os"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/text"
)

// Kind is what is declared.
type Kind uint8

// The kinds. Those up to Value stand at the top of a package.
const (
	Package Kind = iota
	Type
	Interface
	Func
	Value // a constant or a variable
	Method
	Field
	Param
)

// Decl is a declaration.
type Decl struct {
	Kind      Kind
	Name      string
	Owner     string // the name of the type that has a method or a field
	Signature string // as it is written, without a body
	Doc       string
	Results   []string // the types that a function returns
	Params    []Decl

	File *text.File
	Span text.Span // of the name
}

// Parse returns the exported declarations of a file, with the methods and fields of all its types.
func Parse(path string) []Decl {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	r := reader{fset: token.NewFileSet(), file: text.NewFile(path, string(data))}
	file, _ := parser.ParseFile(r.fset, path, data, parser.ParseComments|parser.SkipObjectResolution)
	if file == nil || !file.Name.Pos().IsValid() {
		return nil
	}
	r.decls = []Decl{r.decl(Package, file.Name, "package "+file.Name.Name, file.Doc)}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			r.function(decl)
		case *ast.GenDecl:
			r.group(decl)
		}
	}
	return slices.DeleteFunc(r.decls, func(d Decl) bool { return !token.IsExported(d.Name) && d.Kind > Interface })
}

type reader struct {
	fset  *token.FileSet
	file  *text.File
	decls []Decl
}

// decl takes the first of the comments that says anything.
func (r *reader) decl(kind Kind, name *ast.Ident, signature string, comments ...*ast.CommentGroup) Decl {
	start := r.fset.PositionFor(name.Pos(), false).Offset
	d := Decl{Kind: kind, Name: name.Name, Signature: signature, File: r.file, Span: text.Span{Start: start, End: min(start+len(name.Name), len(r.file.Text))}}
	for i := 0; i < len(comments) && d.Doc == ""; i++ {
		d.Doc = strings.TrimSpace(comments[i].Text())
	}
	return d
}

func (r *reader) print(node ast.Node) string {
	var out strings.Builder
	_ = printer.Fprint(&out, token.NewFileSet(), node) // without the places, so that it comes on one line
	return out.String()
}

func (r *reader) function(fn *ast.FuncDecl) {
	d := r.decl(Func, fn.Name, r.print(&ast.FuncDecl{Recv: fn.Recv, Name: fn.Name, Type: fn.Type}), fn.Doc)
	if fn.Recv != nil {
		d.Kind = Method
	}
	if fn.Recv.NumFields() == 1 {
		if owner := typeName(fn.Recv.List[0].Type); owner != nil {
			d.Owner = owner.Name
		}
	}
	for i := 0; fn.Type.Results != nil && i < len(fn.Type.Results.List); i++ {
		d.Results = append(d.Results, r.print(fn.Type.Results.List[i].Type))
	}
	for _, param := range fn.Type.Params.List {
		for _, name := range param.Names {
			d.Params = append(d.Params, r.decl(Param, name, name.Name+" "+r.print(param.Type)))
		}
	}
	r.decls = append(r.decls, d)
}

func (r *reader) group(group *ast.GenDecl) {
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			r.typeSpec(spec, group.Doc)
		case *ast.ValueSpec: // its value is left out, since that may be a secret
			for _, name := range spec.Names {
				signature := group.Tok.String() + " " + name.Name
				if spec.Type != nil {
					signature += " " + r.print(spec.Type)
				}
				r.decls = append(r.decls, r.decl(Value, name, signature, spec.Doc, spec.Comment, group.Doc))
			}
		}
	}
}

func (r *reader) typeSpec(spec *ast.TypeSpec, groupDoc *ast.CommentGroup) {
	kind, head := Type, ast.TypeSpec{Name: spec.Name, TypeParams: spec.TypeParams, Assign: spec.Assign, Type: spec.Type}
	switch spec.Type.(type) {
	case *ast.StructType:
		head.Type = ast.NewIdent("struct")
	case *ast.InterfaceType:
		kind, head.Type = Interface, ast.NewIdent("interface")
	}
	r.decls = append(r.decls, r.decl(kind, spec.Name, "type "+r.print(&head), spec.Doc, groupDoc))
	first := len(r.decls)
	ast.Inspect(spec.Type, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.StructType:
			r.fields(node.Fields)
		case *ast.InterfaceType:
			r.methods(node.Methods)
		}
		return true
	})
	for i := first; i < len(r.decls); i++ {
		r.decls[i].Owner = spec.Name.Name
	}
}

func (r *reader) fields(list *ast.FieldList) {
	for _, field := range list.List {
		written := r.print(field.Type)
		for _, name := range field.Names {
			r.decls = append(r.decls, r.decl(Field, name, "field "+name.Name+" "+written, field.Doc, field.Comment))
		}
		if name := typeName(field.Type); field.Names == nil && name != nil {
			r.decls = append(r.decls, r.decl(Field, name, "field "+written, field.Doc, field.Comment))
		}
	}
}

func typeName(t ast.Expr) *ast.Ident {
	switch t := t.(type) {
	case *ast.Ident:
		return t
	case *ast.SelectorExpr:
		return t.Sel
	case *ast.StarExpr:
		return typeName(t.X)
	case *ast.IndexExpr:
		return typeName(t.X)
	case *ast.IndexListExpr:
		return typeName(t.X)
	}
	return nil
}

func (r *reader) methods(list *ast.FieldList) {
	for _, method := range list.List {
		if signature, ok := method.Type.(*ast.FuncType); ok && len(method.Names) == 1 {
			r.decls = append(r.decls, r.decl(Method, method.Names[0], r.print(&ast.FuncDecl{Name: method.Names[0], Type: signature}), method.Doc, method.Comment))
		}
	}
}
