package link

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
)

// txComment is a //beans:transactional comment.
type txComment struct {
	typeName, method string // method is empty for a comment on the type
	options          string // with the names in its rules qualified
	onInterface      bool
	pos              beans.Position
}

// txComments are those of one package.
type txComments struct {
	comments []txComment
	mistakes []*beans.Error
}

// readTxComments parses only the files that have one, since it sees every package of a program.
func readTxComments(importPath string, files []string, overlay map[string]string) *txComments {
	found, fset := new(txComments), token.NewFileSet()
	for _, name := range files {
		text, _ := os.ReadFile(cmp.Or(overlay[name], name)) // the compiler reports a file that is unreadable or broken
		if !bytes.Contains(text, []byte(pointcut.Transactional[len("//"):])) {
			continue
		}
		if file, _ := parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution); file != nil {
			found.addFile(fset, file, importPath)
		}
	}
	return found
}

func (c *txComments) addFile(fset *token.FileSet, file *ast.File, importPath string) {
	subjects := commentSubjects(file)
	for _, group := range file.Comments {
		for _, line := range group.List {
			options, ok := transaction.CutDirective(line.Text)
			if !ok {
				continue
			}
			comment := subjects[group]
			comment.pos = position(fset.Position(line.Pos()))
			if err := c.check(comment, options); err != nil {
				c.mistakes = append(c.mistakes, locate.At(comment.pos, "", "", transaction.InComment("", err)))
				continue
			}
			comment.options = transaction.QualifyRules(options, func(name string) string { return qualify(name, file, importPath) })
			c.comments = append(c.comments, comment)
		}
	}
}

func (c *txComments) check(comment txComment, options string) error {
	switch {
	case comment.typeName == "":
		return badComment("it must stand in the comment just above one type or one method")
	case comment.method != "" && !token.IsExported(comment.method):
		return badComment("the method %s is not exported, so no call of it passes through a proxy", comment.method)
	case comment.onInterface && !token.IsExported(comment.typeName):
		return badComment("the interface %s is not exported, so its implementations cannot be found", comment.typeName)
	case slices.ContainsFunc(c.comments, func(old txComment) bool { return old.typeName == comment.typeName && old.method == comment.method }):
		return badComment("it is given twice")
	}
	_, err := transaction.ParseOptions(options)
	return err
}

// commentSubjects returns the types and the methods of a file, by the comments above them.
func commentSubjects(file *ast.File) map[*ast.CommentGroup]txComment {
	subjects := map[*ast.CommentGroup]txComment{}
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv.NumFields() == 1 {
			subjects[fn.Doc] = txComment{typeName: receiverName(fn.Recv.List[0].Type), method: fn.Name.Name}
		}
	}
	for doc, spec := range typesByComment(file) {
		face, isInterface := spec.Type.(*ast.InterfaceType)
		if spec.Assign.IsValid() {
			continue
		}
		subjects[doc] = txComment{typeName: spec.Name.Name, onInterface: isInterface}
		for i := 0; isInterface && i < len(face.Methods.List); i++ {
			if method := face.Methods.List[i]; len(method.Names) == 1 {
				subjects[method.Doc] = txComment{typeName: spec.Name.Name, method: method.Names[0].Name, onInterface: true}
			}
		}
	}
	return subjects
}

// receiverName returns the first identifier, which in "*T[K]" is T.
func receiverName(receiver ast.Expr) string {
	for node := range ast.Preorder(receiver) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// qualify reads a name as the file's code would. One that means nothing there stays as it is.
func qualify(name string, file *ast.File, importPath string) string {
	qualifier, short, qualified := strings.Cut(name, ".")
	if !qualified {
		return importPath + "." + name
	}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		local := path.Base(imported)
		if version, ok := strings.CutPrefix(local, "v"); ok && strings.Trim(version, "0123456789") == "" {
			local = path.Base(path.Dir(imported))
		}
		if spec.Name != nil {
			local = spec.Name.Name
		}
		if local == qualifier && token.IsIdentifier(short) {
			return imported + "." + short
		}
	}
	return name
}
