package support

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// mergedDefinition caches a child definition joined to its parents.
type mergedDefinition struct {
	def      *beans.Definition
	revision uint64
}

// MergedDefinition returns the definition of a name or alias, here or in a parent factory, with its
// parent definitions merged in. The caller must not change it.
func (f *Factory) MergedDefinition(name string) (*beans.Definition, error) {
	home, ref := f.homeOf(f.refer(name))
	if home == nil || ref.entry.canonical().definition.Load() == nil {
		return nil, locate.At(beans.Position{}, "", "", f.noSuchBean(ref.name))
	}
	return home.mergedOf(ref.entry.canonical())
}

// mergedOf returns nil for an entry without a definition. It takes no lock.
func (f *Factory) mergedOf(e *entry) (*beans.Definition, error) {
	if p := e.plan.Load(); p != nil {
		return p.definition(), nil
	}
	return f.mergeEntry(e, nil)
}

// mergeEntry gets the entries whose ancestors are being merged, to find a loop among them.
func (f *Factory) mergeEntry(e *entry, descendants *definition.Lineage[*entry]) (*beans.Definition, error) {
	def := e.definition.Load()
	if def == nil || def.Parent == "" {
		return def, nil
	}
	revision := f.revision.Load()
	if cached := e.merged.Load(); cached != nil && cached.revision == revision {
		return cached.def, nil
	}
	if descendants == nil {
		descendants = new(definition.Lineage[*entry])
	}
	if err := descendants.Add(e, e.name, def); err != nil {
		return nil, err
	}
	merged, err := f.mergeDefinition(e.name, def, descendants)
	if err == nil {
		e.merged.Store(&mergedDefinition{def: merged, revision: revision})
	}
	return merged, err
}

// mergeDefinition joins a definition, which need not be registered, to its parents.
func (f *Factory) mergeDefinition(name string, def *beans.Definition, descendants *definition.Lineage[*entry]) (*beans.Definition, error) {
	if def.Parent == "" {
		return def, nil
	}
	start, ref := f, f.refer(def.Parent)
	if ref.canonicalName() == name && f.parent != nil {
		start, ref = f.parent, ref.in(f.parent) // a definition may extend the one that it hides
	}
	home, ref := start.homeOf(ref)
	if home == nil || ref.entry.canonical().definition.Load() == nil {
		return nil, wording.InDefinition(def, name, "parent", f.noSuchBean(def.Parent))
	}
	parent, err := home.mergeEntry(ref.entry.canonical(), descendants)
	if err != nil {
		return nil, err
	}
	return definition.Merge(name, parent, def)
}
