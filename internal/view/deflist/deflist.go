// Package deflist prints definitions as they were read: parents are not merged, placeholders are not
// resolved, and nothing is masked.
package deflist

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// Registry is the part of a [beans.DefinitionRegistry] that a listing needs.
type Registry interface {
	DefinitionNames() []string
	Definition(name string) *beans.Definition
	AliasTargets() map[string]string
}

// entry is a top-level definition with its names.
type entry struct {
	name    string
	aliases []string
	def     *beans.Definition
}

func entries(registry Registry) []entry {
	direct := map[string][]string{}
	for alias, name := range registry.AliasTargets() {
		direct[name] = append(direct[name], alias)
	}
	var all []entry
	for _, name := range registry.DefinitionNames() {
		aliases := slices.Clone(direct[name])
		for i := 0; i < len(aliases); i++ { // a registry allows no loop of aliases
			aliases = append(aliases, direct[aliases[i]]...)
		}
		slices.Sort(aliases)
		all = append(all, entry{name: name, aliases: aliases, def: registry.Definition(name)})
	}
	return all
}
