// Package vocabulary knows the elements and attributes of bean files: which may stand where, as the
// reader tells when it is asked, and what the words in their values name.
package vocabulary

import (
	"cmp"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// uris has the namespaces that the reader knows, by their usual prefixes.
var uris = xmldoc.ConventionalPrefixes()

// Prefixes lists the usual prefixes.
func Prefixes() []string { return slices.Sorted(maps.Keys(uris)) }

// URI returns the namespace of a usual prefix, or "".
func URI(prefix string) string { return uris[prefix] }

// usual returns the usual prefix for one that is written at an element, or "?" for an unknown namespace.
func usual(e *syntax.Element, prefix string) string {
	uri, declared := e.Declared(prefix)
	if !declared && uris[prefix] != "" || uri == "" && prefix == "" || uri != "" && uris[prefix] == uri {
		return cmp.Or(prefix, "beans")
	}
	for known, knownURI := range uris {
		if uri == knownURI {
			return known
		}
	}
	return "?"
}

// Kind is an element's name with the usual prefix, whatever the file has chosen: "bean", "go:call".
// It is empty for nil.
func Kind(e *syntax.Element) string {
	if e == nil {
		return ""
	}
	prefix, local := syntax.SplitName(e.Name)
	if prefix = usual(e, prefix); prefix == "beans" {
		return local
	}
	return prefix + ":" + local
}

// AttrKind is Kind for one of an element's attributes.
func AttrKind(e *syntax.Element, name string) string {
	if prefix, local := syntax.SplitName(name); prefix != "" {
		return usual(e, prefix) + ":" + local
	}
	return name
}

// Prefix returns what stands for a usual prefix at an element, with its colon. Only an element may do
// without one, in the default namespace.
func Prefix(at *syntax.Element, prefix string, ofElement bool) string {
	if ofElement && usual(at, "") == prefix {
		return ""
	}
	for e := at; e != nil; e = e.Parent {
		for _, attr := range e.Attrs {
			if written, ok := attr.Declares(); ok && written != "" && attr.Value == uris[prefix] {
				return written + ":"
			}
		}
	}
	return prefix + ":"
}

// Declare returns the edit, if one is needed, that declares the usual prefix of a name on the root.
// The reader does without it, but Spring and XML editors do not.
func Declare(tree *syntax.Tree, at *syntax.Element, name string) []protocol.TextEdit {
	prefix, _ := syntax.SplitName(name)
	if _, declared := at.Declared(prefix); declared || uris[prefix] == "" || prefix == "xml" {
		return nil
	}
	root := tree.Root
	end, space := root.NameSpan().End, " "
	for _, attr := range root.Attrs {
		if _, ok := attr.Declares(); !ok || attr.Quote == 0 || root.Broken {
			continue
		}
		if end, space = attr.ValueSpan.End+1, " "; tree.LineOf(attr.NameSpan.Start) > tree.LineOf(root.Start) {
			space = tree.Newline() + tree.Indent(attr.NameSpan.Start)
		}
	}
	return []protocol.TextEdit{tree.Edit(text.Span{Start: end, End: end}, space+"xmlns:"+prefix+`="`+uris[prefix]+`"`)}
}

// IsBeanFile reports whether a tree's root is <beans>, and not that of another framework.
func IsBeanFile(tree *syntax.Tree) bool {
	if tree.Root == nil {
		return false
	}
	if Kind(tree.Root) != "?:beans" {
		return Kind(tree.Root) == "beans"
	}
	// A misspelt or half-typed namespace must get its diagnostic.
	prefix, _ := syntax.SplitName(tree.Root.Name)
	uri, _ := tree.Root.Declared(prefix)
	return tree.Root.Broken || text.IndexWord(uri, "springframework") >= 0
}
