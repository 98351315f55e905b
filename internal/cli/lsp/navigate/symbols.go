package navigate

import (
	"cmp"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

// nameIn returns where an element names its bean, or else has its own name.
func nameIn(tree *syntax.Tree, e *syntax.Element) text.Span {
	if name, ok := firstName(tree, e); ok {
		return name.Span
	}
	return e.NameSpan()
}

// Symbols returns a file's beans and aliases, with inner beans under their holders and profiles around theirs.
func Symbols(doc *workspace.Document) []protocol.DocumentSymbol { return symbolsIn(doc.Tree, doc.Root) }

func symbolsIn(tree *syntax.Tree, parent *syntax.Element) []protocol.DocumentSymbol {
	all := []protocol.DocumentSymbol{}
	for _, e := range parent.Children {
		symbol := protocol.DocumentSymbol{Kind: protocol.SymbolKindObject, Children: symbolsIn(tree, e)}
		name, named := firstName(tree, e)
		switch kind := vocabulary.Kind(e); {
		case kind == "beans" && e.Get("profile") != "":
			symbol.Name, symbol.Kind = "profile "+e.Get("profile"), protocol.SymbolKindNamespace
		case kind == "alias" && named:
			symbol.Name, symbol.Detail = name.Name, new("alias of "+e.Get("name"))
		case kind == "bean" || named:
			symbol.Name = cmp.Or(name.Name, e.Get("id"), e.Get("class"), e.Get("parent"), "(no name)")
			symbol.Detail = new(cmp.Or(e.Get("class"), e.Name))
		default:
			all = append(all, symbol.Children...)
			continue
		}
		symbol.Range, symbol.SelectionRange = tree.Range(e.Span), tree.Range(nameIn(tree, e))
		all = append(all, symbol)
	}
	return all
}

// Names returns the names and aliases in some files that have the letters of a query, in order.
// Those that have it in one piece come first.
func Names(files []*workspace.Document, query string) []protocol.SymbolInformation {
	whole, scattered := []protocol.SymbolInformation{}, []protocol.SymbolInformation{}
	for _, doc := range files {
		for _, e := range doc.Elements {
			for _, w := range vocabulary.Words(doc.Tree, e) {
				if w.Role != vocabulary.BeanName || !text.Matches(w.Name, query) {
					continue
				}
				symbol := protocol.SymbolInformation{Location: doc.Location(w.Span)}
				symbol.Name, symbol.Kind, symbol.ContainerName = w.Name, protocol.SymbolKindObject, new(filepath.Base(doc.Path))
				if strings.Contains(strings.ToLower(w.Name), strings.ToLower(query)) {
					whole = append(whole, symbol)
				} else {
					scattered = append(scattered, symbol)
				}
			}
		}
	}
	return append(whole, scattered...)
}
