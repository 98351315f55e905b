package builtin

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// invoker is MethodInvokingBean.
type invoker struct {
	helper
	TargetObject              any
	TargetClass, TargetMethod string
	// StaticMethod is TargetClass and TargetMethod in one.
	StaticMethod string

	args    []any
	chosen  *match.Choice[any]
	cleanup dynamic.Cleanup // of the call that initialises it
}

// SetArguments takes a list of arguments, or the only one.
func (m *invoker) SetArguments(arguments any) {
	if list, ok := arguments.([]any); ok || arguments == nil {
		m.args = list
	} else {
		m.args = []any{arguments}
	}
}

func (m *invoker) AfterPropertiesSet(ctx context.Context) error {
	if err := m.prepare(); err != nil {
		return err
	}
	_, err := m.invokeOnce(ctx)
	return err
}

// Called implements dynamic.Delegate.
func (m *invoker) Called() (*catalog.Func, dynamic.Cleanup) { return m.chosen.Func, m.cleanup }

// prepare finds the function and converts the arguments.
func (m *invoker) prepare() error {
	runtime := m.runtime()
	funcs, err := m.candidates(runtime)
	if err != nil {
		return err
	}
	if m.chosen, err = runtime.Choose(funcs, m.args); err == nil {
		return nil
	}
	// The list may itself be the one argument.
	if whole, wholeErr := runtime.Choose(funcs, []any{m.args}); wholeErr == nil && m.args != nil {
		m.chosen = whole
		return nil
	}
	return m.placed("arguments", err)
}

func (m *invoker) candidates(runtime *dynamic.Runtime) ([]*catalog.Func, error) {
	owner, name, property := squeeze(m.TargetClass), squeeze(m.TargetMethod), "targetMethod"
	if m.StaticMethod != "" {
		property = "staticMethod"
		if owner, name = catalog.Split(squeeze(m.StaticMethod)); owner == "" || name == "" {
			return nil, m.placed(property, misconfigured(`the name must be qualified, as in "os.Getenv"`))
		}
	}
	switch {
	case owner == "" && m.TargetObject == nil:
		return nil, misconfigured(`one of the properties "targetObject", "targetClass" and "staticMethod" is required`)
	case name == "":
		return nil, misconfigured(`the property "targetMethod" is required`)
	case m.TargetObject != nil && m.StaticMethod == "":
		method, err := runtime.BoundMethod(m.TargetObject, name)
		return []*catalog.Func{method}, m.placed(property, err)
	default:
		funcs, err := runtime.Rules.Classes.Funcs(owner, name)
		return funcs, m.placed(property, err)
	}
}

func (m *invoker) invoke(ctx context.Context) (any, error) {
	result, err := dynamic.Invoke(ctx, m.chosen.Func, m.chosen.Values, m.chosen.Packed)
	return dynamic.Instance(result), err
}

// invokeOnce keeps the function's cleanup, if it returns one.
func (m *invoker) invokeOnce(ctx context.Context) (result any, err error) {
	if !match.ReturnsCleanup(m.chosen.Func) {
		return m.invoke(ctx)
	}
	result, m.cleanup, err = dynamic.InvokeWithCleanup(ctx, m.chosen.Func, m.chosen.Values, m.chosen.Packed)
	return dynamic.Instance(result), err
}

// invokingFactory is MethodInvokingFactoryBean.
type invokingFactory struct {
	invoker
	product
}

func (f *invokingFactory) AfterPropertiesSet(ctx context.Context) error {
	if err := f.prepare(); err != nil {
		return err
	}
	return f.initialize(func() (any, error) { return f.invokeOnce(ctx) })
}

func (f *invokingFactory) GetObject(ctx context.Context) (any, error) {
	return f.get(func() (any, error) { return f.invoke(ctx) })
}

func (f *invokingFactory) ObjectType() reflect.Type {
	switch {
	case f.shared != nil:
		return reflect.TypeOf(f.shared)
	case f.chosen == nil || len(f.chosen.Func.Results()) == 0:
		return nil
	default:
		return typedesc.Reflect(typedesc.Instance(f.chosen.Func.Results()[0]))
	}
}
