package builtin

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// fieldFactory is FieldRetrievingFactoryBean. It reads the field anew on each use.
type fieldFactory struct {
	helper
	TargetObject             any
	TargetClass, TargetField string
	// StaticField is TargetClass and TargetField in one. With no property set, it is the bean's name.
	StaticField string

	read       func() (any, error)
	objectType reflect.Type
}

func (f *fieldFactory) AfterPropertiesSet(context.Context) error {
	class, field := squeeze(f.TargetClass), squeeze(f.TargetField)
	switch hasTarget := class != "" || f.TargetObject != nil; {
	case class != "" && f.TargetObject != nil:
		return misconfigured(`set "targetClass" or "targetObject", not both`)
	case hasTarget != (field != ""):
		return misconfigured(`"targetField" goes together with "targetClass" or "targetObject"`)
	case f.TargetObject != nil:
		return f.placed("targetField", f.findField(field))
	case class != "":
		return f.placed("targetField", f.findSymbol(class, field))
	case f.StaticField != "":
		return f.placed("staticField", f.findSymbol(catalog.Split(squeeze(f.StaticField))))
	case isGenerated(f.name):
		return misconfigured(`the property "staticField" is required`)
	default:
		return f.findSymbol(catalog.Split(writtenName(f.name)))
	}
}

func (f *fieldFactory) findSymbol(owner, name string) error {
	if owner == "" || name == "" {
		return misconfigured(`%q is not a qualified name, such as "os.Stdout"`, owner+name)
	}
	symbol, err := f.runtime().Rules.Classes.Symbol(owner, name)
	if err == nil {
		f.read, f.objectType = func() (any, error) { return symbol.Get(), nil }, typedesc.Reflect(symbol.Type)
	}
	return err
}

func (f *fieldFactory) findField(name string) error {
	runtime := f.runtime()
	t, err := match.PathType(runtime.Rules, match.ShapeOf, typedesc.Of(reflect.TypeOf(f.TargetObject)), name, false)
	if err == nil {
		f.read, f.objectType = func() (any, error) { return runtime.Read(f.TargetObject, name) }, typedesc.Reflect(t)
	}
	return err
}

func (f *fieldFactory) GetObject(context.Context) (any, error) {
	if f.read == nil {
		return nil, notReady()
	}
	return f.read()
}

func (f *fieldFactory) ObjectType() reflect.Type { return f.objectType }

func (*fieldFactory) FreshObjects() bool { return true }
