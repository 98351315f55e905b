// Package builtin holds the classes that every container knows: Spring's helper classes and the
// basic Java classes, under their Java names. They are ordinary beans, written on the interfaces of
// package beans; the exported fields and the setters of each are its properties.
package builtin

import (
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/catalog"
)

const springConfig = "org.springframework.beans.factory.config."

// classes is never changed once it is built.
var classes = sync.OnceValue(func() *catalog.Catalog {
	types := beans.NewTypeRegistry()
	registerScalars(types)
	registerCollections(types)
	registerMath(types)
	registerSystem(types)
	registerHelpers(types)
	return (*catalog.Catalog)(types)
})

// Stack returns the catalogs in which a container looks names up: the user's, if types is not nil,
// and then the built-in classes.
func Stack(types *beans.TypeRegistry) catalog.Stack {
	if types == nil {
		return catalog.Stack{classes()}
	}
	return catalog.Stack{(*catalog.Catalog)(types), classes()}
}

// StackIn is Stack for a container that runs: System.getProperty also knows its properties.
func StackIn(types *beans.TypeRegistry, environment beans.Environment) catalog.Stack {
	stack := Stack(types)
	if len(environment.Properties) == 0 {
		return stack
	}
	system := beans.NewTypeRegistry()
	registerGetProperty(system, environment)
	return slices.Insert(stack, len(stack)-1, (*catalog.Catalog)(system))
}

func registerHelpers(types *beans.TypeRegistry) {
	register[placeholderConfigurer](types,
		append(spring("PropertyPlaceholderConfigurer"), "org.springframework.context.support.PropertySourcesPlaceholderConfigurer"),
		beans.Constructor(newPlaceholderConfigurer))
	register[scopeConfigurer](types, spring("CustomScopeConfigurer"), beans.Constructor(newScopeConfigurer))
}

func spring(names ...string) []string {
	for i, name := range names {
		names[i] = springConfig + name
	}
	return names
}

// register adds a class that goes by the given names alone.
func register[T any](types *beans.TypeRegistry, names []string, options ...beans.TypeOption) {
	for _, name := range names {
		options = append(options, beans.Named(name))
	}
	beans.Register[T](types, append(options, beans.ExactName())...)
}
