// Package builtin holds the classes that every container knows: Spring's helper classes and the
// basic Java classes, under their Java names. They are ordinary beans, written on the interfaces of
// package beans; the exported fields and the setters of each are its properties.
package builtin

import (
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// The Java names of the helper classes.
const (
	springConfig = "org.springframework.beans.factory.config."

	sourcesConfigurerClass = "org.springframework.context.support.PropertySourcesPlaceholderConfigurer"
	legacyConfigurerClass  = springConfig + "PropertyPlaceholderConfigurer"
	overrideClass          = springConfig + "PropertyOverrideConfigurer"
	scopesClass            = springConfig + "CustomScopeConfigurer"
	listClass              = springConfig + "ListFactoryBean"
	setClass               = springConfig + "SetFactoryBean"
	mapClass               = springConfig + "MapFactoryBean"
	propertiesClass        = springConfig + "PropertiesFactoryBean"
	invokerClass           = springConfig + "MethodInvokingBean"
	invokingFactoryClass   = springConfig + "MethodInvokingFactoryBean"
	fieldClass             = springConfig + "FieldRetrievingFactoryBean"
	pathClass              = springConfig + "PropertyPathFactoryBean"
	objectFactoryClass     = springConfig + "ObjectFactoryCreatingFactoryBean"
	providerClass          = springConfig + "ProviderCreatingFactoryBean"
)

// classes is never changed once it is built.
var classes = sync.OnceValue(func() *catalog.Catalog {
	types := beans.NewTypeRegistry()
	registerScalars(types)
	registerCollections(types)
	registerMath(types)
	registerSystem(types)
	registerHelpers(types)
	built := (*catalog.Catalog)(types)
	proxy.Register(built)
	for _, class := range built.Classes() {
		for _, constructor := range class.Constructors {
			_, constructor.Name = catalog.Split(class.Names[0]) // for errors, in place of a closure's name
		}
	}
	annotation.Register(built)
	return built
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
	register[placeholderConfigurer](types, []string{sourcesConfigurerClass, legacyConfigurerClass}, beans.Constructor(newPlaceholderConfigurer))
	for mode := modeNever; mode <= modeOverride; mode++ {
		beans.RegisterConst(types, legacyConfigurerClass+"."+modePrefix+modeNames[mode-modeUnset], int(mode))
	}
	register[overrideConfigurer](types, []string{overrideClass}, beans.Constructor(newOverrideConfigurer))
	register[scopeConfigurer](types, []string{scopesClass}, beans.Constructor(newScopeConfigurer))
	register[listFactory](types, []string{listClass})
	register[setFactory](types, []string{setClass})
	register[mapFactory](types, []string{mapClass})
	register[propertiesFactory](types, []string{propertiesClass})
	register[invoker](types, []string{invokerClass})
	register[invokingFactory](types, []string{invokingFactoryClass})
	register[fieldFactory](types, []string{fieldClass})
	register[pathFactory](types, []string{pathClass})
	register[providerFactory](types, []string{objectFactoryClass, providerClass})
}

// register adds a class that goes by the given names alone.
func register[T any](types *beans.TypeRegistry, names []string, options ...beans.TypeOption) {
	for _, name := range names {
		options = append(options, beans.Named(name))
	}
	beans.Register[T](types, append(options, beans.ExactName())...)
}
