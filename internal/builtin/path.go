package builtin

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// pathFactory is PropertyPathFactoryBean. It reads the path anew on each use.
type pathFactory struct {
	helper
	TargetObject any
	// With neither of these nor TargetObject, the bean's name is "targetBeanName.propertyPath".
	TargetBeanName, PropertyPath string
	// ResultType tells lookups by type what the path yields, where the target is no singleton.
	ResultType string

	reader     *dynamic.Runtime
	objectType reflect.Type
	err        error
}

// SetBeanFactory is when Spring's class fetches its target. A failure waits for AfterPropertiesSet.
func (f *pathFactory) SetBeanFactory(factory beans.Factory) {
	f.helper.SetBeanFactory(factory)
	if f.err = f.settleTarget(); f.err == nil {
		f.err = f.prepare()
	}
}

func (f *pathFactory) AfterPropertiesSet(context.Context) error { return f.err }

func (f *pathFactory) settleTarget() error {
	f.TargetBeanName, f.PropertyPath = squeeze(f.TargetBeanName), squeeze(f.PropertyPath)
	switch hasTarget := f.TargetBeanName != "" || f.TargetObject != nil; {
	case f.TargetBeanName != "" && f.TargetObject != nil:
		return misconfigured(`set "targetBeanName" or "targetObject", not both`)
	case hasTarget != (f.PropertyPath != ""):
		return misconfigured(`"propertyPath" goes together with "targetBeanName" or "targetObject"`)
	case !hasTarget:
		f.TargetBeanName, f.PropertyPath, _ = strings.Cut(writtenName(f.name), ".")
		if f.TargetBeanName == "" || f.PropertyPath == "" || isGenerated(f.name) {
			return misconfigured(`set "targetBeanName" and "propertyPath", or name the bean "target.property"`)
		}
	}
	return nil
}

func (f *pathFactory) prepare() (err error) {
	runtime := f.runtime()
	if f.ResultType != "" {
		if f.objectType, err = runtime.TypeNamed(squeeze(f.ResultType)); err != nil {
			return f.placed("resultType", err)
		}
	}
	if f.TargetObject == nil {
		if f.TargetObject, err = f.sharedTarget(); err != nil {
			return f.placed("targetBeanName", err)
		}
	}
	if f.TargetObject != nil {
		// A path that leads nowhere fails when it is read, as it does in Spring.
		t, _ := match.PathType(runtime.Rules, match.ShapeOf, typedesc.Of(reflect.TypeOf(f.TargetObject)), f.PropertyPath, false)
		if t != nil && !typedesc.IsAny(t) {
			f.objectType = typedesc.Reflect(t)
		}
	}
	f.reader = runtime
	return nil
}

// sharedTarget returns the target if every lookup gives the same one, and otherwise nil.
func (f *pathFactory) sharedTarget() (any, error) {
	name := f.TargetBeanName
	if scope := newLineage(f.factory).inherited(name, func(def *beans.Definition) string { return def.Scope }); scope != "" && scope != beans.ScopeSingleton {
		return nil, nil
	}
	if !strings.HasPrefix(name, "&") && f.factory.ContainsBean(name) {
		maker, err := f.beans.GetBean("&" + name)
		if err != nil && !errors.Is(err, beans.ErrNotAFactory) {
			return nil, err
		}
		if unshared, ok := maker.(beans.UnsharedFactoryBean); ok && unshared.FreshObjects() {
			return nil, nil
		}
	}
	return f.beans.GetBean(name)
}

func (f *pathFactory) GetObject(ctx context.Context) (value any, err error) {
	if f.reader == nil {
		return nil, notReady()
	}
	target := f.TargetObject
	if target == nil {
		if target, err = f.beans.In(ctx).GetBean(f.TargetBeanName); err != nil {
			return nil, err
		}
	}
	value, err = f.reader.Read(target, f.PropertyPath)
	return value, f.placed("propertyPath", err)
}

func (f *pathFactory) ObjectType() reflect.Type { return f.objectType }

func (*pathFactory) FreshObjects() bool { return true }
