package support_test

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

func (r *rig) start() error {
	return rigAwait(r.t, rigGo(func() error { return r.PreInstantiateSingletons(r.t.Context()) }))
}

func (r *rig) stop() error { return rigAwait(r.t, rigGo(r.Close)) }

func (r *rig) requireOrder(events ...string) {
	r.t.Helper()
	log := r.log()
	require.Equal(r.t, events, slices.DeleteFunc(slices.Clone(log), func(event string) bool { return !slices.Contains(events, event) }), log)
}

func TestParallelLayersOverlapAndKeepTheirOrder(t *testing.T) {
	const layers, width = 4, 5
	name := func(layer, i int) string { return fmt.Sprint("b", layer, i%width) }
	for range rigRounds / 4 {
		r := newRig(t, support.WithParallel(width))
		for layer := layers - 1; layer >= 0; layer-- { // users first, so that definition order is no help
			var inits, destroys []string
			for i := range width {
				if def := r.define(name(layer, i)); layer > 0 {
					def.Args[1].Value = rigRefs(name(layer-1, i))
					def.SetProperty("needs", rigRefs(name(layer-1, i+1)))
					def.DependsOn = []string{name(layer-1, i+2)}
				}
				inits, destroys = append(inits, "init "+name(layer, i)), append(destroys, "destroy "+name(layer, i))
			}
			r.meet(inits...)
			r.meet(destroys...)
		}
		require.NoError(t, r.start())
		require.NoError(t, r.stop())
		for layer := 1; layer < layers; layer++ {
			for i := range width * 3 {
				user, used := name(layer, i/3), name(layer-1, i/3+i%3)
				r.requireOrder("init "+used, "new "+user, "destroy "+user, "destroy "+used)
			}
		}
	}
}

func TestParallelKeepsToItsLimit(t *testing.T) {
	const workers = 3
	r := newRig(t, support.WithParallel(workers))
	var active atomic.Int32
	for i := range 200 {
		name := fmt.Sprint("b", i)
		r.define(name)
		r.hooks["new "+name] = func(context.Context) error { assert.LessOrEqual(t, active.Add(1), int32(workers)); return nil }
		r.hooks["init "+name] = func(context.Context) error { active.Add(-1); return nil }
	}
	require.NoError(t, r.start())
	assert.Len(t, r.SingletonNames(), 200)
}

func TestParallelDestroysWhatACycleNeedsAfterAllOfIt(t *testing.T) {
	for range rigRounds {
		r := newRig(t, support.WithParallel(4))
		r.define("a", "prototype")
		r.define("prototype", "base", "b").Scope = beans.ScopePrototype
		r.define("b", "a")
		r.define("base")
		require.NoError(t, r.start())
		require.NoError(t, r.stop())
		r.requireOrder("destroy b", "destroy a", "destroy base")
	}
}

func TestParallelDestroysACycleAfterTheUsersOfAnyMember(t *testing.T) {
	for range rigRounds {
		r := newRig(t, support.WithParallel(4))
		r.define("a", "b")
		r.define("b", "a")
		r.define("user of a", "a")
		r.define("user of b", "b")
		r.meet("destroy user of a", "destroy user of b")
		require.NoError(t, r.start())
		require.NoError(t, r.stop())
		log := r.log()
		require.ElementsMatch(t, []string{"destroy a", "destroy b"}, log[len(log)-2:])
	}
}

func TestParallelEntersCyclesAsOneWorkerDoes(t *testing.T) {
	t.Run("at a prototype", func(t *testing.T) {
		for _, workers := range []int{1, 4} {
			r := newRig(t, support.WithParallel(workers))
			r.define("user", "prototype")
			r.define("prototype", "a").Scope = beans.ScopePrototype
			r.define("a", "prototype")
			assert.ErrorIs(t, r.start(), beans.ErrInCreation)
		}
	})
	t.Run("that only code shows", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t, support.WithParallel(2))
			r.define("a", "gate")
			r.define("b")
			r.define("gate")
			r.lookUp("init a", "b")
			r.lookUp("new b", "a") // while a waits for the gate, a worker enters at b, where the cycle fails
			require.NoError(t, r.start())
			require.Equal(t, []string{"a", "b", "gate"}, r.SingletonNames())
		}
	})
}

func TestParallelStartFromABeansOwnCode(t *testing.T) {
	r := newRig(t, support.WithParallel(4))
	r.define("starter")
	r.define("user", "starter")
	r.hooks["init starter"] = r.PreInstantiateSingletons
	rigAwaitBean(t, rigGet(r, "starter"))
	assert.Equal(t, []string{"starter", "user"}, r.SingletonNames())
}
