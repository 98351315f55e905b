// Package builtin holds the classes that every container knows: Spring's helper classes and the
// basic Java classes, under their Java names. They are ordinary beans, written on the interfaces of
// package beans.
package builtin

import (
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/catalog"
)

const springConfig = "org.springframework.beans.factory.config."

// The names of the classes that the functions of this package look for among definitions.
const (
	sourcesConfigurerClass  = "org.springframework.context.support.PropertySourcesPlaceholderConfigurer"
	legacyConfigurerClass   = springConfig + "PropertyPlaceholderConfigurer"
	overrideConfigurerClass = springConfig + "PropertyOverrideConfigurer"
)

// classes is never changed once it is built.
var classes = sync.OnceValue(func() *catalog.Catalog {
	types := beans.NewTypeRegistry()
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
