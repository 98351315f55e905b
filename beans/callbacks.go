package beans

import (
	"context"
	"reflect"
)

// NameAware is a bean that is told its name, after its properties are set.
type NameAware interface {
	SetBeanName(name string)
}

// TypeRegistryAware is a bean that is given the registry of its factory.
type TypeRegistryAware interface {
	SetTypeRegistry(types *TypeRegistry)
}

// FactoryAware is a bean that is given its factory, which is also a [ConfigurableFactory].
type FactoryAware interface {
	SetBeanFactory(factory Factory)
}

// Initializer is a bean that prepares itself once it is populated, before its init method.
//
// Like an init method, this method and those of [SingletonsReady], [Disposer], [Lifecycle] and
// [HealthChecker] are also called when they leave out the context, the error or both.
type Initializer interface {
	AfterPropertiesSet(ctx context.Context) error
}

// SingletonsReady is a singleton that is called when every eager singleton has been built.
type SingletonsReady interface {
	AfterSingletonsInstantiated(ctx context.Context) error
}

// Disposer is a bean that releases what it holds when it is destroyed, before its destroy method.
// A bean that is no Disposer and names no destroy method is closed if it is an [io.Closer].
type Disposer interface {
	DestroyBean(ctx context.Context) error
}

// Lifecycle is a singleton that runs between the end of a refresh and the start of closing.
// StartBean must not block, and its context is for starting only.
type Lifecycle interface {
	StartBean(ctx context.Context) error
	StopBean(ctx context.Context) error
}

// Phased is a lifecycle bean with a phase other than 0. Low phases start first and stop last.
type Phased interface {
	BeanPhase() int
}

// HealthChecker is a singleton that can tell whether it works.
type HealthChecker interface {
	CheckHealth(ctx context.Context) error
}

// Listener is a bean that is told of each event that its context, or a child of it, publishes.
type Listener interface {
	OnApplicationEvent(ctx context.Context, event any) error
}

// Ordered is a post-processor, a listener or a member of an autowired slice with a place in line.
// Low values come first, and beans that are not Ordered last.
type Ordered interface {
	BeanOrder() int
}

// PriorityOrdered comes before everything that is merely [Ordered].
type PriorityOrdered interface {
	Ordered
	// BeanHasPriority is a marker; it is never called.
	BeanHasPriority()
}

// FactoryBean is a bean that stands for the object it makes. Its name yields the product, and
// "&name" the FactoryBean. The product is made on first use, and shared unless the factory is an
// [UnsharedFactoryBean].
type FactoryBean interface {
	// GetObject makes the product, which may be nil.
	GetObject(ctx context.Context) (any, error)
	// ObjectType returns the product's type, or nil if it is not known yet. It may be called before
	// the properties are set.
	ObjectType() reflect.Type
}

// UnsharedFactoryBean is a [FactoryBean] that can ask for a fresh product on each use.
type UnsharedFactoryBean interface {
	FactoryBean
	FreshObjects() bool
}

// MethodReplacer is a bean that a <replaced-method> hands its calls to.
type MethodReplacer interface {
	// ReimplementMethod returns the call's result. For a func with several results before its
	// error, it returns them as a []any.
	ReimplementMethod(target any, method string, args []any) (any, error)
}

// Scope owns beans that live longer than a prototype and not as long as a singleton. The context is
// that of the lookup; see [Factory.In]. A scope that cannot hold beans now returns an error that
// matches [ErrScopeInactive].
type Scope interface {
	// GetScoped returns the scope's bean of that name, and calls create if there is none. It must
	// call create on the same goroutine, and create may call the scope again for other names.
	GetScoped(ctx context.Context, name string, create func() (any, error)) (any, error)
	// OnScopeEnd is called during create, with what to call when the scope ends.
	OnScopeEnd(ctx context.Context, name string, destroy func(context.Context) error)
}
