package appctx_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	// rigRounds is how often a race is run.
	rigRounds = 50
	// rigPatience ends a test that hangs. The context's own timeout is longer, so it cannot hide a hang.
	rigPatience = 30 * time.Second
)

var errRig = errors.New("broken on purpose")

// rig is an application whose beans log events such as "init x" and "stop x", and run a test's hooks
// at them.
type rig struct {
	*appctx.Context
	t     *testing.T
	hooks map[string]func(context.Context) error

	mu     sync.Mutex
	events []string
}

// rigElement is a bean of the class Bean, Service, Server or Listener.
func rigElement(class, name, attributes string) string {
	if class == "Server" {
		class, attributes = "Bean", attributes+` go:run-method="Serve"`
	}
	return fmt.Sprintf(`<bean id="%s" class="%s" %s><constructor-arg value="%[1]s"/></bean>`, name, class, attributes)
}

func newRig(t *testing.T, elements string, options ...appctx.Option) *rig {
	r := &rig{t: t, hooks: map[string]func(context.Context) error{}}
	construct := func(ctx context.Context, name string) (*rigBean, error) {
		return &rigBean{r, name}, r.at(ctx, "new "+name)
	}
	types := beans.NewTypeRegistry()
	beans.Register[rigBean](types, beans.Named("Bean"), beans.Constructor(construct))
	beans.Register[rigService](types, beans.Named("Service"), beans.Constructor(func(name string) *rigService { return &rigService{rigBean{r, name}} }))
	beans.Register[rigListener](types, beans.Named("Listener"), beans.Constructor(func(name string) *rigListener { return &rigListener{rigBean{r, name}} }))
	files := fstest.MapFS{"app.xml": {Data: []byte(`<beans xmlns:go="urn:beanrun:go">` + elements + `</beans>`)}}
	r.Context = appctx.New(types, slices.Insert(options, 0, appctx.WithClasspath(files), appctx.WithStopTimeout(2*rigPatience))...)
	require.NoError(t, r.Read("app.xml"))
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

// logged returns the given events as often, and in the order, that they happened.
func (r *rig) logged(events ...string) []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(r.events), func(event string) bool { return !slices.Contains(events, event) })
}

func (r *rig) requireOrder(events ...string) {
	r.t.Helper()
	require.Equal(r.t, events, r.logged(events...))
}

// untilCancelled makes an event wait for the end of its context.
func (r *rig) untilCancelled(event string) (reached <-chan struct{}) {
	arrived := make(chan struct{})
	r.hooks[event] = func(ctx context.Context) error {
		close(arrived)
		<-ctx.Done()
		return ctx.Err()
	}
	return arrived
}

// hang makes an event ignore its context and wait until release is called or the test ends.
func (r *rig) hang(event string) (reached <-chan struct{}, release func()) {
	arrived, released := make(chan struct{}), make(chan struct{})
	r.hooks[event] = func(context.Context) error {
		close(arrived)
		<-released
		return nil
	}
	release = sync.OnceFunc(func() { close(released) })
	r.t.Cleanup(release)
	return arrived, release
}

func (r *rig) refreshing(ctx context.Context) <-chan error {
	return rigGo(func() error { return r.Refresh(ctx) })
}

func (r *rig) start() error { return rigAwait(r.t, r.refreshing(context.Background())) }

func (r *rig) stop() error { return rigAwait(r.t, rigGo(r.Close)) }

func (r *rig) wait() error {
	return rigAwait(r.t, rigGo(func() error { return r.Wait(context.Background()) }))
}

type rigBean struct {
	rig  *rig
	name string
}

func (b *rigBean) AfterPropertiesSet(ctx context.Context) error { return b.rig.at(ctx, "init "+b.name) }

func (b *rigBean) DestroyBean(ctx context.Context) error { return b.rig.at(ctx, "destroy "+b.name) }

// Serve runs until it is stopped, unless it has a hook.
func (b *rigBean) Serve(ctx context.Context) error {
	err := b.rig.at(ctx, "run "+b.name)
	if b.rig.hooks["run "+b.name] == nil {
		<-ctx.Done()
	}
	return errors.Join(err, b.rig.at(ctx, "ran "+b.name))
}

type rigService struct{ rigBean }

func (s *rigService) StartBean(ctx context.Context) error { return s.rig.at(ctx, "start "+s.name) }

func (s *rigService) StopBean(ctx context.Context) error { return s.rig.at(ctx, "stop "+s.name) }

type rigListener struct{ rigBean }

func (l *rigListener) OnApplicationEvent(ctx context.Context, event any) error {
	return l.rig.at(ctx, fmt.Sprintf("%T", event))
}

func rigGo(call func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- call() }()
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
