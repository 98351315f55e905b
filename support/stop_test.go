package support_test

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

func TestStopFromABeansOwnCode(t *testing.T) {
	for _, event := range []string{"new a", "set a", "init a", "destroy a"} {
		for _, workers := range []int{1, 4} {
			r := newRig(t, support.WithParallel(workers))
			r.define("base")
			r.define("a").DependsOn = []string{"base"}
			r.hooks[event] = func(context.Context) error { return r.Close() }
			if err := r.start(); event == "destroy a" {
				require.NoError(t, err)
			} else {
				require.ErrorIs(t, err, beans.ErrClosed, event)
			}
			require.NoError(t, r.stop())
			r.requireOrder("init base", "init a", "destroy a", "destroy base")
		}
	}
}

func TestStopFromTheDestroyCallbackOfARollback(t *testing.T) {
	r := newRig(t)
	r.define("base")
	r.define("a", "b")
	r.define("b", "a", "base")
	r.hooks["init a"] = func(context.Context) error { return errRig }
	r.hooks["destroy b"] = func(context.Context) error { return r.Close() }
	require.ErrorIs(t, r.start(), errRig)
	r.requireOrder("destroy b", "destroy base")
}

func TestStopLeavesLaterBeansToDestroyCallbacks(t *testing.T) {
	r := newRig(t)
	r.define("base")
	r.define("user", "base")
	r.define("lazy").Lazy = true
	r.hooks["destroy user"] = func(context.Context) error {
		_, err := r.GetBean("lazy")
		assert.ErrorIs(t, err, beans.ErrClosed)
		_, err = r.GetBean("base")
		return err
	}
	require.NoError(t, r.start())
	require.NoError(t, r.stop())
	assert.ErrorIs(t, rigAwait(t, rigGet(r, "base")).err, beans.ErrClosed)
}

func TestStopCancelsAndAwaitsBuilders(t *testing.T) {
	for _, event := range []string{"init a", "produce a"} {
		r := newRig(t)
		r.define("base")
		r.define("a", "base").Class = "Factory"
		reached := make(chan struct{})
		r.hooks[event] = func(ctx context.Context) error {
			close(reached)
			<-ctx.Done()
			return r.at(ctx, "returns")
		}
		builder := rigGet(r.In(t.Context()), "a")
		rigAwait(t, reached)
		require.NoError(t, r.stop())
		r.requireOrder("returns", "destroy a", "destroy base")
		assert.ErrorIs(t, rigAwait(t, builder).err, beans.ErrClosed)
	}
}

func TestStopNamesAStuckBuilderWhichCleansUpLater(t *testing.T) {
	r := newRig(t, support.WithStopTimeout(100*time.Millisecond))
	r.define("stuck")
	reached, release := make(chan struct{}), make(chan struct{})
	r.hooks["init stuck"] = func(context.Context) error { close(reached); <-release; return nil }
	builder := rigGet(r, "stuck")
	rigAwait(t, reached)
	assert.ErrorContains(t, r.stop(), `bean "stuck": timeout: it is still being built`)
	close(release)
	assert.ErrorIs(t, rigAwait(t, builder).err, beans.ErrClosed)
	assert.Equal(t, 1, r.count("destroy stuck"))
}

func TestStopClosesAnInstanceWithTwoNamesOnce(t *testing.T) {
	for round := range rigRounds {
		r := newRig(t, support.WithParallel(1+round%3))
		shared := &rigCloser{r}
		for _, name := range []string{"one", "two"} {
			require.NoError(t, r.RegisterDefinition(name, &beans.Definition{
				Supplier: func(context.Context) (any, error) { return shared, nil },
			}))
			r.define("user of "+name, name)
		}
		require.NoError(t, r.start())
		require.NoError(t, r.stop())
		r.requireOrder("destroy user of one", "close")
		r.requireOrder("destroy user of two", "close")
	}
}

type rigCloser struct{ rig *rig }

func (c *rigCloser) Close() error { return c.rig.at(context.Background(), "close") }

func TestBeanThatEndsItsGoroutineFreesItsWaiters(t *testing.T) {
	waits := newRigWaits()
	r := newRig(t, support.WithObserver(waits))
	r.define("a")
	reached, release := make(chan struct{}), make(chan struct{})
	r.hooks["init a"] = func(context.Context) error {
		if r.count("init a") == 1 {
			close(reached)
			<-release
			runtime.Goexit()
		}
		return nil
	}
	rigGet(r, "a")
	rigAwait(t, reached)
	waiter := rigGet(r, "a")
	rigAwait(t, waits)
	close(release)
	rigAwaitBean(t, waiter)
	require.NoError(t, r.stop())
}
