// Package hover describes, in Markdown, what is under the cursor.
package hover

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// At returns nil if there is nothing to say.
func At(v lookup.View, cursor int) *protocol.Hover {
	paragraphs, span := describe(v, cursor)
	if paragraphs = slices.DeleteFunc(paragraphs, func(p string) bool { return p == "" }); len(paragraphs) == 0 {
		return nil
	}
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.Join(paragraphs, "\n\n")}
	return &protocol.Hover{Contents: content, Range: new(v.Doc.Range(span))}
}

func describe(v lookup.View, cursor int) ([]string, text.Span) {
	w, ok := vocabulary.WordAt(v.Doc.Tree, cursor)
	if !ok {
		e := v.Doc.At(cursor + 1)
		if e == nil || !e.NameSpan().Touches(cursor) {
			return nil, text.Span{}
		}
		return written(v, e), e.NameSpan()
	}
	switch w.Role {
	case vocabulary.BeanName:
		if vocabulary.Kind(w.Element) != "alias" { // another definition may override this one
			return written(v, w.Element), w.Span
		}
		fallthrough
	case vocabulary.Reference:
		if b := v.Bean(w.Name); b != nil {
			return bean(v, b), w.Span
		}
		return written(v.Written(w.Name)), w.Span
	case vocabulary.Key:
		return setting(v, w.Name), w.Span
	}
	if decl := v.Source(w, cursor); decl != nil {
		return declaration(decl), w.Span
	}
	if w.Role == vocabulary.Property { // of a built-in class, which has no source
		if member := v.Step(w, cursor); member.Type != nil {
			return []string{goBlock(member.Name + " " + member.Type.String())}, w.Span
		}
	}
	return nil, w.Span
}

func declaration(decl *gosource.Decl) []string {
	return []string{goBlock(decl.Signature), prose(decl.Doc)}
}

func setting(v lookup.View, key string) []string {
	found, ok := v.Setting(key)
	if !ok {
		return []string{code(key) + " has no value"}
	}
	value := redact.Value(key, found.Value.Text)
	if found.Value.Secret || found.Entry.Literal || feedsSecret(v, key) {
		value = redact.Hidden
	}
	return []string{code(key) + " = " + code(value), "From " + source(v, found)}
}

func source(v lookup.View, found lookup.Setting) string {
	place := func(path string, line int) string {
		if short, err := filepath.Rel(v.Dir(), path); err == nil && filepath.IsLocal(short) {
			path = short
		}
		return code(strings.TrimSuffix(fmt.Sprintf("%s:%d", filepath.ToSlash(path), line), ":0"))
	}
	entry := found.Entry
	given, isGiven := v.Environment.Properties[entry.Key]
	switch {
	case entry.File != "":
		return place(entry.File, entry.Line)
	case entry.Variable:
		return "the environment variable " + code(entry.Key)
	case isGiven && given == entry.Value:
		return "the server's settings"
	default:
		return "the configurer at " + place(found.Configurer.File, found.Configurer.Line)
	}
}

// feedsSecret reports whether a key, whatever its own name, is anywhere given to a name such as "password".
func feedsSecret(v lookup.View, key string) bool {
	for _, w := range lookup.Words(v.Files, vocabulary.Key) {
		if w.Name != key {
			continue
		}
		if w.Attr != nil && redact.IsSecret(w.Attr.Name) {
			return true
		}
		owner := lookup.Owner(w.Element)
		for e := w.Element; e != nil && e != owner; e = e.Parent {
			if redact.IsSecret(e.Get("name")) || redact.IsSecret(e.Get("key")) {
				return true
			}
		}
	}
	return hasSecretValue(v, key)
}
