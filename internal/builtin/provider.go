package builtin

import (
	"context"
	"reflect"
)

// provider fetches a bean on each call.
type provider = func() (any, error)

// providerFactory is ObjectFactoryCreatingFactoryBean.
type providerFactory struct {
	helper
	product
	TargetBeanName string
}

func (f *providerFactory) AfterPropertiesSet(context.Context) error {
	if f.TargetBeanName == "" {
		return misconfigured(`the property "targetBeanName" is required`)
	}
	return f.initialize(f.create)
}

func (f *providerFactory) GetObject(context.Context) (any, error) { return f.get(f.create) }

func (*providerFactory) ObjectType() reflect.Type { return reflect.TypeFor[provider]() }

func (f *providerFactory) create() (any, error) {
	return func() (any, error) { return f.beans.GetBean(f.TargetBeanName) }, nil
}
