package support_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

// afterInitFunc is a post-processor that cannot be compared.
type afterInitFunc func(bean any, name string) (any, error)

func (f afterInitFunc) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	return f(bean, name)
}

//go:noinline // so that all its closures have the same code
func appendToLabel(suffix string) afterInitFunc {
	return func(bean any, _ string) (any, error) {
		bean.(*Lamp).Label += suffix
		return bean, nil
	}
}

// everyHook has all the hooks of a bean post-processor, and notes them.
type everyHook struct{ met []string }

func (h *everyHook) note(hook, name string) { h.met = append(h.met, hook+" "+name) }

func (h *everyHook) PostProcessBeforeInstantiation(_ context.Context, _ reflect.Type, name string) (any, error) {
	if h.note("before-instantiation", name); name == "absent" {
		return NewLamp("stand-in"), nil
	}
	return nil, nil
}

func (h *everyHook) PostProcessMergedDefinition(_ context.Context, merged *beans.Definition, _ reflect.Type, name string) error {
	h.note("merged", name)
	merged.SetProperty("label", beans.Text{Value: "merged"})
	return nil
}

func (h *everyHook) EarlyBeanReference(_ context.Context, bean any, name string) (any, error) {
	h.note("early", name)
	return bean, nil
}

func (h *everyHook) PostProcessAfterInstantiation(_ context.Context, _ any, name string) (bool, error) {
	h.note("after-instantiation", name)
	return name != "bare", nil
}

func (h *everyHook) PostProcessProperties(_ context.Context, properties []beans.Property, _ any, name string) ([]beans.Property, error) {
	h.note("properties", name)
	return properties, nil
}

func (h *everyHook) PostProcessBeforeInit(_ context.Context, bean any, name string) (any, error) {
	h.note("before-init", name)
	return bean, nil
}

func (h *everyHook) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	h.note("after-init", name)
	return bean, nil
}

func (*everyHook) RequiresDestruction(any) bool { return true }

func (h *everyHook) PostProcessBeforeDestruction(_ context.Context, _ any, name string) error {
	h.note("destruction", name)
	return nil
}

func TestWhichHooksABeanMeets(t *testing.T) {
	synthetic := lampLabelled("own")
	synthetic.Synthetic = true
	for name, c := range map[string]struct {
		def   *beans.Definition
		label string
		hooks []string
	}{
		"self":      {lampUsing("self"), "merged", []string{"before-instantiation", "merged", "after-instantiation", "properties", "early", "before-init", "after-init", "destruction"}},
		"bare":      {lampLabelled("own"), "", []string{"before-instantiation", "merged", "after-instantiation", "before-init", "after-init", "destruction"}},
		"absent":    {lampLabelled("own"), "stand-in", []string{"before-instantiation", "after-init"}},
		"synthetic": {synthetic, "own", nil},
	} {
		t.Run(name, func(t *testing.T) {
			f, hooks := lampFactory(t, definitions{name: c.def}), new(everyHook)
			require.NoError(t, f.AddPostProcessor(hooks))
			assert.Equal(t, c.label, lampNamed(t, f, name).Label)
			require.NoError(t, f.Close())
			for i := range c.hooks {
				c.hooks[i] += " " + name
			}
			assert.Equal(t, c.hooks, hooks.met)
		})
	}
}

func TestAddingAPostProcessorAgainMovesItToTheEnd(t *testing.T) {
	f := lampFactory(t, definitions{"it": lampLabelled("")})
	a, b := appendToLabel("a"), appendToLabel("b")
	for _, processor := range []afterInitFunc{a, b, a} {
		require.NoError(t, f.AddPostProcessor(processor))
	}
	assert.Equal(t, "ba", lampNamed(t, f, "it").Label)
}

func TestAPostProcessorsResult(t *testing.T) {
	refused := errors.New("refused")
	f := lampFactory(t, definitions{
		"wrapped": lampLabelled("raw"), "kept": lampLabelled("kept"), "refused": lampLabelled(""), "held": lampUsing("holder"), "holder": lampUsing("held"),
	})
	require.NoError(t, f.AddPostProcessor(afterInitFunc(func(bean any, name string) (any, error) {
		switch name {
		case "wrapped", "held":
			return []any{bean}, nil
		case "refused":
			return nil, refused
		default:
			return (*Lamp)(nil), nil
		}
	})))
	assert.Equal(t, "kept", lampNamed(t, f, "kept").Label)
	_, err := f.GetBean("refused")
	require.ErrorIs(t, err, refused)
	_, err = f.GetBean("held")
	require.ErrorIs(t, err, beans.ErrInCreation, "it was injected raw and then replaced")
	require.ErrorContains(t, err, "holder")

	wrapped, err := beans.Get[[]any](f, "wrapped")
	require.NoError(t, err)
	require.NoError(t, f.Close())
	assert.Equal(t, 1, wrapped[0].(*Lamp).closes, "the raw instance is the one that is destroyed")
}

// shiftScope holds beans until the shift ends.
type shiftScope struct {
	held    map[string]any
	destroy []func(context.Context) error
}

func (s *shiftScope) GetScoped(_ context.Context, name string, create func() (any, error)) (bean any, err error) {
	if s.held == nil {
		return nil, beans.ErrScopeInactive
	}
	if bean = s.held[name]; bean == nil {
		bean, err = create()
		s.held[name] = bean
	}
	return bean, err
}

func (s *shiftScope) OnScopeEnd(_ context.Context, _ string, destroy func(context.Context) error) {
	s.destroy = append(s.destroy, destroy)
}

func TestACustomScopeOwnsItsBeans(t *testing.T) {
	f, scope := lampFactory(t, definitions{"it": {Class: "Lamp", Scope: "shift"}}), new(shiftScope)
	require.NoError(t, f.RegisterScope("shift", scope))
	_, err := f.GetBean("it")
	require.ErrorIs(t, err, beans.ErrScopeInactive)

	scope.held = map[string]any{}
	lamp := lampNamed(t, f, "it")
	assert.Same(t, lamp, lampNamed(t, f, "it"))
	require.NoError(t, f.Close())
	assert.Zero(t, lamp.closes)
	require.Len(t, scope.destroy, 1)
	require.NoError(t, scope.destroy[0](t.Context()))
	assert.Equal(t, 1, lamp.closes)
}

type panickyObserver struct{}

func (panickyObserver) Observe(beans.Step) { panic("watching") }

func TestAnObserverCannotChangeWhatHappens(t *testing.T) {
	f := lampFactory(t, definitions{"it": lampLabelled("a")}, support.WithObserver(panickyObserver{}), support.WithObserver(nil))
	assert.Equal(t, "a", lampNamed(t, f, "it").Label)
}

func TestResolvePlaceholders(t *testing.T) {
	f := lampFactory(t, nil, support.WithEnvironment(beans.Environment{Properties: map[string]string{"db.password": "x"}}))
	text, err := f.ResolvePlaceholders(beans.Text{Value: "${db.password}"})
	require.NoError(t, err)
	assert.Equal(t, beans.Text{Value: "x", Secret: true}, text)

	f.AddPlaceholderResolver(func(beans.Text) (beans.Text, error) { return beans.Text{Value: "own"}, nil })
	text, err = f.ResolvePlaceholders(beans.Text{Value: "${db.password}"})
	require.NoError(t, err)
	assert.Equal(t, "own", text.Value)
}
