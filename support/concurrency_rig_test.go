package support_test

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	// rigRounds is how often a race is run.
	rigRounds = 100
	// rigPatience ends a test that hangs. The factory's own timeout is longer, so it cannot hide a hang.
	rigPatience = time.Minute
)

var errRig = errors.New("broken on purpose")

// rig is a factory whose beans log the events "new x", "set x", "init x", "produce x" and "destroy x",
// and run a test's hooks at them.
type rig struct {
	*support.Factory
	t     *testing.T
	hooks map[string]func(context.Context) error

	mu     sync.Mutex
	events []string
}

func newRig(t *testing.T, options ...support.Option) *rig {
	r := &rig{t: t, hooks: map[string]func(context.Context) error{}}
	types := beans.NewTypeRegistry()
	beans.Register[rigBean](types, beans.Named("Bean"), beans.Constructor(func(ctx context.Context, name string, args []any) (*rigBean, error) {
		return &rigBean{rig: r, name: name, needs: args}, r.at(ctx, "new "+name)
	}))
	beans.Register[rigFactory](types, beans.Named("Factory"), beans.Constructor(func(ctx context.Context, name string, args []any) (*rigFactory, error) {
		return &rigFactory{rigBean: rigBean{rig: r, name: name, needs: args}}, r.at(ctx, "new "+name)
	}))
	r.Factory = support.NewFactory(types, slices.Insert(options, 0, support.WithStopTimeout(2*rigPatience))...)
	return r
}

func (r *rig) at(ctx context.Context, event string) error {
	r.mu.Lock()
	r.events = append(r.events, event)
	r.mu.Unlock()
	if hook := r.hooks[event]; hook != nil {
		return hook(ctx)
	}
	runtime.Gosched()
	return nil
}

func (r *rig) log() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.events)
}

func (r *rig) count(event string) int {
	return len(slices.DeleteFunc(r.log(), func(other string) bool { return other != event }))
}

// define registers a bean whose setter takes the named ones. The definition may still be changed.
func (r *rig) define(name string, needs ...string) *beans.Definition {
	def := rigDefinition(name, needs...)
	require.NoError(r.t, r.RegisterDefinition(name, def))
	return def
}

func rigDefinition(name string, needs ...string) *beans.Definition {
	return &beans.Definition{
		Class:      "Bean",
		Args:       []beans.Arg{{Value: beans.Text{Value: name}}, {Value: rigRefs()}},
		Properties: []beans.Property{{Name: "needs", Value: rigRefs(needs...)}},
	}
}

func rigRefs(names ...string) beans.List {
	var list beans.List
	for _, name := range names {
		list.Items = append(list.Items, beans.Ref{Name: name})
	}
	return list
}

// hold makes an event wait, the first time, until release is called.
func (r *rig) hold(event string) (reached <-chan struct{}, release func()) {
	arrived, released := make(chan struct{}), make(chan struct{})
	var passed atomic.Bool
	r.hooks[event] = func(ctx context.Context) error {
		if !passed.Swap(true) {
			close(arrived)
			<-released
		}
		return ctx.Err()
	}
	return arrived, func() { close(released) }
}

// meet makes each of the events wait, the first time, until all have been reached.
func (r *rig) meet(events ...string) {
	var all sync.WaitGroup
	all.Add(len(events))
	for _, event := range events {
		arrive := sync.OnceFunc(all.Done)
		r.hooks[event] = func(context.Context) error {
			arrive()
			all.Wait()
			return nil
		}
	}
}

// lookUp makes an event get a bean through a captured handle.
func (r *rig) lookUp(event, name string) {
	r.hooks[event] = func(context.Context) error {
		_, err := r.GetBean(name)
		return err
	}
}

type rigBean struct {
	rig   *rig
	name  string
	needs []any
	ready bool // not atomic, so that the race detector sees a bean that is published too early
}

func (b *rigBean) SetNeeds(needs []any) error {
	b.needs = append(b.needs, needs...)
	return b.rig.at(context.Background(), "set "+b.name)
}

func (b *rigBean) AfterPropertiesSet(ctx context.Context) error {
	err := b.rig.at(ctx, "init "+b.name)
	b.ready = err == nil
	return err
}

func (b *rigBean) DestroyBean(ctx context.Context) error { return b.rig.at(ctx, "destroy "+b.name) }

type rigFactory struct {
	rigBean
	Fresh bool
}

type rigProduct struct{ maker *rigFactory }

func (f *rigFactory) GetObject(ctx context.Context) (any, error) {
	return &rigProduct{f}, f.rig.at(ctx, "produce "+f.name)
}

func (f *rigFactory) ObjectType() reflect.Type { return reflect.TypeFor[*rigProduct]() }

func (f *rigFactory) FreshObjects() bool { return f.Fresh }

// rigWaits receives the name of the bean each time that a goroutine starts to wait for one.
type rigWaits chan string

func newRigWaits() rigWaits { return make(rigWaits, 1000) }

func (w rigWaits) Observe(step beans.Step) {
	if step.Kind == beans.StepWait {
		w <- step.Bean
	}
}

type rigResult struct {
	bean any
	err  error
}

func rigGo(call func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- call() }()
	return result
}

func rigGet(c beans.Container, name string) <-chan rigResult {
	result := make(chan rigResult, 1)
	go func() {
		bean, err := c.GetBean(name)
		result <- rigResult{bean, err}
	}()
	return result
}

func rigAwait[T any](t *testing.T, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(rigPatience):
		stacks := make([]byte, 1<<16)
		t.Fatalf("it hangs:\n%s", stacks[:runtime.Stack(stacks, true)])
	}
	return value
}

func rigAwaitBean(t *testing.T, from <-chan rigResult) any {
	t.Helper()
	result := rigAwait(t, from)
	require.NoError(t, result.err)
	return result.bean
}
