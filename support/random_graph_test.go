package support_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/support"
)

// randomNode is the definition of one bean.
type randomNode struct {
	name, scope string
	isFactory   bool
	lazy        bool
	holder      *randomNode // of an inner bean
	// The beans that it needs. Lookups are made by its init method.
	args, properties, dependsOn, lookups []*randomNode
	// Its first few instances fail at the event failsAt.
	failsAt  string
	failures int
}

func (n *randomNode) declared() []*randomNode {
	return slices.Concat(n.args, n.properties, n.dependsOn)
}

func (n *randomNode) String() string {
	names := func(nodes []*randomNode) (all []string) {
		for _, node := range nodes {
			all = append(all, node.name)
		}
		return all
	}
	return fmt.Sprintf("%s: %s factory=%t lazy=%t args=%v properties=%v depends-on=%v lookups=%v fails at %q %d times",
		n.name, n.scope, n.isFactory, n.lazy, names(n.args), names(n.properties), names(n.dependsOn), names(n.lookups), n.failsAt, n.failures)
}

type randomGraph struct {
	top   []*randomNode
	nodes map[string]*randomNode // inner beans too
	// component numbers the cycles, and onCycle has their members.
	component map[*randomNode]int
	onCycle   map[*randomNode]bool
	text      strings.Builder
}

const randomAlways = 1 << 30

// newRandomGraph makes a graph whose beans fail at random if it is unsteady, and else always or never.
func newRandomGraph(rnd *rand.Rand, unsteady bool) *randomGraph {
	g := &randomGraph{nodes: map[string]*randomNode{}, component: map[*randomNode]int{}, onCycle: map[*randomNode]bool{}}
	var all []*randomNode
	add := func(node *randomNode) *randomNode {
		if rnd.IntN(14) == 0 {
			node.failsAt, node.failures = []string{"new", "init", "produce"}[rnd.IntN(3)], randomAlways
			if unsteady && rnd.IntN(4) > 0 {
				node.failures = 1 + rnd.IntN(2)
			}
		}
		g.nodes[node.name], all = node, append(all, node)
		return node
	}
	for i := range 2 + rnd.IntN(9) {
		node := add(&randomNode{name: fmt.Sprint("b", i), scope: beans.ScopeSingleton, isFactory: rnd.IntN(6) == 0, lazy: rnd.IntN(4) == 0})
		if roll := rnd.IntN(14); roll < 2 {
			node.scope = beans.ScopePrototype
		} else if roll == 2 && unsteady {
			node.scope = beans.ScopeRequest
		}
		g.top = append(g.top, node)
	}
	for range len(g.top) + rnd.IntN(len(g.top)) {
		from, to := all[rnd.IntN(len(all))], g.top[rnd.IntN(len(g.top))]
		switch rnd.IntN(12) {
		case 0, 1:
			from.args = append(from.args, to)
		case 2, 3:
			from.dependsOn = append(from.dependsOn, to)
		case 4:
			from.lookups = append(from.lookups, to)
		case 5, 6:
			from.properties = append(from.properties, add(&randomNode{name: fmt.Sprint("inner", len(all)), scope: from.scope, holder: from}))
		default:
			from.properties = append(from.properties, to)
		}
	}
	for i, component := range scc.Components(all, func(n *randomNode) []*randomNode { return append(n.declared(), n.lookups...) }) {
		for _, node := range component {
			g.component[node], g.onCycle[node] = i, len(component) > 1 || slices.Contains(node.declared(), node)
		}
	}
	for _, node := range all {
		fmt.Fprintln(&g.text, node)
	}
	return g
}

func (n *randomNode) definition() *beans.Definition {
	values := func(nodes []*randomNode) (list beans.List) {
		for _, node := range nodes {
			if node.holder != nil {
				list.Items = append(list.Items, beans.Inner{Definition: node.definition()})
			} else {
				list.Items = append(list.Items, beans.Ref{Name: node.name})
			}
		}
		return list
	}
	def := &beans.Definition{
		Class: "Bean", Scope: n.scope, Lazy: n.lazy,
		Args:       []beans.Arg{{Value: beans.Text{Value: n.name}}, {Value: values(n.args)}},
		Properties: []beans.Property{{Name: "properties", Value: values(n.properties)}},
	}
	if n.isFactory {
		def.Class = "Factory"
	}
	for _, node := range n.dependsOn {
		def.DependsOn = append(def.DependsOn, node.name)
	}
	return def
}

// randomRun is one factory for a graph, and the record of what its beans did, by a logical clock.
type randomRun struct {
	*support.Factory
	*randomGraph

	mu        sync.Mutex
	rnd       *rand.Rand
	clock     int
	onTick    map[int][]func()
	instances []*randomBean
	latest    map[*randomNode]*randomBean
	failed    map[*randomNode]int
	faults    []string
}

func newRandomRun(t *testing.T, g *randomGraph, seed uint64, workers int) *randomRun {
	r := &randomRun{
		randomGraph: g, rnd: rand.New(rand.NewPCG(seed, 1)),
		onTick: map[int][]func(){}, latest: map[*randomNode]*randomBean{}, failed: map[*randomNode]int{},
	}
	types := beans.NewTypeRegistry()
	beans.Register[randomBean](types, beans.Named("Bean"), beans.Constructor(r.construct))
	beans.Register[randomFactory](types, beans.Named("Factory"), beans.Constructor(func(ctx context.Context, name string, args []any) (*randomFactory, error) {
		bean, err := r.construct(ctx, name, args)
		return &randomFactory{bean}, err
	}))
	r.Factory = support.NewFactory(types, support.WithParallel(workers), support.WithStopTimeout(2*rigPatience))
	for _, node := range g.top {
		require.NoError(t, r.RegisterDefinition(node.name, node.definition()))
	}
	return r
}

func (r *randomRun) faultLocked(format string, args ...any) {
	r.faults = append(r.faults, fmt.Sprintf(format, args...))
}

// tick lets other goroutines in, and then records an event unless the bean fails at it.
func (r *randomRun) tick(ctx context.Context, node *randomNode, event string, recordLocked func()) error {
	r.mu.Lock()
	pauses := r.rnd.IntN(4)
	r.mu.Unlock()
	for range pauses {
		runtime.Gosched()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.clock++
	for _, act := range r.onTick[r.clock] {
		act()
	}
	if node.failsAt == event && r.failed[node] < node.failures {
		r.failed[node]++
		return errRig
	}
	if err := ctx.Err(); err != nil && pauses%2 == 0 {
		return err
	}
	recordLocked()
	return nil
}

// randomBean is an instance. Its fields are guarded by randomRun.mu.
type randomBean struct {
	run  *randomRun
	node *randomNode
	// given are the beans that the container knows it to need, and fetched those that its code got.
	given, fetched          []*randomBean
	finishedAt, destroyedAt int
	destructions            int
}

func (r *randomRun) construct(ctx context.Context, name string, args []any) (*randomBean, error) {
	node := r.nodes[name]
	b := &randomBean{run: r, node: node, given: randomBeans(args...)}
	return b, r.tick(ctx, node, "new", func() {
		if old := r.latest[node]; old != nil && node.scope == beans.ScopeSingleton && old.finishedAt > 0 && old.destructions == 0 {
			r.faultLocked("%s exists twice", name)
		}
		r.instances, r.latest[node] = append(r.instances, b), b
	})
}

func randomBeans(values ...any) (all []*randomBean) {
	for _, value := range values {
		if product, ok := value.(*randomProduct); ok {
			value = product.maker
		}
		all = append(all, value.(*randomBean))
	}
	return all
}

func (b *randomBean) SetProperties(values []any) error {
	r := b.run
	return r.tick(context.Background(), b.node, "set", func() {
		b.given = append(b.given, randomBeans(values...)...)
		for _, first := range b.node.dependsOn {
			switch {
			case r.latest[first] == nil:
				r.faultLocked("%s was populated before %s, which it depends on, was made", b.node.name, first.name)
			case first.scope == beans.ScopeSingleton:
				b.given = append(b.given, r.latest[first])
			}
		}
	})
}

func (b *randomBean) AfterPropertiesSet(ctx context.Context) error {
	var fetched []any
	for _, node := range b.node.lookups {
		bean, err := b.run.In(ctx).GetBean(node.name)
		if err != nil {
			return err
		}
		fetched = append(fetched, bean)
	}
	return b.run.tick(ctx, b.node, "init", func() { b.fetched, b.finishedAt = randomBeans(fetched...), b.run.clock })
}

func (b *randomBean) DestroyBean() error {
	return b.run.tick(context.Background(), b.node, "destroy", func() { b.destructions, b.destroyedAt = b.destructions+1, b.run.clock })
}

type randomFactory struct{ *randomBean }

type randomProduct struct{ maker *randomBean }

func (f *randomFactory) GetObject(ctx context.Context) (any, error) {
	return &randomProduct{f.randomBean}, f.run.tick(ctx, f.node, "produce", func() {})
}

func (f *randomFactory) ObjectType() reflect.Type { return reflect.TypeFor[*randomProduct]() }
