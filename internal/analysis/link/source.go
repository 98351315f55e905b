package link

import (
	"cmp"
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// source is a package as far as its text tells. Reading it needs no compiler, so a package that no
// file names costs little and may even be broken.
type source struct {
	ImportPath, Name, Dir string
	GoFiles, CgoFiles     []string

	overlay map[string]string // as the go command has it
	parsed  *declarations
}

// declarations are what a package declares.
type declarations struct {
	types    []string
	values   []string        // variables and constants
	marks    map[string]mark // by the type's name
	mistakes []*beans.Error  // in //beans: comments
	garbled  bool            // a syntax error may hide more types
}

// mark is a //beans:component comment.
type mark struct {
	options beans.ComponentOptions
	pos     beans.Position
}

// listAnew returns the packages that the patterns match, without their dependencies.
func (w *workspace) listAnew(ctx context.Context, patterns ...string) ([]*source, error) {
	args := []string{"list", "-e", "-find", "-json=ImportPath,Name,Dir,GoFiles,CgoFiles", "--"}
	found, err := goJSON[*source](ctx, w.tool, append(args, patterns...)...)
	for _, s := range found {
		s.overlay = w.tool.overlay
	}
	return found, err
}

func (s *source) isEmpty() bool { return len(s.GoFiles)+len(s.CgoFiles) == 0 }

func (s *source) declares(typeName string) bool { return slices.Contains(s.declared().types, typeName) }

func (s *source) declared() *declarations {
	if s.parsed != nil {
		return s.parsed
	}
	s.parsed = &declarations{marks: map[string]mark{}}
	fset := token.NewFileSet()
	for _, name := range slices.Concat(s.GoFiles, s.CgoFiles) {
		path := filepath.Join(s.Dir, name)
		file, err := parser.ParseFile(fset, cmp.Or(s.overlay[path], path), nil, parser.ParseComments|parser.SkipObjectResolution)
		s.parsed.garbled = s.parsed.garbled || err != nil
		if file != nil {
			s.parsed.addFile(fset, file)
		}
	}
	return s.parsed
}

func (d *declarations) addFile(fset *token.FileSet, file *ast.File) {
	for _, decl := range file.Decls {
		general, ok := decl.(*ast.GenDecl)
		for i := 0; ok && i < len(general.Specs); i++ {
			switch spec := general.Specs[i].(type) {
			case *ast.TypeSpec:
				d.types = append(d.types, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					d.values = append(d.values, name.Name)
				}
			}
		}
	}
	documents := map[*ast.CommentGroup]*ast.TypeSpec{}
	maps.Insert(documents, typesByComment(file))
	for _, group := range file.Comments {
		for _, comment := range group.List {
			d.addMark(comment.Text, documents[group], position(fset.Position(comment.Pos())))
		}
	}
}

// typesByComment yields each type with each comment, which may be nil, that can be its own.
func typesByComment(file *ast.File) iter.Seq2[*ast.CommentGroup, *ast.TypeSpec] {
	return func(yield func(*ast.CommentGroup, *ast.TypeSpec) bool) {
		for _, decl := range file.Decls {
			general, ok := decl.(*ast.GenDecl)
			for i := 0; ok && general.Tok == token.TYPE && i < len(general.Specs); i++ {
				spec := general.Specs[i].(*ast.TypeSpec)
				if !yield(spec.Doc, spec) || len(general.Specs) == 1 && !yield(general.Doc, spec) {
					return
				}
			}
		}
	}
}

func (d *declarations) addMark(comment string, on *ast.TypeSpec, pos beans.Position) {
	c, err := annotation.ParseComponent(comment)
	switch {
	case err != nil:
		d.mistakes = append(d.mistakes, locate.At(pos, "", "", err))
	case c == nil:
	case on == nil:
		d.mistakes = append(d.mistakes, &beans.Error{Pos: pos, Message: "//beans:component must stand in the comment just above one type"})
	default:
		d.marks[on.Name.Name] = mark{beans.ComponentOptions{Name: c.Name, Scope: c.Scope, Profile: c.Profile, Lazy: c.Lazy, Primary: c.Primary}, pos}
	}
}

// position shortens the path of a file below the working directory, as the compiler does.
func position(p token.Position) beans.Position {
	if dir, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(dir, p.Filename); err == nil && filepath.IsLocal(short) {
			p.Filename = short
		}
	}
	return beans.Position{File: p.Filename, Line: p.Line, Column: p.Column}
}
