package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// guest implements host.Guest, so that what only the application context needs is not exported.
type guest struct{ f *Factory }

func (g guest) Runtime() *dynamic.Runtime { return g.f.runtime }

func (g guest) Find(wanted func(reflect.Type) bool) []string { return g.f.find(wanted) }

func (g guest) Observe(step beans.Step) { g.f.report(step) }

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

func (g guest) UnknownScopes() (warnings []*beans.Error) {
	for _, e := range g.f.definedEntries() {
		def := e.definition.Load()
		if def == nil || isSingleton(def) || def.Scope == beans.ScopePrototype {
			continue
		}
		if _, err := g.f.scopeNamed(def.Scope); err != nil {
			warnings = append(warnings, wording.InDefinition(def, e.name, "", err))
		}
	}
	return warnings
}

func (g guest) Direct(name string, dependents bool) []string {
	e := g.f.refer(name).entry
	if e == nil {
		return nil
	}
	g.f.mu.Lock()
	defer g.f.mu.Unlock()
	return namesOf(slices.DeleteFunc(e.neighboursLocked(dependents), (*entry).isInnerLocked))
}

func (g guest) RunArgs(name string) []any {
	e := g.f.refer(name).entry.canonical()
	g.f.mu.Lock()
	defer g.f.mu.Unlock()
	return e.rareLocked().runArgs
}

func (g guest) Building() bool {
	id := goid.Current()
	g.f.mu.Lock()
	defer g.f.mu.Unlock()
	return g.f.singletons.owners[id] != nil
}
