package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/engine/dynamic"
)

// guest implements host.Guest, so that what only the application context needs is not exported.
type guest struct{ f *Factory }

func (g guest) Runtime() *dynamic.Runtime { return g.f.runtime }

func (g guest) Find(wanted func(reflect.Type) bool) []string { return g.f.index.Find(wanted) }

func (g guest) Fail(name, what string, err error) error {
	e := g.f.refer(name).entry
	return g.f.place(e.position(), g.f.CanonicalName(name), what, err)
}

func (g guest) Services() []string {
	var names []string
	for _, e := range g.f.definedEntries() {
		if def, _ := g.f.mergedOf(e); def != nil && def.Service != nil && !def.Abstract {
			names = append(names, e.name)
		}
	}
	return names
}

func (g guest) Direct(name string, dependents bool) []string {
	e := g.f.refer(name).entry
	if e == nil {
		return nil
	}
	return namesOf(slices.DeleteFunc(g.f.graph.Neighbours(e, dependents), (*entry).isInner))
}

func (g guest) RunArgs(name string) []any {
	kept, _ := g.f.runArgs.Load(g.f.refer(name).entry.canonical())
	values, _ := kept.([]any)
	return values
}

func (g guest) Building() bool { return g.f.builds.Inside() }
