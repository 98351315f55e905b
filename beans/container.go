package beans

import (
	"context"
	"io/fs"
	"reflect"
)

// The interfaces of this file are implemented by beanrun's own containers, and later releases may
// add methods to them. To fake one, embed it.

// Container hands out beans. It is safe for concurrent use. Most callers use [Get] and [GetByType].
type Container interface {
	// GetBean returns the bean with that name or alias, building it if need be. For a FactoryBean
	// it returns the product; "&name" returns the FactoryBean itself.
	GetBean(name string) (any, error)
	// GetBeanWith is GetBean with arguments that replace the definition's, should the bean be built.
	GetBeanWith(name string, args ...any) (any, error)
	// GetBeanByType returns the only bean of a type, or the primary one.
	GetBeanByType(t reflect.Type) (any, error)
	// ConvertBean converts the bean of that name to a type that it does not have, by the rules for
	// property values. It fails with [ErrWrongType].
	ConvertBean(name string, bean any, t reflect.Type) (any, error)
}

// Factory is a [Container] that also answers questions about its beans.
type Factory interface {
	Container
	// In returns a view whose lookups run under ctx: it carries their deadline and request scope,
	// and reaches the constructors and init methods that they call.
	In(ctx context.Context) Container
	// ContainsBean reports whether the name is known here or to a parent.
	ContainsBean(name string) bool
	// BeanType returns the type that GetBean would return, or nil if only building the bean would
	// tell. It builds nothing except a FactoryBean, to ask it.
	BeanType(name string) (reflect.Type, error)
	// BeanNames lists the beans of a type in definition order, leaving out the parent's.
	BeanNames(t reflect.Type) ([]string, error)
	// Aliases lists a bean's other names, sorted.
	Aliases(name string) []string
}

// DefinitionRegistry holds definitions by name, in the order of their first registration.
type DefinitionRegistry interface {
	// RegisterDefinition adds a definition. Registering a name anew destroys its singleton and
	// resets its children, or fails if overriding is forbidden.
	RegisterDefinition(name string, definition *Definition) error
	// RemoveDefinition removes a definition and destroys its singleton.
	RemoveDefinition(name string) error
	// Definition returns the definition as it was registered under that name, which is not an
	// alias, or nil.
	Definition(name string) *Definition
	// DefinitionNames lists the names of the definitions.
	DefinitionNames() []string
	// RegisterAlias makes alias another name for name, which need not exist yet.
	RegisterAlias(name, alias string) error
	// RemoveAlias removes an alias.
	RemoveAlias(alias string) error
	// AliasTargets maps each alias to the name that it was registered for.
	AliasTargets() map[string]string
	// IsNameInUse reports whether a definition, an alias or a registered singleton has the name.
	IsNameInUse(name string) bool
}

// ConfigurableFactory is a factory as its post-processors see it.
type ConfigurableFactory interface {
	Factory
	DefinitionRegistry
	// RegisterSingleton adds a ready-made bean. It is neither initialised nor destroyed.
	RegisterSingleton(name string, bean any) error
	// RegisterScope adds a scope, or replaces the request scope.
	RegisterScope(name string, scope Scope) error
	// AddPostProcessor adds a bean post-processor, to run after those that are there.
	AddPostProcessor(processor any) error
	// AddPlaceholderResolver adds a step to ResolvePlaceholders.
	AddPlaceholderResolver(resolve func(Text) (Text, error))
	// ResolvePlaceholders replaces the ${...} in text from outside the definitions, such as struct
	// tags. Without any resolver it uses the environment.
	ResolvePlaceholders(text Text) (Text, error)
	// Types returns the registry in which classes are looked up.
	Types() *TypeRegistry
	// Environment returns the profiles and properties.
	Environment() Environment
	// Classpath returns the roots in which "classpath:" locations are looked up.
	Classpath() []fs.FS
}

// Get returns the bean with that name as a T. A pointer is dereferenced if T is what it points to,
// and a nil product is the zero T.
func Get[T any](c Container, name string) (T, error) {
	bean, err := c.GetBean(name)
	if typed, ok := bean.(T); ok {
		return typed, nil
	}
	return convertBean[T](c, name, bean, err)
}

// GetByType returns the only bean that is a T, or the primary one.
func GetByType[T any](c Container) (T, error) {
	bean, err := c.GetBeanByType(reflect.TypeFor[T]())
	if typed, ok := bean.(T); ok {
		return typed, nil
	}
	return convertBean[T](c, "", bean, err)
}

func convertBean[T any](c Container, name string, bean any, err error) (T, error) {
	if err == nil && bean != nil {
		bean, err = c.ConvertBean(name, bean, reflect.TypeFor[T]())
	}
	typed, _ := bean.(T)
	return typed, err
}
