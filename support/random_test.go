package support_test

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

var randomSeeds = flag.Uint64("seeds", 500, "how many random graphs each property is tried on")

func TestRandomGraphsUnderManyGoroutines(t *testing.T) {
	finished := 0
	for seed := range *randomSeeds {
		rnd := rand.New(rand.NewPCG(seed, 0))
		r := newRandomRun(t, newRandomGraph(rnd, true), seed, 1+2*rnd.IntN(2))
		require.NoError(t, rigAwait(t, rigGo(func() error { return r.storm(rnd) })), "seed %d\n%s", seed, &r.text)
		finished += r.audit()
		require.Empty(t, r.faults, "seed %d\n%s", seed, &r.text)
	}
	require.Greater(t, finished, int(*randomSeeds), "the graphs must not all fail")
}

func TestRandomGraphsStartAlikeInParallel(t *testing.T) {
	for seed := range *randomSeeds {
		g := newRandomGraph(rand.New(rand.NewPCG(seed, 2)), false)
		start := func(workers int) (singletons []string, err error) {
			r := newRandomRun(t, g, seed, workers)
			if err = rigAwait(t, rigGo(func() error { return r.PreInstantiateSingletons(t.Context()) })); err == nil {
				singletons = r.SingletonNames()
			}
			require.NoError(t, rigAwait(t, rigGo(r.Close)))
			r.audit()
			require.Empty(t, r.faults, "seed %d, %d workers\n%s", seed, workers, &g.text)
			return singletons, err
		}
		want, wantErr := start(1)
		got, err := start(4)
		if wantErr != nil && err == nil && g.hasLookups() {
			continue // the schedule cannot know where code would enter a cycle, and found a better way in
		}
		require.Equal(t, wantErr == nil, err == nil, "seed %d\n%s1 worker: %v\n4 workers: %v", seed, &g.text, wantErr, err)
		require.Equal(t, want, got, "seed %d\n%s", seed, &g.text)
	}
}

func (g *randomGraph) hasLookups() bool {
	for _, node := range g.nodes {
		if len(node.lookups) > 0 {
			return true
		}
	}
	return false
}

// storm enters the graph from several goroutines, cancels some of them and closes the factory, each
// at a random tick.
func (r *randomRun) storm(rnd *rand.Rand) error {
	var callers sync.WaitGroup
	var closing atomic.Bool
	closed := make(chan error, 1)
	shut := sync.OnceFunc(func() {
		closing.Store(true)
		go func() { closed <- r.Close() }()
	})
	atSomeTick := func(within int, act func()) {
		tick := 1 + rnd.IntN(within*len(r.nodes))
		r.onTick[tick] = append(r.onTick[tick], act)
	}
	atSomeTick(12, shut)
	request, endRequest := support.BeginRequest(context.Background())
	start := make(chan struct{})
	for range 2 + rnd.IntN(6) {
		ctx, cancel := context.WithCancel(request)
		defer cancel()
		if rnd.IntN(3) == 0 {
			atSomeTick(3, cancel)
		}
		order, mode := rnd.Perm(len(r.top)), rnd.IntN(8)
		callers.Go(func() {
			<-start
			switch mode {
			case 0:
				r.judge(ctx, nil, r.PreInstantiateSingletons(ctx), &closing)
			case 1:
				bean, err := r.In(ctx).GetBeanByType(reflect.TypeFor[*randomProduct]())
				r.judge(ctx, bean, err, &closing)
			}
			for _, i := range order {
				bean, err := r.In(ctx).GetBean(r.top[i].name)
				r.judge(ctx, bean, err, &closing)
			}
		})
	}
	close(start)
	callers.Wait()
	err := endRequest()
	shut()
	return errors.Join(err, <-closed)
}

// judge checks what a caller outside any construction got.
func (r *randomRun) judge(ctx context.Context, bean any, err error, closing *atomic.Bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	is := func(kind error) bool { return errors.Is(err, kind) }
	switch {
	case err == nil, is(errRig), is(beans.ErrInCreation), is(beans.ErrDependsOnCycle), is(beans.ErrNotUnique), is(beans.ErrNoSuchBean):
	case is(beans.ErrCanceled) && (ctx.Err() != nil || closing.Load()), is(beans.ErrClosed) && closing.Load():
	default:
		r.faultLocked("unexpected error: %v", err)
	}
	if bean == nil {
		return
	}
	for _, b := range randomReach(randomBeans(bean), func(b *randomBean) []*randomBean { return slices.Concat(b.given, b.fetched) }) {
		if b.finishedAt == 0 {
			r.faultLocked("an outsider reached the half-built %s", b.node.name)
		}
		if b.destructions > 0 && !closing.Load() {
			r.faultLocked("an outsider reached the destroyed %s", b.node.name)
		}
	}
}

func randomReach(roots []*randomBean, next func(*randomBean) []*randomBean) (all []*randomBean) {
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		if !slices.Contains(all, queue[0]) {
			all, queue = append(all, queue[0]), append(queue, next(queue[0])...)
		}
	}
	return all
}

// audit checks the destructions of a closed factory, and returns how many beans were finished.
func (r *randomRun) audit() (finished int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	throughPrototypes := func(b *randomBean) []*randomBean {
		if b.node.scope == beans.ScopePrototype {
			return b.given
		}
		return nil
	}
	for _, b := range r.instances {
		want := 0
		if b.finishedAt > 0 && b.node.scope != beans.ScopePrototype {
			want = 1
		}
		if finished += want; b.destructions != want {
			r.faultLocked("%s was destroyed %d times, not %d", b.node.name, b.destructions, want)
		}
		if want == 0 || b.node.scope != beans.ScopeSingleton {
			continue
		}
		for _, needed := range randomReach(b.given, throughPrototypes) {
			early := needed.node.scope == beans.ScopeSingleton && needed.destructions > 0 && needed.destroyedAt < b.destroyedAt
			if early && !r.sharesCycle(b.node, needed.node) {
				r.faultLocked("%s was destroyed before its dependent %s", needed.node.name, b.node.name)
			}
		}
	}
	return finished
}

// sharesCycle counts an inner bean as part of its holder, as Spring's order of destruction does.
func (g *randomGraph) sharesCycle(dependent, needed *randomNode) bool {
	for ; needed != nil; needed = needed.holder {
		if g.component[dependent] == g.component[needed] && g.onCycle[needed] {
			return true
		}
	}
	return false
}
