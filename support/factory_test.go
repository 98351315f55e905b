package support_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

type Lamp struct {
	Label  string
	Other  any
	Spare  func() *Lamp
	closes int
}

func NewLamp(label string) *Lamp { return &Lamp{Label: label} }

func (l *Lamp) Close() error   { l.closes++; return nil }
func (l *Lamp) String() string { return l.Label }

type definitions = map[string]*beans.Definition

func lampFactory(t *testing.T, all definitions, options ...support.Option) *support.Factory {
	t.Helper()
	types := beans.NewTypeRegistry()
	beans.Register[Lamp](types, beans.Named("Lamp"), beans.Constructor(NewLamp), beans.Constructor(func() *Lamp { return new(Lamp) }))
	f := support.NewFactory(types, options...)
	t.Cleanup(func() { assert.NoError(t, f.Close()) })
	for name, def := range all {
		require.NoError(t, f.RegisterDefinition(name, def))
	}
	return f
}

func lampLabelled(label string) *beans.Definition {
	return &beans.Definition{Class: "Lamp", Properties: []beans.Property{{Name: "label", Value: beans.Text{Value: label}}}}
}

func lampUsing(other string) *beans.Definition {
	return &beans.Definition{Class: "Lamp", Properties: []beans.Property{{Name: "other", Value: beans.Ref{Name: other}}}}
}

func lampNamed(t *testing.T, c beans.Container, name string) *Lamp {
	t.Helper()
	lamp, err := beans.Get[*Lamp](c, name)
	require.NoError(t, err)
	return lamp
}

func TestABareFactoryBuildsOnDemand(t *testing.T) {
	f := lampFactory(t, definitions{"a": lampUsing("b"), "b": lampLabelled("b"), "c": {Class: "Unknown"}})
	assert.Empty(t, f.SingletonNames())
	a := lampNamed(t, f, "a")
	assert.Same(t, a.Other, lampNamed(t, f, "b"))
	assert.ElementsMatch(t, []string{"a", "b"}, f.SingletonNames())
	assert.Equal(t, []string{"b"}, f.Dependencies("a"))
	assert.Equal(t, []string{"a"}, f.Dependents("b"))
	require.NoError(t, f.Close())
	assert.Equal(t, 1, a.closes)
}

func TestSuppliers(t *testing.T) {
	refused := errors.New("refused")
	supply := func(bean any, err error) func(context.Context) (any, error) {
		return func(context.Context) (any, error) { return bean, err }
	}
	typed := lampLabelled("set")
	typed.Class, typed.Type, typed.Supplier = "", reflect.TypeFor[*Lamp](), supply(new(Lamp), nil)
	f := lampFactory(t, definitions{
		"typed": typed, "value": {Supplier: supply(Lamp{Label: "copy"}, nil)}, "nil": {Supplier: supply((*Lamp)(nil), nil)},
		"failing": {Supplier: supply(nil, refused)}, "panicking": {Supplier: func(context.Context) (any, error) { panic(refused) }},
	})
	unknown, err := f.BeanType("value")
	require.NoError(t, err)
	assert.Nil(t, unknown)
	byType, err := beans.GetByType[fmt.Stringer](f)
	require.NoError(t, err)
	assert.Equal(t, "set", byType.String())

	assert.Equal(t, "copy", lampNamed(t, f, "value").Label)
	known, _ := f.BeanType("value")
	assert.Equal(t, reflect.TypeFor[*Lamp](), known)
	nothing, err := f.GetBean("nil")
	require.NoError(t, err)
	assert.True(t, nothing == nil)
	for _, name := range []string{"failing", "panicking"} {
		_, err = f.GetBean(name)
		require.ErrorIs(t, err, refused)
		require.ErrorIs(t, err, beans.ErrBeanFailed)
	}
}

func TestAStrategyMakesTheInstanceBeforeMethodsAreInjected(t *testing.T) {
	var seen []string
	strategy := func(ctx context.Context, in support.Instantiation) (any, error) {
		seen = append(seen, fmt.Sprint(in.Name, " ", in.Definition.Class, " ", in.Args))
		if in.Name == "replaced" {
			return NewLamp("the strategy's"), nil
		}
		return in.Make(ctx)
	}
	f := lampFactory(t, definitions{
		"plain":    {Class: "Lamp", Args: []beans.Arg{{Value: beans.Object{Value: 7}}}},
		"replaced": {Class: "Lamp", FactoryMethod: "new", Lookups: []beans.LookupMethod{{Name: "spare", Bean: "plain"}}},
	}, support.WithInstantiationStrategy(strategy))
	replaced := lampNamed(t, f, "replaced")
	assert.Equal(t, "the strategy's", replaced.Label)
	assert.Equal(t, "7", replaced.Spare().Label)
	assert.Equal(t, []string{"replaced Lamp []", "plain Lamp [7]"}, seen)
}

func TestRegisteringAnewDestroysAndResets(t *testing.T) {
	f := lampFactory(t, definitions{"base": lampLabelled("old"), "child": {Parent: "base"}, "user": lampUsing("base"), "apart": lampLabelled("apart")})
	old := map[string]*Lamp{}
	for _, name := range f.DefinitionNames() {
		old[name] = lampNamed(t, f, name)
	}
	order := f.DefinitionNames()
	require.NoError(t, f.RegisterDefinition("base", lampLabelled("new")))

	for name, want := range map[string]int{"base": 1, "child": 1, "user": 1, "apart": 0} {
		assert.Equal(t, want, old[name].closes, name)
	}
	assert.Equal(t, order, f.DefinitionNames())
	assert.Equal(t, "new", lampNamed(t, f, "child").Label)
	assert.Same(t, lampNamed(t, f, "base"), lampNamed(t, f, "user").Other)

	require.NoError(t, f.RemoveDefinition("base"))
	for _, name := range []string{"base", "child", "user"} {
		_, err := f.GetBean(name)
		require.ErrorIs(t, err, beans.ErrNoSuchBean, name)
	}
}

func TestAChangeCountsUntilTheBeanIsFirstCreated(t *testing.T) {
	f := lampFactory(t, definitions{"base": lampLabelled("first"), "it": {Parent: "base", Scope: beans.ScopePrototype}, "broken": lampUsing("nobody")})
	_, err := f.MergedDefinition("it")
	require.NoError(t, err)
	f.Definition("base").SetProperty("label", beans.Text{Value: "second"})
	assert.Equal(t, "second", lampNamed(t, f, "it").Label)
	f.Definition("it").SetProperty("label", beans.Text{Value: "third"})
	assert.Equal(t, "second", lampNamed(t, f, "it").Label)

	_, err = f.GetBean("broken")
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	f.Definition("broken").SetProperty("other", beans.Object{Value: "mended"})
	assert.Equal(t, "mended", lampNamed(t, f, "broken").Other)
}

func TestALookupByTypeFollowsTheDefinitions(t *testing.T) {
	f := lampFactory(t, definitions{"a": lampLabelled("a")})
	label := func() string {
		lamp, err := beans.GetByType[*Lamp](f)
		if err != nil {
			return err.(*beans.Error).Kind.Error() //nolint:errorlint // it is never wrapped
		}
		return lamp.Label
	}
	assert.Equal(t, "a", label())
	require.NoError(t, f.RegisterDefinition("b", lampLabelled("b")))
	assert.Equal(t, beans.ErrNotUnique.Error(), label())
	f.Definition("b").Primary = true
	assert.Equal(t, "b", label())
	require.NoError(t, f.RemoveDefinition("b"))
	assert.Equal(t, "a", label())
	require.NoError(t, f.RegisterDefinition("a", &beans.Definition{Class: "java.lang.String"}))
	assert.Equal(t, beans.ErrNoSuchBean.Error(), label())
	require.NoError(t, f.RegisterSingleton("c", NewLamp("c")))
	assert.Equal(t, "c", label())
}

func TestRegisteredSingletonsAreLeftAlone(t *testing.T) {
	f := lampFactory(t, definitions{"user": lampUsing("table")})
	lamp := NewLamp("mine")
	require.NoError(t, f.RegisterSingleton("lamp", lamp))
	require.NoError(t, f.RegisterSingleton("table", map[string]int{"a": 1}))
	assert.Equal(t, map[string]int{"a": 1}, lampNamed(t, f, "user").Other)
	assert.Same(t, lamp, lampNamed(t, f, "lamp"))
	require.NoError(t, f.Close())
	assert.Zero(t, lamp.closes)
}

func TestAliases(t *testing.T) {
	f := lampFactory(t, definitions{"lamp": lampLabelled("a")})
	require.NoError(t, f.RegisterAlias("light", "torch"))
	require.NoError(t, f.RegisterAlias("lamp", "light"))
	assert.Same(t, lampNamed(t, f, "lamp"), lampNamed(t, f, "torch"))
	assert.Equal(t, "lamp", f.CanonicalName("torch"))
	assert.Equal(t, []string{"lamp", "light"}, f.Aliases("torch"))
	assert.Equal(t, map[string]string{"torch": "light", "light": "lamp"}, f.AliasTargets())
	require.ErrorIs(t, f.RegisterAlias("torch", "light"), beans.ErrBadDefinition)
	require.NoError(t, f.RemoveAlias("light"))
	assert.False(t, f.ContainsBean("torch"))
}

func TestAParentFactory(t *testing.T) {
	parent := lampFactory(t, definitions{"shared": lampLabelled("shared"), "hidden": lampLabelled("parent's"), "user": lampUsing("hidden"), "broken": lampUsing("local")})
	child := lampFactory(t, definitions{"hidden": lampLabelled("child's"), "local": lampUsing("broken")}, support.WithParent(parent))
	assert.Equal(t, "child's", lampNamed(t, child, "hidden").Label)
	assert.Equal(t, "parent's", fmt.Sprint(lampNamed(t, child, "user").Other))
	shared := lampNamed(t, child, "shared")
	names, err := child.BeanNames(reflect.TypeFor[*Lamp]())
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"hidden", "local"}, names)

	_, err = child.GetBean("local")
	assert.EqualError(t, err, "bean \"broken\": property \"other\": no bean is named \"local\"\n    needed by: local -> broken")

	require.NoError(t, child.Close())
	assert.Zero(t, shared.closes)
	_, err = child.GetBean("shared")
	assert.ErrorIs(t, err, beans.ErrClosed)
}

func TestMisuseIsAnError(t *testing.T) {
	with := func(value beans.Value) *beans.Definition {
		return &beans.Definition{Class: "Lamp", Properties: []beans.Property{{Name: "other", Value: value}}}
	}
	f := lampFactory(t, definitions{
		"lamp": lampLabelled("a"), "empty inner": with(beans.Inner{}), "pointer": with(&beans.Text{}),
		"negative": {Class: "Lamp", Args: []beans.Arg{{Indexed: true, Index: -1}}}, "unnamed": {Class: "Lamp", Properties: []beans.Property{{}}},
	}, support.WithoutOverriding())
	get := func(name string) error {
		_, err := f.GetBean(name)
		return err
	}
	_, byNilType := f.GetBeanByType(nil)
	for i, c := range []struct{ err, kind error }{
		{f.RegisterDefinition("x", nil), beans.ErrBadDefinition},
		{f.RegisterDefinition("", lampLabelled("")), beans.ErrBadDefinition},
		{f.RegisterDefinition("&x", lampLabelled("")), beans.ErrBadDefinition},
		{f.RegisterDefinition("lamp", lampLabelled("")), beans.ErrBadDefinition},
		{f.RegisterSingleton("x", (*Lamp)(nil)), beans.ErrBadDefinition},
		{f.RegisterScope(beans.ScopePrototype, new(shiftScope)), beans.ErrBadDefinition},
		{f.RegisterScope("x", nil), beans.ErrBadDefinition},
		{f.AddPostProcessor(new(Lamp)), beans.ErrWrongType},
		{f.RemoveDefinition("x"), beans.ErrNoSuchBean},
		{byNilType, beans.ErrNoSuchBean},
		{get(""), beans.ErrNoSuchBean},
		{get("&"), beans.ErrNoSuchBean},
		{get("empty inner"), beans.ErrBadDefinition},
		{get("pointer"), beans.ErrBadDefinition},
		{get("negative"), beans.ErrNoConstructor},
		{get("unnamed"), beans.ErrNoSuchProperty},
	} {
		assert.ErrorIs(t, c.err, c.kind, "case %d", i)
		assert.ErrorAs(t, c.err, new(*beans.Error), "case %d", i)
	}
}
