package builtin

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
)

// lineage follows aliases and parents among definitions as they are registered, which may still
// have placeholders and mistakes in them.
type lineage struct {
	registry beans.DefinitionRegistry
	aliases  map[string]string // fetched when first needed
}

func newLineage(registry beans.DefinitionRegistry) *lineage { return &lineage{registry: registry} }

// definition finds the definition that a name or an alias stands for, or returns nil.
func (l *lineage) definition(name string) *beans.Definition {
	name = strings.TrimLeft(name, "&")
	if def := l.registry.Definition(name); def != nil {
		return def
	}
	if l.aliases == nil {
		l.aliases = l.registry.AliasTargets()
	}
	// A registry refuses a loop of aliases.
	for target, ok := l.aliases[name]; ok; target, ok = l.aliases[name] {
		name = target
	}
	return l.registry.Definition(name)
}

// inherited returns the first text that field gives for a definition or its ancestors.
func (l *lineage) inherited(name string, field func(*beans.Definition) string) string {
	const mostGenerations = 256 // ends a loop of parents
	for range mostGenerations {
		def := l.definition(name)
		if def == nil {
			break
		}
		if text := field(def); text != "" || def.Parent == "" {
			return text
		}
		name = def.Parent
	}
	return ""
}
