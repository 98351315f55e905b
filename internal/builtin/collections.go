package builtin

import (
	"context"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// collectionFactory is what the FactoryBeans of lists, sets and maps share.
type collectionFactory struct {
	helper
	product
	// target is the Go type that the collection is converted to, or nil to leave it untyped.
	target reflect.Type
}

// isJavaCollection reports whether a target class is one of Java's, which are all alike in Go.
func isJavaCollection(class string) bool {
	return class == "" || strings.HasPrefix(class, "java.util.")
}

// prepare looks the target class up, and makes the collection if it is a singleton.
func (f *collectionFactory) prepare(property, class string, create func() (any, error)) (err error) {
	if class = squeeze(class); !isJavaCollection(class) {
		if f.target, err = f.runtime().TypeNamed(class); err != nil {
			return f.placed(property, err)
		}
	}
	return f.initialize(create)
}

func (f *collectionFactory) typed(collection any, err error) (any, error) {
	if err != nil || f.target == nil {
		return collection, err
	}
	collection, err = f.runtime().Convert(collection, f.target)
	return dynamic.Instance(collection), err
}

func (f *collectionFactory) objectType(untyped reflect.Type) reflect.Type {
	if f.target != nil {
		return f.target
	}
	return untyped
}

// listFactory is ListFactoryBean.
type listFactory struct {
	collectionFactory
	SourceList      []any
	TargetListClass string
}

func (f *listFactory) AfterPropertiesSet(context.Context) error {
	return f.prepare("targetListClass", f.TargetListClass, f.create)
}

func (f *listFactory) GetObject(context.Context) (any, error) { return f.get(f.create) }

func (f *listFactory) ObjectType() reflect.Type { return f.objectType(reflect.TypeFor[[]any]()) }

func (f *listFactory) create() (any, error) {
	if f.SourceList == nil {
		return nil, misconfigured(`the property "sourceList" is required`)
	}
	return f.typed(copyList(f.SourceList), nil)
}

// setFactory is SetFactoryBean.
type setFactory struct {
	collectionFactory
	SourceSet      []any
	TargetSetClass string
}

func (f *setFactory) AfterPropertiesSet(context.Context) error {
	return f.prepare("targetSetClass", f.TargetSetClass, f.create)
}

func (f *setFactory) GetObject(context.Context) (any, error) { return f.get(f.create) }

func (f *setFactory) ObjectType() reflect.Type { return f.objectType(reflect.TypeFor[[]any]()) }

func (f *setFactory) create() (any, error) {
	switch class := squeeze(f.TargetSetClass); {
	case f.SourceSet == nil:
		return nil, misconfigured(`the property "sourceSet" is required`)
	case class == "java.util.TreeSet", class == "java.util.concurrent.ConcurrentSkipListSet":
		return f.typed(sortedSet(f.SourceSet))
	default:
		return f.typed(distinct(f.SourceSet), nil)
	}
}

// mapFactory is MapFactoryBean.
type mapFactory struct {
	collectionFactory
	SourceMap      any
	TargetMapClass string

	untyped reflect.Type // of the map, which depends on its keys
}

func (f *mapFactory) AfterPropertiesSet(context.Context) error {
	if f.SourceMap == nil {
		return misconfigured(`the property "sourceMap" is required`)
	}
	sample, err := f.copy()
	if err != nil {
		return f.placed("sourceMap", err)
	}
	f.untyped = reflect.TypeOf(sample)
	return f.prepare("targetMapClass", f.TargetMapClass, func() (any, error) { return f.typed(sample, nil) })
}

func (f *mapFactory) GetObject(context.Context) (any, error) {
	return f.get(func() (any, error) { return f.typed(f.copy()) })
}

func (f *mapFactory) ObjectType() reflect.Type {
	if f.untyped == nil {
		return reflect.TypeFor[map[string]any]()
	}
	return f.objectType(f.untyped)
}

func (f *mapFactory) copy() (any, error) {
	if squeeze(f.TargetMapClass) == "java.util.Properties" {
		return textMap(f.SourceMap)
	}
	return untypedMap(f.SourceMap)
}

// propertiesFactory is PropertiesFactoryBean.
type propertiesFactory struct {
	propertyLoader
	product
}

func (f *propertiesFactory) AfterPropertiesSet(ctx context.Context) error {
	return f.initialize(func() (any, error) { return f.create(ctx) })
}

func (f *propertiesFactory) GetObject(ctx context.Context) (any, error) {
	return f.get(func() (any, error) { return f.create(ctx) })
}

func (*propertiesFactory) ObjectType() reflect.Type { return reflect.TypeFor[map[string]string]() }

func (f *propertiesFactory) create(ctx context.Context) (any, error) {
	entries, err := f.entries(ctx)
	if err != nil {
		return nil, err
	}
	return keyval.Map(entries), nil
}
