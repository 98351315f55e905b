package definition

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Names is what tools ask of a [Registry], or of a factory.
type Names interface {
	beans.DefinitionRegistry
	CanonicalName(name string) string
	ContainsBean(name string) bool
	MergedDefinition(name string) (*beans.Definition, error)
}

// Registry holds definitions and aliases by a factory's rules, and builds nothing. The zero value is
// empty and ready. It is not safe for concurrent use.
type Registry struct {
	// Outer, if set, is the parent factory.
	Outer Names
	// KeepOverridden moves a definition that another overrides to a name with the ending Overridden and a number.
	KeepOverridden bool

	names       []string
	definitions map[string]*beans.Definition
	aliases     map[string]string // to the name that each was registered for
	aliased     map[string]int    // how many aliases have the name as their target
	merged      map[string]*beans.Definition
}

// Overridden marks the name of a definition that [Registry.KeepOverridden] has kept.
const Overridden = "#overridden"

var _ Names = (*Registry)(nil)

// Copy returns a registry with the same aliases and the same definitions, which it shares.
func Copy(from beans.DefinitionRegistry) *Registry {
	r := new(Registry)
	for _, name := range from.DefinitionNames() {
		_ = r.RegisterDefinition(name, from.Definition(name)) // it was accepted once
	}
	for alias, name := range from.AliasTargets() {
		r.setAlias(name, alias)
	}
	return r
}

// RegisterDefinition implements beans.DefinitionRegistry.
func (r *Registry) RegisterDefinition(name string, def *beans.Definition) error {
	if err := CheckDefinition(name, def); err != nil {
		return err
	}
	if r.definitions == nil {
		r.definitions = map[string]*beans.Definition{}
	}
	if old := r.definitions[name]; old == nil {
		r.names = append(r.names, name)
	} else if r.KeepOverridden {
		spare := name + Overridden + strconv.Itoa(len(r.names))
		r.names, r.definitions[spare] = append(r.names, spare), old
	}
	r.unalias(name)
	r.definitions[name] = def
	return nil
}

// RemoveDefinition implements beans.DefinitionRegistry.
func (r *Registry) RemoveDefinition(name string) error {
	if r.definitions[name] == nil {
		return locate.At(beans.Position{}, "", "", r.noSuchBean(name))
	}
	delete(r.definitions, name)
	r.names, r.merged = slices.DeleteFunc(r.names, func(other string) bool { return other == name }), nil
	return nil
}

// Definition implements beans.DefinitionRegistry.
func (r *Registry) Definition(name string) *beans.Definition { return r.definitions[name] }

// DefinitionNames implements beans.DefinitionRegistry.
func (r *Registry) DefinitionNames() []string { return slices.Clone(r.names) }

// RegisterAlias implements beans.DefinitionRegistry. An alias hides a definition of the same name.
func (r *Registry) RegisterAlias(name, alias string) error {
	if err := CheckAlias(name, alias, r.aliased[alias] > 0, func(name string) string { return r.aliases[name] }); err != nil {
		return err
	}
	if r.unalias(alias); name != alias {
		r.setAlias(name, alias)
	}
	return nil
}

func (r *Registry) setAlias(name, alias string) {
	if r.aliases == nil {
		r.aliases, r.aliased = map[string]string{}, map[string]int{}
	}
	r.aliases[alias] = name
	r.aliased[name]++
}

// RemoveAlias implements beans.DefinitionRegistry.
func (r *Registry) RemoveAlias(alias string) error {
	if r.aliases[alias] == "" {
		return NoSuchAlias(alias)
	}
	r.unalias(alias)
	return nil
}

func (r *Registry) unalias(alias string) {
	if target := r.aliases[alias]; target != "" {
		r.aliased[target]--
		delete(r.aliases, alias)
	}
	r.merged = nil
}

// AliasTargets implements beans.DefinitionRegistry.
func (r *Registry) AliasTargets() map[string]string { return maps.Clone(r.aliases) }

// Aliases lists the aliases that lead to a name, sorted.
func (r *Registry) Aliases(name string) (aliases []string) {
	if r.aliased[name] == 0 {
		return nil
	}
	for alias := range r.aliases {
		if r.CanonicalName(alias) == name {
			aliases = append(aliases, alias)
		}
	}
	slices.Sort(aliases)
	return aliases
}

// IsNameInUse implements beans.DefinitionRegistry.
func (r *Registry) IsNameInUse(name string) bool {
	return r.definitions[name] != nil || r.aliases[name] != ""
}

// CanonicalName returns the name that an alias leads to, and any other name as it is. It drops "&".
func (r *Registry) CanonicalName(name string) string {
	name = strings.TrimLeft(name, "&")
	for r.aliases[name] != "" {
		name = r.aliases[name]
	}
	return name
}

// ContainsBean reports whether the name, without its "&", is known here or to the parent.
func (r *Registry) ContainsBean(name string) bool {
	name = r.CanonicalName(name)
	return r.definitions[name] != nil || r.Outer != nil && r.Outer.ContainsBean(name)
}

// Changed tells the registry that definitions have been changed in place.
func (r *Registry) Changed() { r.merged = nil }

// MergedDefinition returns the definition of a name or alias, here or in the parent factory, with its
// parent definitions merged in. The caller must not change it.
func (r *Registry) MergedDefinition(name string) (*beans.Definition, error) {
	switch name = r.CanonicalName(name); {
	case r.definitions[name] != nil:
		return r.merge(name, new(Lineage[string]))
	case r.Outer != nil:
		return r.Outer.MergedDefinition(name)
	default:
		return nil, locate.At(beans.Position{}, "", "", r.noSuchBean(name))
	}
}

func (r *Registry) merge(name string, descendants *Lineage[string]) (*beans.Definition, error) {
	def := r.definitions[name]
	if def.Parent == "" {
		return def, nil
	}
	if merged := r.merged[name]; merged != nil {
		return merged, nil
	}
	err := descendants.Add(name, name, def)
	var parent *beans.Definition
	switch from := r.CanonicalName(def.Parent); {
	case err != nil:
	case r.Outer != nil && (from == name || r.definitions[from] == nil): // a definition may extend the one that it hides
		parent, err = r.Outer.MergedDefinition(from)
	case r.definitions[from] == nil:
		err = locate.At(def.Pos, name, "parent", r.noSuchBean(def.Parent))
	default:
		parent, err = r.merge(from, descendants)
	}
	if err == nil {
		def, err = Merge(name, parent, def)
	}
	if err != nil {
		return nil, err
	}
	if r.merged == nil {
		r.merged = map[string]*beans.Definition{}
	}
	r.merged[name] = def
	return def, nil
}

// noSuchBean suggests nothing: that reads every name, and is for whoever reports the mistake.
func (*Registry) noSuchBean(name string) error {
	return fault.New(fault.ErrNoSuchBean, "no bean is named %q", name)
}

// Inherit joins a definition, which may be an inner bean's, to its parents. On failure it returns the
// definition as it stands.
func Inherit(names Names, name string, def *beans.Definition) (merged *beans.Definition, err error) {
	switch {
	case def.Parent == "":
		return def, nil
	case names.Definition(name) == def && names.CanonicalName(name) == name:
		merged, err = names.MergedDefinition(name)
	default:
		if merged, err = names.MergedDefinition(def.Parent); err == nil {
			merged, err = Merge(name, merged, def)
		}
	}
	if err != nil {
		return def, err
	}
	return merged, nil
}
