package navigate

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/expr"
)

// use is a name of a bean in a file.
type use struct {
	vocabulary.Word
	doc *workspace.Document
}

func (u use) String() string {
	return fmt.Sprintf("%s:%d", filepath.Base(u.doc.Path), u.doc.LineOf(u.Start)+1)
}

// BeanAt returns the name of a bean that the cursor touches.
func BeanAt(doc *workspace.Document, cursor int) (vocabulary.Word, bool) {
	w, ok := vocabulary.WordAt(doc.Tree, cursor)
	return w, ok && (w.Role == vocabulary.BeanName || w.Role == vocabulary.Reference)
}

// uses lists all the names in every application that can see a bean, in every profile. Applications
// that share a file with the name must agree on it, so each such file draws in those that have it.
func uses(v lookup.View, name string) []use {
	sharing := []string{v.Doc.Path}
	for {
		var all []use
		before := len(sharing)
		for doc, w := range lookup.Words(v.Sharing(sharing...), vocabulary.BeanName, vocabulary.Reference, vocabulary.KeyOrReference) {
			if all = append(all, use{w, doc}); w.Name == name && !slices.Contains(sharing, doc.Path) {
				sharing = append(sharing, doc.Path)
			}
		}
		if len(sharing) == before {
			return all
		}
	}
}

// References returns the uses of the bean at the cursor, by any of its names.
func References(v lookup.View, cursor int, withDeclarations bool) (all []protocol.Location) {
	w, ok := BeanAt(v.Doc, cursor)
	if !ok {
		return nil
	}
	bean := v.Registry.CanonicalName(w.Name)
	for _, u := range uses(v, w.Name) {
		if v.Registry.CanonicalName(u.Name) == bean && (u.Role == vocabulary.Reference || u.Role == vocabulary.BeanName && withDeclarations) {
			all = append(all, u.doc.Location(u.Span))
		}
	}
	return all
}

// Rename changes the name at the cursor, and leaves the bean's other names. It refuses where the
// files would then mean something else.
func Rename(v lookup.View, cursor int, to string) (*protocol.WorkspaceEdit, error) {
	w, ok := BeanAt(v.Doc, cursor)
	if !ok {
		return nil, errors.New("only a bean that others can refer to can be renamed")
	}
	all := uses(v, w.Name)
	if err := errors.Join(checkName(v, all, w.Name, to), checkWritten(all, w.Name)); err != nil {
		return nil, err
	}
	if err := (renaming{v, all, w.Name, to}).checkImplied(); err != nil {
		return nil, err
	}
	edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{}}
	for _, u := range all {
		if u.Name == w.Name {
			edit.Changes[u.doc.URI()] = append(edit.Changes[u.doc.URI()], u.doc.Edit(u.Span, u.spell(to)))
		}
	}
	return edit, nil
}

// spell puts a name in quotes where an expression would not take it for one.
func (u use) spell(name string) string {
	if !u.Bare || isIdentifier(name) {
		return name
	}
	quote := "'"
	if u.Attr != nil && u.Attr.Quote == '\'' {
		quote = `"`
	}
	if before := u.doc.Text[:u.Start]; strings.HasSuffix(before, "@") || strings.HasSuffix(strings.TrimSuffix(before, "amp;"), "&") {
		return quote + name + quote
	}
	return "@" + quote + name + quote
}

func isIdentifier(name string) bool {
	template, err := expr.Parse("#{" + name + "}")
	return err == nil && slices.Equal(template.Beans(), []string{name})
}

func checkName(v lookup.View, all []use, from, to string) error {
	switch {
	case to == "" || strings.ContainsAny(to, ",;{}()*") || strings.ContainsFunc(to, func(r rune) bool { return r <= ' ' }) || syntax.Escape(to) != to:
		return fmt.Errorf("%q cannot be a name: it must be one word, without quotes, brackets or any of , ; * & <", to)
	case to == from:
		return nil
	case v.Registry.IsNameInUse(to), slices.ContainsFunc(all, func(u use) bool { return u.Role == vocabulary.BeanName && u.Name == to }):
		return fmt.Errorf("the name %q is in use", to)
	}
	for _, u := range all {
		if u.Name == from && strings.Contains(to, ".") && vocabulary.Kind(u.Element) == "util:property-path" && u.Role == vocabulary.Reference {
			return fmt.Errorf("the path at %s would end the name %q at its dot", u, to)
		}
	}
	return nil
}

func checkWritten(all []use, name string) error {
	given := false
	for _, u := range all {
		if u.Name == name && u.Role == vocabulary.KeyOrReference {
			return fmt.Errorf("[%s] at %s may be a map's key or the bean: write ['%s'] or [@%s] first", name, u, name, name)
		}
		given = given || u.Name == name && u.Role == vocabulary.BeanName
	}
	if !given {
		return fmt.Errorf("no bean file gives the name %q, so it cannot be changed here", name)
	}
	return nil
}
