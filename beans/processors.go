package beans

import (
	"context"
	"reflect"
)

// RegistryPostProcessor is a bean that adds or removes definitions. It runs before every
// [FactoryPostProcessor].
type RegistryPostProcessor interface {
	PostProcessRegistry(ctx context.Context, registry DefinitionRegistry) error
}

// FactoryPostProcessor is a bean that changes definitions before ordinary beans are built.
type FactoryPostProcessor interface {
	PostProcessFactory(ctx context.Context, factory ConfigurableFactory) error
}

// A bean post-processor is a bean with one or more of the hooks below, which stand in the order in
// which a bean meets them. Under parallel start and for lazy beans, hooks are called concurrently.

// BeforeInstantiationProcessor may supply a stand-in for a bean. A stand-in meets no other step
// than [AfterInitProcessor], and is never destroyed. Nil lets the bean be built as usual.
type BeforeInstantiationProcessor interface {
	PostProcessBeforeInstantiation(ctx context.Context, t reflect.Type, name string) (any, error)
}

// MergedDefinitionProcessor sees, and may change, a copy of the definition with its parents merged
// in. It is called once for each definition, when the first instance exists.
type MergedDefinitionProcessor interface {
	PostProcessMergedDefinition(ctx context.Context, merged *Definition, t reflect.Type, name string) error
}

// EarlyReferenceProcessor may replace what a cycle gets of a singleton that is not finished. If it
// does, it must return the bean unchanged from PostProcessAfterInit.
type EarlyReferenceProcessor interface {
	EarlyBeanReference(ctx context.Context, bean any, name string) (any, error)
}

// AfterInstantiationProcessor sees a new instance. False leaves its properties unset.
type AfterInstantiationProcessor interface {
	PostProcessAfterInstantiation(ctx context.Context, bean any, name string) (populate bool, err error)
}

// PropertiesProcessor returns the properties to set. It may change the slice that it is given.
type PropertiesProcessor interface {
	PostProcessProperties(ctx context.Context, properties []Property, bean any, name string) ([]Property, error)
}

// BeforeInitProcessor returns the bean, or another in its place, before the init callbacks. Nil
// keeps the bean and skips the remaining post-processors.
type BeforeInitProcessor interface {
	PostProcessBeforeInit(ctx context.Context, bean any, name string) (any, error)
}

// AfterInitProcessor is like [BeforeInitProcessor], after the init callbacks. It also sees the
// products of FactoryBeans.
type AfterInitProcessor interface {
	PostProcessAfterInit(ctx context.Context, bean any, name string) (any, error)
}

// DestructionProcessor is called before a bean's own destroy callbacks.
type DestructionProcessor interface {
	// RequiresDestruction reports whether the processor wants to be called for this bean.
	RequiresDestruction(bean any) bool
	PostProcessBeforeDestruction(ctx context.Context, bean any, name string) error
}
