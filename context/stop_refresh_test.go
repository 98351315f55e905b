package appctx_test

import (
	"context"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func TestStopLoadPassesItsContextOn(t *testing.T) {
	type key struct{}
	ctx, cancel := context.WithCancel(context.WithValue(t.Context(), key{}, "value"))
	defer cancel()
	types := beans.NewTypeRegistry()
	beans.Register[rigBean](types, beans.Named("Bean"), beans.Constructor(func(ctx context.Context) (*rigBean, error) {
		assert.Equal(t, "value", ctx.Value(key{}))
		cancel()
		<-ctx.Done()
		return nil, ctx.Err()
	}))
	files := fstest.MapFS{"app.xml": {Data: []byte(`<beans><bean id="a" class="Bean"/></beans>`)}}
	app, err := appctx.Load(ctx, types, "app.xml", appctx.WithClasspath(files))
	assert.Nil(t, app)
	assert.ErrorIs(t, err, beans.ErrCanceled)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestStopAbortsARefreshAndRollsBackUnderAFreshDeadline(t *testing.T) {
	elements := rigElement("Service", "base", "") + rigElement("Bean", "slow", `depends-on="base"`) +
		rigElement("Service", "last", `depends-on="slow"`)
	for _, event := range []string{"new slow", "init slow", "start last"} {
		for how, kind := range map[string]error{"cancel": beans.ErrCanceled, "close": beans.ErrClosed} {
			t.Run(how+" at "+event, func(t *testing.T) {
				for round := range rigRounds / 5 {
					r := newRig(t, elements, appctx.WithParallel(1+round%2))
					reached := r.untilCancelled(event)
					alive := func(ctx context.Context) error {
						_, bounded := ctx.Deadline()
						assert.True(t, bounded)
						assert.NoError(t, ctx.Err())
						return nil
					}
					r.hooks["stop base"], r.hooks["destroy base"] = alive, alive
					ctx, cancel := context.WithCancel(t.Context())
					refreshed := r.refreshing(ctx)
					rigAwait(t, reached)
					if how == "cancel" {
						cancel()
					} else {
						require.NoError(t, r.stop())
						r.requireOrder("destroy base")
					}
					require.ErrorIs(t, rigAwait(t, refreshed), kind)
					cancel()
					if r.requireOrder("destroy base"); event == "start last" {
						r.requireOrder("stop base", "destroy last", "destroy slow", "destroy base")
					}
					require.Empty(t, r.logged("stop last"))
					_, err := r.GetBean("base")
					require.ErrorIs(t, err, beans.ErrClosed)
				}
			})
		}
	}
}

func TestStopAfterAStartTimeout(t *testing.T) {
	r := newRig(t, rigElement("Service", "base", "")+rigElement("Service", "slow", ""))
	ctx, expire := context.WithCancelCause(t.Context())
	r.hooks["start slow"] = func(ctx context.Context) error { expire(context.DeadlineExceeded); return ctx.Err() }
	r.hooks["stop base"] = func(ctx context.Context) error { assert.NoError(t, ctx.Err()); return errRig }
	err := rigAwait(t, r.refreshing(ctx))
	assert.ErrorIs(t, err, beans.ErrCanceled)
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	assert.ErrorIs(t, err, errRig)
	r.requireOrder("stop base", "destroy base")
}

func TestStopIgnoresTheRefreshContextAfterwards(t *testing.T) {
	r := newRig(t, rigElement("Server", "server", "")+rigElement("Bean", "lazy", `lazy-init="true"`))
	running := make(chan context.Context, 1)
	r.hooks["run server"] = func(ctx context.Context) error { running <- ctx; <-ctx.Done(); return nil }
	ctx, cancel := context.WithCancel(t.Context())
	require.NoError(t, r.Refresh(ctx))
	cancel()
	_, err := r.GetBean("lazy")
	assert.NoError(t, err)
	assert.NoError(t, rigAwait(t, running).Err())
	require.NoError(t, r.stop())
}

func TestStopDoesNotWaitForEverForARefresh(t *testing.T) {
	r := newRig(t, rigElement("Bean", "base", "")+rigElement("Bean", "stuck", ""), appctx.WithStopTimeout(200*time.Millisecond))
	reached, release := r.hang("init stuck")
	refreshed := r.refreshing(t.Context())
	rigAwait(t, reached)
	assert.ErrorContains(t, r.stop(), `bean "stuck": timeout: it is still being built`)
	release()
	assert.ErrorIs(t, rigAwait(t, refreshed), beans.ErrClosed)
	r.requireOrder("destroy stuck")
}

func TestParallelFailureCancelsTheOthersAndRollsBack(t *testing.T) {
	elements := rigElement("Bean", "base", "") + rigElement("Bean", "waiting", "") + rigElement("Bean", "lucky", "") +
		rigElement("Bean", "failing", `depends-on="base"`) + rigElement("Bean", "user", `depends-on="failing"`)
	for range rigRounds {
		r := newRig(t, elements, appctx.WithParallel(3))
		waiting, lucky := r.untilCancelled("init waiting"), make(chan struct{})
		r.hooks["init lucky"] = func(ctx context.Context) error { close(lucky); <-ctx.Done(); return nil }
		r.hooks["init failing"] = func(context.Context) error { <-waiting; <-lucky; return errRig }
		err := r.start()
		require.ErrorIs(t, err, errRig)
		require.NotErrorIs(t, err, beans.ErrCanceled)
		require.ElementsMatch(t, []string{"destroy base", "destroy lucky"},
			r.logged("destroy base", "destroy lucky", "destroy waiting", "destroy failing", "new user"))
	}
}
