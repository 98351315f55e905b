package compiled

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Container is the running state of a compiled application. It is safe for concurrent use.
type Container struct {
	plan   *Plan
	beans  []Bean
	build  func(ctx context.Context, b *Build, bean int) (any, error)
	config config.Config
	life   *lifecycle.App
	manner manner
	// special has the beans that a refresh looks for by their traits.
	special       []int
	hasProcessors bool

	alive   context.Context // ends when the beans are about to be destroyed
	endLife context.CancelFunc
	done    chan struct{} // closed when they have been
	emptied atomic.Bool   // set just before that

	solo      *solo // what a start without locks has built, or nil
	nodes     atomic.Pointer[[]node]
	makeNodes sync.Once
	// shortcuts has one for each prototype that needs nothing but finished singletons.
	shortcuts []atomic.Pointer[Build]
	builds    once.Group
	graph     deps.Graph[*node]

	processors atomic.Pointer[[]processor]
	disposer   disposer
	events     multicaster
	index      func() map[string]int

	mu      sync.Mutex
	managed [][]callback // guarded by mu; those of each singleton that run between its creation and its end
	secrets []string     // guarded by mu
}

// node is the state of one bean.
type node struct {
	deps.Node[*node]
	id                int
	def               *Bean
	holder            *node // of an inner bean
	instance, product once.Cell
	aspect            atomic.Pointer[any] // set once the bean has served as advice
}

func (n *node) Name() string          { return n.def.Name }
func (n *node) Singleton() *once.Cell { return &n.instance }

// New returns a container that has built nothing yet. It has a function in build for each of the plan's beans.
func New[A any](app A, plan *Plan, build []func(context.Context, A, *Build) (any, error), options ...Option) *Container {
	c := newContainer(plan, options, bound(app, build))
	c.manner, c.config.Scrub = full{}, redact.Scrub
	return c
}

func bound[A any](app A, build []func(context.Context, A, *Build) (any, error)) func(context.Context, *Build, int) (any, error) {
	return func(ctx context.Context, b *Build, bean int) (any, error) { return build[bean](ctx, app, b) }
}

func newContainer(plan *Plan, options []Option, build func(context.Context, *Build, int) (any, error)) *Container {
	c := &Container{plan: plan, beans: plan.Beans, build: build, config: configure(options), done: make(chan struct{})}
	c.alive, c.endLife = context.WithCancel(context.Background())
	c.life = lifecycle.New(lifeHost{c}, c.config.StopTimeout)
	c.shortcuts = make([]atomic.Pointer[Build], len(c.beans))
	c.index = sync.OnceValue(c.indexNames)
	c.secrets, c.config.Conceal = slices.Clip(plan.Secrets), c.conceal
	c.config.Fail = c.failNamed
	for id := range c.beans {
		if is := c.beans[id].Is; is.has(Listener|Service|anyProcessor) && !is.has(Inner) {
			c.special, c.hasProcessors = append(c.special, id), c.hasProcessors || is.has(anyProcessor)
		}
	}
	return c
}

// node must not be called before a start without locks has ended or failed.
func (c *Container) node(id int) *node {
	if c.nodes.Load() == nil {
		c.makeNodes.Do(func() {
			nodes := make([]node, len(c.beans))
			for id := range nodes {
				nodes[id].id, nodes[id].def = id, &c.beans[id]
				for _, needed := range c.beans[id].Needs {
					if c.beans[needed].Is.has(Inner) {
						nodes[needed].holder = &nodes[id]
					}
				}
			}
			if c.solo != nil {
				c.solo.handOver(c, nodes)
			}
			c.nodes.Store(&nodes)
		})
	}
	return &(*c.nodes.Load())[id]
}

func (c *Container) indexNames() map[string]int {
	index := make(map[string]int, len(c.beans))
	for id := range c.beans {
		if def := &c.beans[id]; !def.Is.has(Inner) {
			index[def.Name] = id
			for _, alias := range def.Aliases {
				index[alias] = id
			}
		}
	}
	return index
}

// Close is Shutdown without a deadline for the whole.
func (c *Container) Close() error { return c.Shutdown(context.Background()) }

// Shutdown stops the services and destroys the singletons, dependents first. Lookups then fail with
// [beans.ErrClosed]. It returns the errors of the callbacks, joined, and that of a failed run method
// which Wait has not returned.
//
// Each callback has its own timeout, so one that hangs is named and the rest still run. Once ctx has
// ended, that timeout shrinks to half a second. It may be called any number of times and from anywhere.
func (c *Container) Shutdown(ctx context.Context) error { return c.life.Shutdown(ctx) }

// Running reports whether a service has been started and has neither been stopped nor, in the case of
// a run method, returned.
func (c *Container) Running() bool { return c.life.Running() }

// Wait blocks while the application runs: until ctx ends, it has been closed, or every service was a
// run method that has returned. If a run method fails, the application shuts itself down, and Wait
// then returns that failure. Otherwise it returns nil, and the caller still closes it.
func (c *Container) Wait(ctx context.Context) error { return c.life.Wait(ctx) }

// Warn reports a failure that no caller can be told of, where [WithWarnings] says.
func (c *Container) Warn(err error) {
	for _, warning := range locate.Split(err) {
		c.config.Warn(warning)
	}
}
