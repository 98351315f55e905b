package command

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// checkOutput keeps a slip such as "-o app.xml other.xml" from destroying what a person wrote.
func checkOutput(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".xml":
		return cliflags.Usagef("-o %s would write over a bean file", path)
	case ".properties":
		return cliflags.Usagef("-o %s would write over a property file", path)
	case ".go", ".mod":
		if isHandWritten(path) {
			return cliflags.Usagef("-o %s would write over a source file that is not generated", path)
		}
	}
	return nil
}

// isHandWritten reports whether a go.mod, or a Go file with declarations of its own, is at the path.
func isHandWritten(path string) bool {
	file, _ := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments|parser.SkipObjectResolution) // as much as parses
	if file == nil || filepath.Ext(path) == ".mod" {
		return file != nil
	}
	declares := false
	for _, declaration := range file.Decls {
		if fn, ok := declaration.(*ast.FuncDecl); ok && fn.Name.Name == "RegisterTypes" {
			return false
		}
		_, bad := declaration.(*ast.BadDecl)
		declares = declares || !bad
	}
	return declares && !ast.IsGenerated(file)
}
