// Package navigate has the features that lead from one place to others: definition, references,
// rename and symbols.
package navigate

import (
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
)

// Definition returns the places of what is named at the cursor.
func Definition(v lookup.View, cursor int) []protocol.Location {
	w, ok := vocabulary.WordAt(v.Doc.Tree, cursor)
	if !ok {
		return nil
	}
	switch w.Role {
	case vocabulary.Reference, vocabulary.KeyOrReference, vocabulary.BeanName:
		return bean(v, w)
	case vocabulary.File:
		return files(v, w)
	case vocabulary.Key:
		return key(v, w.Name)
	}
	if decl := v.Source(w, cursor); decl != nil {
		return []protocol.Location{decl.File.Location(decl.Span)}
	}
	return nil
}

// bean leads to the definition in force, also through an alias. A name that no active profile
// defines leads to each place that gives it.
func bean(v lookup.View, w vocabulary.Word) (all []protocol.Location) {
	name := v.Registry.CanonicalName(w.Name)
	if def := v.Registry.Definition(name); def != nil {
		if b := v.Bean(name); b != nil && !isWritten(v, name) {
			if decl := v.TypeSource(b.Type); decl != nil {
				return []protocol.Location{decl.File.Location(decl.Span)}
			}
		}
		if doc := v.Document(def.Pos.File); doc.IsBeanFile() {
			if e := doc.StartingAt(doc.Locate(def.Pos)); e != nil {
				return []protocol.Location{doc.Location(nameIn(doc.Tree, e))}
			}
		}
	}
	for doc, given := range lookup.Words(v.Files, vocabulary.BeanName) {
		if given.Name == w.Name {
			all = append(all, doc.Location(given.Span))
		}
	}
	return all
}

// isWritten tells a bean with an element of its own from a scanned component.
func isWritten(v lookup.View, name string) bool {
	pos := v.Registry.Definition(name).Pos
	doc := v.Document(pos.File)
	return doc.IsBeanFile() && vocabulary.Kind(doc.StartingAt(doc.Locate(pos))) != "context:component-scan"
}

func files(v lookup.View, w vocabulary.Word) (all []protocol.Location) {
	importer := ""
	if vocabulary.Kind(w.Element) == "import" {
		importer = v.Doc.Path
	}
	for _, path := range v.Resolve(w.Name, importer) {
		all = append(all, protocol.Location{URI: uri.File(path)})
	}
	return all
}

func key(v lookup.View, name string) []protocol.Location {
	setting, ok := v.Setting(name)
	if !ok {
		return nil
	}
	entry := setting.Entry
	if doc := v.Document(entry.File); doc != nil {
		if entry.Line == 0 { // a mount has a file for each key
			return []protocol.Location{{URI: doc.URI()}}
		}
		span := doc.Find(entry.Line-1, entry.Key)
		if doc.Slice(span) != entry.Key { // a nested format has only its last part there
			span = doc.Find(entry.Line-1, strings.TrimPrefix(filepath.Ext(entry.Key), "."))
		}
		return []protocol.Location{doc.Location(span)}
	}
	for _, doc := range v.Files {
		for _, e := range doc.Elements {
			if !entry.Variable && vocabulary.Kind(e) == "prop" && e.Get("key") == name {
				return []protocol.Location{doc.Location(e.Attr("key").ValueSpan)}
			}
		}
	}
	return nil
}

// firstName returns the word that gives an element's bean its own name.
func firstName(tree *syntax.Tree, e *syntax.Element) (name vocabulary.Word, ok bool) {
	for _, w := range vocabulary.Words(tree, e) {
		if w.Role == vocabulary.BeanName && (!ok || w.Attr.Name == "id") {
			name, ok = w, true
		}
	}
	return name, ok
}
