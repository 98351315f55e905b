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

func TestPromise1FinishedSingletonsCostNothing(t *testing.T) {
	type inherited struct{ _ int }
	parent := newRig(t)
	require.NoError(t, parent.RegisterSingleton("inherited", new(inherited)))
	r := newRig(t, support.WithParent(parent.Factory))
	r.define("plain")
	r.define("maker").Class = "Factory"
	require.NoError(t, r.RegisterAlias("plain", "alias"))

	lookups := map[string]func() error{}
	for through, c := range map[string]beans.Container{"factory": r.Factory, "view": r.In(t.Context())} {
		for _, name := range []string{"plain", "alias", "maker", "&maker", "inherited"} {
			lookups[through+" "+name] = func() error { _, err := c.GetBean(name); return err }
		}
		lookups[through+" typed"] = func() error { _, err := beans.Get[*rigBean](c, "plain"); return err }
		lookups[through+" by type"] = func() error { _, err := beans.GetByType[*rigBean](c); return err }
		lookups[through+" product by type"] = func() error { _, err := beans.GetByType[*rigProduct](c); return err }
		lookups[through+" factory by type"] = func() error { _, err := beans.GetByType[*rigFactory](c); return err }
		lookups[through+" parent's by type"] = func() error { _, err := beans.GetByType[*inherited](c); return err }
	}
	all := func() (err error) {
		for _, lookup := range lookups {
			err = errors.Join(err, lookup())
		}
		return err
	}
	require.NoError(t, all()) // builds them
	require.NoError(t, all()) // makes the choices by type that the building has put in doubt
	for name, lookup := range lookups {
		assert.Zero(t, testing.AllocsPerRun(100, func() { _ = lookup() }), name)
	}

	asked := false
	support.WithEveryLock(r.Factory, "plain", func() {
		support.WithEveryLock(parent.Factory, "inherited", func() {
			asked = true
			assert.NoError(t, rigAwait(t, rigGo(all)))
		})
	})
	assert.True(t, asked)
}

func TestPromise2BuiltOnce(t *testing.T) {
	for range rigRounds {
		r := newRig(t)
		r.define("a", "b", "maker")
		r.define("b", "a")
		r.define("maker", "leaf").Class = "Factory"
		r.define("leaf")
		names := []string{"a", "b", "maker", "&maker", "leaf"}
		var results []<-chan rigResult
		for i := range 4 * len(names) {
			results = append(results, rigGet(r, names[i%len(names)]))
		}
		for i, result := range results {
			require.Same(t, rigAwaitBean(t, result), rigAwaitBean(t, rigGet(r, names[i%len(names)])))
		}
		for _, event := range []string{"new a", "new b", "new maker", "new leaf", "init a", "init b", "produce maker"} {
			require.Equal(t, 1, r.count(event), event)
		}
	}
}

func TestPromise3CycleAppearsTogether(t *testing.T) {
	// In each, b is finished while a, which it needs, is not.
	for name, link := range map[string]func(r *rig){
		"property":    func(r *rig) { r.define("b", "a") },
		"constructor": func(r *rig) { r.define("b").Args[1].Value = rigRefs("a") },
		"depends-on":  func(r *rig) { r.define("b").DependsOn = []string{"a"} },
		"lookup":      func(r *rig) { r.define("b"); r.lookUp("init b", "a") },
		"prototype":   func(r *rig) { r.define("b", "p"); r.define("p", "a").Scope = beans.ScopePrototype },
		"product":     func(r *rig) { r.define("b").Class = "Factory"; r.lookUp("produce b", "a") },
		"inner bean": func(r *rig) {
			r.define("b").SetProperty("needs", beans.List{Items: []beans.Value{beans.Inner{Definition: rigDefinition("inner", "a")}}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			for round := range rigRounds / 4 {
				waits := newRigWaits()
				r := newRig(t, support.WithObserver(waits))
				r.define("a", "b")
				link(r)
				reached, release := r.hold("init a")
				ctx, cancel := context.WithCancel(t.Context())
				builder := rigGet(r.In(ctx), "a")
				rigAwait(t, reached)
				outsider := rigGet(r, "b")
				require.Equal(t, "b", rigAwait(t, waits))
				attempts := 1
				if round%2 == 1 {
					cancel() // a fails, and b must not outlive it
					attempts++
				}
				release()
				if result := rigAwait(t, builder); attempts == 1 {
					require.NoError(t, result.err)
				}
				if result := rigAwait(t, outsider); attempts == 1 || !errors.Is(result.err, beans.ErrInCreation) && !errors.Is(result.err, beans.ErrDependsOnCycle) {
					require.NoError(t, result.err)
					a, finished := r.Singleton("a")
					require.True(t, finished)
					require.True(t, a.(*rigBean).ready)
					require.Equal(t, attempts, r.count("init a"))
				}
				cancel()
			}
		})
	}
}

// A FactoryBean that is instantiated only to learn its type may be given an unfinished bean.
func TestPromise3FactoryThatWasAskedForItsType(t *testing.T) {
	waits := newRigWaits()
	r := newRig(t, support.WithObserver(waits))
	r.define("a")
	maker := r.define("maker")
	maker.Class, maker.Args[1].Value = "Factory", rigRefs("a")
	reached, release := r.hold("init a")
	r.hooks["set a"] = func(context.Context) error {
		_, err := r.BeanNames(reflect.TypeFor[*rigProduct]())
		return err
	}
	builder := rigGet(r, "a")
	rigAwait(t, reached)
	require.Equal(t, 1, r.count("new maker"))
	outsider := rigGet(r, "&maker")
	assert.Equal(t, "a", rigAwait(t, waits))
	release()
	assert.Same(t, rigAwaitBean(t, builder), rigAwaitBean(t, outsider).(*rigFactory).needs[0])
}

func TestPromise4SlowBeanDelaysOnlyItsUsers(t *testing.T) {
	for _, event := range []string{"new slow", "set slow", "init slow", "produce slow"} {
		for range rigRounds / 4 {
			waits := newRigWaits()
			r := newRig(t, support.WithObserver(waits))
			r.define("slow", "shared").Class = "Factory"
			r.define("user", "slow")
			r.define("shared")
			r.define("x", "y", "shared")
			r.define("y", "x")
			r.define("prototype", "x").Scope = beans.ScopePrototype
			reached, release := r.hold(event)
			slow := rigGet(r, "slow")
			rigAwait(t, reached)
			user := rigGet(r, "user")
			require.Equal(t, "slow", rigAwait(t, waits))
			for _, name := range []string{"shared", "x", "prototype"} {
				rigAwaitBean(t, rigGet(r, name))
			}
			release()
			require.Same(t, rigAwaitBean(t, slow), rigAwaitBean(t, user).(*rigBean).needs[0])
		}
	}
}

func TestPromise7WaitsEnd(t *testing.T) {
	for name, tc := range map[string]struct{ heldAt, asked string }{
		"singleton":         {"init a", "a"},
		"dependency":        {"init a", "user"},
		"member of a cycle": {"init a", "b"},
		"product":           {"produce maker", "maker"},
		"request bean":      {"init cart", "cart"},
		"parent's bean":     {"init inherited", "inherited"},
	} {
		for _, kind := range []error{beans.ErrCanceled, beans.ErrClosed} {
			t.Run(name+" "+kind.Error(), func(t *testing.T) {
				for range rigRounds / 10 {
					waits := newRigWaits()
					parent := newRig(t, support.WithObserver(waits))
					parent.define("inherited")
					r := newRig(t, support.WithObserver(waits), support.WithParent(parent.Factory))
					parent.hooks = r.hooks
					r.define("a", "b")
					r.define("b", "a")
					r.define("user", "a")
					r.define("maker").Class = "Factory"
					r.define("cart").Scope = beans.ScopeRequest
					request, end := support.BeginRequest(t.Context())
					reached, release := r.hold(tc.heldAt)
					builder := rigGet(r.In(request), map[bool]string{true: "a", false: tc.asked}[tc.heldAt == "init a"])
					rigAwait(t, reached)

					ctx, cancel := context.WithCancel(request)
					waiter := rigGet(r.In(ctx), tc.asked)
					rigAwait(t, waits)
					stop := r.Close
					if errors.Is(kind, beans.ErrCanceled) {
						stop = func() error { cancel(); return nil }
					}
					stopped := rigGo(stop)
					require.ErrorIs(t, rigAwait(t, waiter).err, kind)
					release()
					if result := rigAwait(t, builder); errors.Is(kind, beans.ErrCanceled) {
						require.NoError(t, result.err, "one caller's giving up is not another's")
					}
					cancel()
					require.NoError(t, errors.Join(rigAwait(t, stopped), end()))
				}
			})
		}
	}
}
