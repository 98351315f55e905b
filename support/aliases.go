package support

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// RegisterAlias makes alias another name for name, which need not exist yet. An alias hides a
// definition of the same name.
func (f *Factory) RegisterAlias(name, alias string) error {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	known := f.names.find(alias)
	if err := definition.CheckAlias(name, alias, known != nil && len(known.aliasedBy) > 0, f.targetOf); err != nil {
		return err
	}
	target, e := f.names.internLocked(name), f.names.internLocked(alias)
	switch old := e.alias.Load(); {
	case old == target:
		return nil
	case e == target:
		f.unaliasLocked(e)
		return nil
	case f.noOverriding && old != nil:
		return locate.Failure(beans.ErrBadDefinition, "%q is already an alias of %q, and overriding is forbidden", alias, old.name)
	case f.noOverriding && e.exists():
		return locate.Failure(beans.ErrBadDefinition, "the alias %q would hide the bean of that name, and overriding is forbidden", alias)
	}
	f.unaliasLocked(e)
	e.alias.Store(target)
	target.aliasedBy = append(target.aliasedBy, e)
	f.revision.Add(1)
	return nil
}

// targetOf returns what a name is an alias of, or "".
func (f *Factory) targetOf(name string) string {
	if e := f.names.find(name); e != nil {
		if target := e.alias.Load(); target != nil {
			return target.name
		}
	}
	return ""
}

// RemoveAlias removes an alias.
func (f *Factory) RemoveAlias(alias string) error {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	e := f.names.find(alias)
	if e == nil || e.alias.Load() == nil {
		return definition.NoSuchAlias(alias)
	}
	f.unaliasLocked(e)
	return nil
}

func (f *Factory) unaliasLocked(e *entry) {
	if old := e.alias.Swap(nil); old != nil {
		old.aliasedBy = slices.DeleteFunc(old.aliasedBy, func(other *entry) bool { return other == e })
		f.revision.Add(1)
	}
}

// AliasTargets maps each alias to the name that it was registered for.
func (f *Factory) AliasTargets() map[string]string {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	targets := map[string]string{}
	for _, e := range f.names.all {
		if target := e.alias.Load(); target != nil {
			targets[e.name] = target.name
		}
	}
	return targets
}

// CanonicalName returns the name that an alias leads to, and any other name as it is. It drops "&".
func (f *Factory) CanonicalName(name string) string { return f.refer(name).canonicalName() }

// Aliases lists a bean's other names, sorted. For an alias, they include the bean's own name.
func (f *Factory) Aliases(name string) []string {
	ref := f.refer(name)
	var others []string
	if f.parent != nil && !ref.entry.canonical().exists() {
		others = f.parent.Aliases(ref.canonicalName())
	}
	if ref.entry != nil {
		f.definitions.mu.Lock()
		for queue := []*entry{ref.entry.canonical()}; len(queue) > 0; queue = queue[1:] {
			others, queue = append(others, queue[0].name), append(queue, queue[0].aliasedBy...)
		}
		f.definitions.mu.Unlock()
	}
	slices.Sort(others)
	others = slices.DeleteFunc(slices.Compact(others), func(other string) bool { return other == ref.name })
	if strings.HasPrefix(name, "&") {
		for i := range others {
			others[i] = "&" + others[i]
		}
	}
	return others
}
