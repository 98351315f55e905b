package link

import (
	"cmp"
	"go/types"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// plan is what to register. It is chosen once, and both the generated code and the checker's
// catalog are made from it, so that they cannot disagree.
type plan struct {
	packages map[string]*plannedPackage // by import path
	problems Problems
}

// plannedPackage is imported only for its side effects if it has no classes and no members.
type plannedPackage struct {
	path, name string
	classes    map[string]*plannedClass // by the type's name
	members    map[string]plannedMember // by qualified name
	whole      bool                     // all that it exports has been added
}

type plannedClass struct {
	object       *types.TypeName
	names        []string // beside the one that reflect gives it
	exact        bool
	constructors []plannedConstructor
	component    *beans.ComponentOptions
}

type plannedConstructor struct {
	fn       *types.Func
	fallback bool
}

// plannedMember is a function, a constant or a variable.
type plannedMember struct {
	owner  string
	object types.Object
	typ    types.Type // for an untyped constant, the type that holds it
}

func (p *plan) add(pkg *loaded) *plannedPackage {
	if p.packages[pkg.ID] == nil {
		p.packages[pkg.ID] = &plannedPackage{
			path: pkg.ID, name: pkg.Name, classes: map[string]*plannedClass{}, members: map[string]plannedMember{},
		}
	}
	return p.packages[pkg.ID]
}

func (c *plannedClass) addName(name string) {
	if at, found := slices.BinarySearch(c.names, name); !found {
		c.names = slices.Insert(c.names, at, name)
	}
}

// classType is the type that beans.Register makes a class of, which looks through one pointer.
func (c *plannedClass) classType() types.Type {
	t := types.Unalias(c.object.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// settleAliases leaves each type with the constructors of one of its names, its own if it has any
// under that. Otherwise the last registration would win, and their order would matter.
func (p *plan) settleAliases() {
	var built, aliases []*plannedClass
	for _, pkg := range sortedValues(p.packages) {
		for _, class := range sortedValues(pkg.classes) {
			if class.object.IsAlias() {
				aliases = append(aliases, class)
			} else if len(class.constructors) > 0 {
				built = append(built, class)
			}
		}
	}
	for _, alias := range aliases {
		if slices.ContainsFunc(built, func(c *plannedClass) bool { return types.Identical(c.classType(), alias.classType()) }) {
			alias.constructors = nil
		} else if len(alias.constructors) > 0 {
			built = append(built, alias)
		}
	}
}

func sortedValues[K cmp.Ordered, V any](m map[K]V) []V {
	values := make([]V, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}
