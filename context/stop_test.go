package appctx_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

var stopElements = rigElement("Bean", "base", "") + rigElement("Service", "service", `depends-on="base"`) +
	rigElement("Server", "server", `depends-on="service"`) + rigElement("Listener", "listener", "") +
	rigElement("Bean", "lazy", `lazy-init="true" depends-on="base"`)

var stopOrder = []string{"appctx.Closed", "ran server", "stop service", "destroy server", "destroy service", "destroy base"}

func TestStopNamesWhatHangsAndGoesOn(t *testing.T) {
	for event, named := range map[string]string{
		"appctx.Closed":   `bean "listener": OnApplicationEvent: timeout`,
		"ran server":      `bean "server": Serve: timeout`,
		"stop service":    `bean "service": StopBean: timeout`,
		"destroy service": `bean "service": DestroyBean: timeout`,
	} {
		t.Run(event, func(t *testing.T) {
			t.Parallel()
			r := newRig(t, stopElements, appctx.WithStopTimeout(300*time.Millisecond))
			r.hang(event)
			require.NoError(t, r.start())
			assert.ErrorContains(t, r.stop(), named)
			r.requireOrder(stopOrder...)
		})
	}
}

func TestStopWithAnExpiredContextStillRunsEverything(t *testing.T) {
	expired, cancelExpired := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancelExpired()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, ctx := range []context.Context{expired, cancelled} {
		r := newRig(t, stopElements)
		r.hang("stop service")
		require.NoError(t, r.start())
		assert.ErrorContains(t, rigAwait(t, rigGo(func() error { return r.Shutdown(ctx) })), `bean "service": StopBean: timeout`)
		r.requireOrder(stopOrder...)
		assert.NoError(t, r.Shutdown(ctx), "it is closed already")
	}
}

func TestStopManyTimesAtOnce(t *testing.T) {
	for range rigRounds {
		r := newRig(t, stopElements)
		r.hooks["destroy service"] = func(context.Context) error { return errRig }
		require.NoError(t, r.start())
		require.True(t, r.Running())
		var closers []<-chan error
		for range 4 {
			closers = append(closers, rigGo(func() error {
				err := r.Close()
				assert.Equal(t, stopOrder, r.logged(stopOrder...), "every call waits for the first")
				return err
			}))
		}
		failures := 0
		for _, closer := range closers {
			if err := rigAwait(t, closer); err != nil {
				require.ErrorIs(t, err, errRig)
				failures++
			}
		}
		require.Equal(t, 1, failures)
		require.False(t, r.Running())
		require.NoError(t, r.wait())
		_, err := r.GetBean("base")
		require.ErrorIs(t, err, beans.ErrClosed)
		_, err = beans.GetByType[*rigService](r)
		require.ErrorIs(t, err, beans.ErrClosed)
	}
}

func TestStopFromABeanDuringTheRefresh(t *testing.T) {
	for _, event := range []string{"new server", "init service", "start service", "appctx.Refreshed"} {
		for round := range rigRounds / 5 {
			r := newRig(t, stopElements, appctx.WithParallel(1+round%2))
			r.hooks[event] = func(context.Context) error { return r.Close() }
			require.ErrorIs(t, r.start(), beans.ErrClosed, event)
			r.requireOrder("destroy service", "destroy base")
			require.Len(t, r.logged("stop service"), len(r.logged("start service")))
			require.NoError(t, r.stop())
		}
	}
}

func TestStopFromABeanDuringClosing(t *testing.T) {
	for _, event := range stopOrder {
		for round := range rigRounds / 5 {
			r := newRig(t, stopElements, appctx.WithParallel(1+round%2))
			r.hooks[event] = func(context.Context) error { return r.Close() }
			require.NoError(t, r.start())
			require.NoError(t, r.stop(), event)
			r.requireOrder(stopOrder...)
		}
	}
}

func TestStopFromALazyBean(t *testing.T) {
	for _, event := range []string{"new lazy", "init lazy"} {
		for range rigRounds / 5 {
			r := newRig(t, stopElements)
			closed := make(chan struct{})
			r.hooks[event] = func(context.Context) error { defer close(closed); return r.Close() }
			require.NoError(t, r.start())
			lookup := rigGo(func() error { _, err := r.GetBean("lazy"); return err })
			rigAwait(t, closed)
			require.NoError(t, r.stop())
			r.requireOrder(stopOrder...)
			r.requireOrder("destroy lazy", "destroy base")
			require.ErrorIs(t, rigAwait(t, lookup), beans.ErrClosed)
		}
	}
}

func TestStopFromARunMethodOrAListener(t *testing.T) {
	for range rigRounds {
		r := newRig(t, stopElements)
		now := make(chan struct{})
		r.hooks["run server"] = func(context.Context) error { <-now; return r.Close() }
		require.NoError(t, r.start())
		close(now)
		require.NoError(t, r.wait())
		r.requireOrder("stop service", "destroy server", "destroy base")

		other := newRig(t, stopElements)
		other.hooks["string"] = func(context.Context) error { return other.Close() }
		require.NoError(t, other.start())
		require.NoError(t, rigAwait(t, rigGo(func() error { return other.Publish(t.Context(), "quit") })))
		other.requireOrder(stopOrder...)
	}
}

func TestStopWhenARunMethodFails(t *testing.T) {
	t.Run("during the refresh", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t, stopElements+rigElement("Service", "late", `depends-on="server"`))
			starting := r.untilCancelled("start late")
			r.hooks["run server"] = func(context.Context) error { <-starting; return errRig }
			err := r.start()
			require.ErrorIs(t, err, errRig)
			require.ErrorContains(t, err, `bean "server"`)
			r.requireOrder("stop service", "destroy server", "destroy base")
		}
	})
	t.Run("at once", func(t *testing.T) {
		for range rigRounds {
			r := newRig(t, stopElements)
			r.hooks["run server"] = func(context.Context) error { return errRig }
			err := r.start()
			if err == nil {
				err = r.wait()
			}
			require.ErrorIs(t, err, errRig)
			r.requireOrder("stop service", "destroy server", "destroy base")
		}
	})
	t.Run("later", func(t *testing.T) {
		for round := range rigRounds {
			r := newRig(t, stopElements)
			now, closing := make(chan struct{}), make(chan struct{})
			r.hooks["run server"] = func(context.Context) error { <-now; return errRig }
			r.hooks["appctx.Closed"] = func(context.Context) error { close(closing); return nil }
			require.NoError(t, r.start())
			require.True(t, r.Running())
			close(now)
			rigAwait(t, closing)
			require.ErrorIs(t, []func() error{r.wait, r.stop}[round%2](), errRig)
			require.NoError(t, r.stop(), "it has been reported")
			require.False(t, r.Running())
			r.requireOrder("ran server", "appctx.Closed", "stop service", "destroy server", "destroy base")
		}
	})
}

func TestStopWaitEndsWithItsContextOrTheLastRunMethod(t *testing.T) {
	r := newRig(t, rigElement("Server", "job", ""))
	_, finish := r.hang("run job")
	require.NoError(t, r.start())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.NoError(t, r.Wait(ctx))
	assert.True(t, r.Running())
	finish()
	assert.NoError(t, r.wait())
	assert.False(t, r.Running())
	assert.Empty(t, r.logged("destroy job"), "closing is left to the caller")
	assert.NoError(t, r.stop())
}
