package support_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

func TestPromise5RingEnteredAtEveryMember(t *testing.T) {
	for round := range 2 * rigRounds {
		r, size := newRig(t), 2+round%4
		name := func(i int) string { return fmt.Sprint("b", i%size) }
		var events []string
		for i := range size {
			r.define(name(i), name(i+1))
			events = append(events, "new "+name(i))
		}
		r.meet(events...)
		var results []<-chan rigResult
		for i := range size {
			results = append(results, rigGet(r, name(i)))
		}
		for i, result := range results {
			bean := rigAwaitBean(t, result).(*rigBean)
			next, _ := r.Singleton(name(i + 1))
			require.Same(t, next, bean.needs[0])
			require.True(t, bean.needs[0].(*rigBean).ready)
			require.Equal(t, 1, r.count("new "+name(i)))
		}
	}
}

// opposite enters the cycle of a and b from both ends, so that each goroutine has one of them first.
func (r *rig) opposite(forA context.Context) (a, b rigResult) {
	r.meet("new gateA", "new gateB")
	for name, gate := range map[string]string{"a": "gateA", "b": "gateB"} {
		r.define(gate).Scope = beans.ScopePrototype
		args := r.Definition(name).Args
		args[1].Value = beans.List{Items: append(rigRefs(gate).Items, args[1].Value.(beans.List).Items...)}
	}
	fromA, fromB := rigGet(r.In(forA), "a"), rigGet(r, "b")
	return rigAwait(r.t, fromA), rigAwait(r.t, fromB)
}

func TestPromise5OppositeEnds(t *testing.T) {
	t.Run("one constructor", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t)
			r.define("a").Args[1].Value = rigRefs("b")
			r.define("b", "a")
			a, b := r.opposite(t.Context())
			require.NoError(t, a.err)
			require.NoError(t, b.err)
			require.Same(t, b.bean, a.bean.(*rigBean).needs[1])
		}
	})
	t.Run("two constructors", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t)
			r.define("a").Args[1].Value = rigRefs("b")
			r.define("b").Args[1].Value = rigRefs("a")
			a, b := r.opposite(t.Context())
			require.ErrorIs(t, a.err, beans.ErrInCreation)
			require.ErrorIs(t, b.err, beans.ErrInCreation)
		}
	})
	t.Run("a member fails", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t)
			r.define("a", "b")
			r.define("b", "a")
			r.hooks["init a"] = func(context.Context) error { return errRig }
			a, b := r.opposite(t.Context())
			require.ErrorIs(t, a.err, errRig)
			require.ErrorIs(t, b.err, errRig)
			require.Empty(t, r.SingletonNames())
			require.Equal(t, r.count("init b"), r.count("destroy b"))
		}
	})
	t.Run("one caller gives up", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t)
			r.define("a", "b")
			r.define("b", "a")
			ctx, cancel := context.WithCancel(t.Context())
			r.hooks["init a"] = func(ctx context.Context) error { cancel(); return ctx.Err() }
			a, b := r.opposite(ctx)
			cancel()
			require.ErrorIs(t, a.err, beans.ErrCanceled)
			require.NoError(t, b.err)
			require.True(t, b.bean.(*rigBean).needs[1].(*rigBean).ready)
		}
	})
}

// rigAware calls the container through the handle that it is given.
type rigAware struct {
	factory beans.Factory
	asks    string
}

func (a *rigAware) SetBeanFactory(factory beans.Factory) { a.factory = factory }

func (a *rigAware) AfterPropertiesSet() error {
	_, err := a.factory.GetBean(a.asks)
	return err
}

func TestPromise6GivenHandle(t *testing.T) {
	for _, tc := range []struct {
		scope, asks string
		want        error
	}{
		{beans.ScopeSingleton, "self", nil},
		{beans.ScopeSingleton, "user", nil},
		{beans.ScopePrototype, "other", nil},
		{beans.ScopePrototype, "self", beans.ErrInCreation},
		{beans.ScopePrototype, "user", beans.ErrInCreation},
		{beans.ScopeRequest, "self", beans.ErrInCreation},
	} {
		for range rigRounds / 10 {
			r := newRig(t)
			r.define("other")
			r.define("user", "self").Scope = tc.scope
			require.NoError(t, r.RegisterDefinition("self", &beans.Definition{
				Scope:    tc.scope,
				Supplier: func(context.Context) (any, error) { return &rigAware{asks: tc.asks}, nil },
			}))
			ctx, end := support.BeginRequest(t.Context())
			for _, result := range []<-chan rigResult{rigGet(r.In(ctx), "self"), rigGet(r.In(ctx), "self"), rigGet(r.In(ctx), "user")} {
				require.ErrorIs(t, rigAwait(t, result).err, tc.want, tc)
			}
			require.NoError(t, end())
		}
	}
}

func TestPromise6CapturedHandle(t *testing.T) {
	prototype := func(def *beans.Definition) { def.Scope = beans.ScopePrototype }
	shared := func(def *beans.Definition) { def.Class = "Factory" }
	fresh := func(def *beans.Definition) { shared(def); def.SetProperty("fresh", beans.Text{Value: "true"}) }
	for name, tc := range map[string]struct {
		kind   func(*beans.Definition)
		event  string
		itself error
	}{
		"constructor":             {nil, "new", beans.ErrInCreation},
		"setter":                  {nil, "set", nil},
		"init method":             {nil, "init", nil},
		"prototype's constructor": {prototype, "new", beans.ErrInCreation},
		"prototype's setter":      {prototype, "set", beans.ErrInCreation},
		"prototype's init method": {prototype, "init", beans.ErrInCreation},
		"shared product":          {shared, "produce", beans.ErrInCreation},
		"fresh product":           {fresh, "produce", beans.ErrInCreation},
	} {
		for asks, want := range map[string]error{"other": nil, "missing": beans.ErrNoSuchBean, "self": tc.itself, "user": tc.itself} {
			t.Run(name+" asks for "+asks, func(t *testing.T) {
				for range rigRounds / 20 {
					r := newRig(t)
					r.define("other")
					prototype(r.define("user", "self"))
					if def := r.define("self"); tc.kind != nil {
						tc.kind(def)
					}
					r.lookUp(tc.event+" self", asks)
					for _, result := range []<-chan rigResult{rigGet(r, "self"), rigGet(r, "self"), rigGet(r, "self")} {
						require.ErrorIs(t, rigAwait(t, result).err, want)
					}
				}
			})
		}
	}
}

func TestPromise6WaitingForAnotherGoroutine(t *testing.T) {
	for _, event := range []string{"new b", "set b", "init b", "init a"} {
		for range rigRounds / 4 {
			r := newRig(t)
			r.define("a", "shared", "b")
			r.define("b", "a")
			r.define("shared")
			r.define("x", "y", "shared")
			r.define("y", "x", "maker")
			r.define("maker").Class = "Factory"
			r.hooks[event] = func(context.Context) error {
				return <-rigGo(func() error {
					if _, err := r.GetBean("x"); err != nil {
						return err
					}
					_, err := beans.GetByType[*rigProduct](r)
					return err
				})
			}
			rigAwaitBean(t, rigGet(r, "a"))
			require.Equal(t, 1, r.count("init x"))
		}
	}
}

func TestPromise6DestroyCallbackOfARollback(t *testing.T) {
	for asks, want := range map[string]error{"a": beans.ErrInCreation, "b": beans.ErrInCreation, "outer": beans.ErrInCreation, "other": nil} {
		r := newRig(t)
		r.define("outer", "a")
		r.define("a", "b")
		r.define("b", "a")
		r.define("other")
		r.hooks["init a"] = func(context.Context) error { return errRig }
		got := make(chan error, 1)
		r.hooks["destroy b"] = func(context.Context) error {
			_, err := r.GetBean(asks)
			got <- err
			return nil
		}
		require.ErrorIs(t, rigAwait(t, rigGet(r, "outer")).err, errRig)
		assert.ErrorIs(t, rigAwait(t, got), want, asks)
	}
}

func TestRollbackTakesWhatCodeHasFetched(t *testing.T) {
	r := newRig(t)
	r.define("a", "b")
	r.define("b")
	r.lookUp("init b", "a")
	r.hooks["init a"] = func(context.Context) error { return errRig }
	require.ErrorIs(t, rigAwait(t, rigGet(r, "a")).err, errRig)
	assert.Empty(t, r.SingletonNames())
	assert.Equal(t, 1, r.count("destroy b"))
}

func TestDependsOnOutlivesAnotherGoroutinesFailure(t *testing.T) {
	waits := newRigWaits()
	r := newRig(t, support.WithObserver(waits))
	r.define("first")
	r.define("second").DependsOn = []string{"first", "gate"}
	ctx, cancel := context.WithCancel(t.Context())
	// The waiter is past depends-on before the builder claims the bean.
	r.define("gate").Scope = beans.ScopePrototype
	atGate, openGate := r.hold("init gate")
	atInit, fail := r.hold("init second")
	waiter := rigGet(r, "second")
	rigAwait(t, atGate)
	builder := rigGet(r.In(ctx), "second")
	rigAwait(t, atInit)
	openGate()
	rigAwait(t, waits)
	cancel()
	fail()
	require.ErrorIs(t, rigAwait(t, builder).err, beans.ErrCanceled)
	rigAwaitBean(t, waiter)
	assert.Equal(t, []string{"second"}, r.Dependents("first"))
}
