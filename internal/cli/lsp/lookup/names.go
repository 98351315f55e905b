package lookup

import (
	"iter"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Words yields the words of some roles in some files, in order.
func Words(files []*workspace.Document, roles ...vocabulary.Role) iter.Seq2[*workspace.Document, vocabulary.Word] {
	return func(yield func(*workspace.Document, vocabulary.Word) bool) {
		for _, doc := range files {
			for _, e := range doc.Elements {
				for _, w := range vocabulary.Words(doc.Tree, e) {
					if slices.Contains(roles, w.Role) && !yield(doc, w) {
						return
					}
				}
			}
		}
	}
}

// Setting is what a placeholder's key stands for.
type Setting struct {
	Entry keyval.Entry
	// Configurer is the place of the one that has the key. It is zero if there is none at all.
	Configurer beans.Position
	Value      expand.Result // with its own placeholders replaced, as far as they have values
}

// Setting asks the placeholder configurers in their order or, without any, the environment.
func (v View) Setting(key string) (Setting, bool) {
	configured := false
	for _, c := range v.Configurers {
		if c.Overrides {
			continue
		}
		configured = true
		if setting, ok := find(expand.Resolver(c.Resolver), key); ok {
			setting.Configurer = c.Pos
			return setting, true
		}
	}
	if configured {
		return Setting{}, false
	}
	return find(expand.Environment(v.Environment.Properties).Resolver(), key)
}

func find(resolver expand.Resolver, key string) (Setting, bool) {
	if resolver.Find == nil {
		return Setting{}, false
	}
	entry, ok := resolver.Find(key)
	resolver.IgnoreUnresolvable = true
	value, _, _ := resolver.Value(key) // a loop is among the diagnostics
	return Setting{Entry: entry, Value: value}, ok
}
