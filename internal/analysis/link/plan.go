package link

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// plan is what to register. It is chosen once, and both the generated code and the checker's
// catalog are made from it, so that they cannot disagree.
type plan struct {
	packages map[string]*plannedPackage // by import path
	classes  map[string]*plannedClass   // those of all packages, by their spelling
	comments []txComment                // with qualified names of types
	problems Problems
	linked   map[string]bool // the loaded packages, and all that they import
	files    *token.FileSet  // of the load that the packages come from
}

// plannedPackage is imported only for its side effects if it has no classes and no members. What is
// spelt with several packages is planned with the most internal one, and with none under the path "".
type plannedPackage struct {
	path    string
	classes map[string]*plannedClass // by their spelling
	members map[string]plannedMember // by qualified name
	proxies []types.Type             // the types that get one
	whole   bool                     // all that it exports has been added
}

type plannedClass struct {
	typ              types.Type // as the generated code spells it
	names            []string   // beside the one that reflect gives it
	exact            bool
	ownsConstructors bool     // it is an alias, and has other constructors than its type
	apart            bool     // see beans.Alias
	madeBy           []string // see beans.MadeBy
	constructors     []plannedConstructor
	component        *beans.ComponentOptions
}

type plannedConstructor struct {
	plannedFunc
	fallback bool
}

// plannedMember is a function, a constant or a variable.
type plannedMember struct {
	owner  string
	name   string // with the type arguments that the file gives
	object types.Object
	args   []types.Type // of a generic function
	typ    types.Type   // for an untyped constant, the type that holds it
}

func (p *plan) add(path string) *plannedPackage {
	if p.packages[path] == nil {
		p.packages[path] = &plannedPackage{path: path, classes: map[string]*plannedClass{}, members: map[string]plannedMember{}}
	}
	return p.packages[path]
}

func (c *plannedClass) addName(name string) {
	if at, found := slices.BinarySearch(c.names, name); !found {
		c.names = slices.Insert(c.names, at, name)
	}
}

// classType is the type that beans.Register makes a class of, which looks through one pointer.
func (c *plannedClass) classType() types.Type {
	t := types.Unalias(c.typ)
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// settleAliases sets apart each alias whose own constructors would compete with others of its type.
// Otherwise the last registration would win, and their order would matter.
func (p *plan) settleAliases() {
	var built, aliases []*plannedClass
	for _, class := range sortedValues(p.classes) {
		if class.ownsConstructors {
			aliases = append(aliases, class)
		} else if len(class.constructors) > 0 {
			built = append(built, class)
		}
	}
	for _, alias := range aliases {
		alias.apart = slices.ContainsFunc(built, func(c *plannedClass) bool { return types.Identical(c.classType(), alias.classType()) })
		built = append(built, alias)
	}
}

func sortedValues[K cmp.Ordered, V any](m map[K]V) []V {
	values := make([]V, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}
