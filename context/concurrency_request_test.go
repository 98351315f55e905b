package appctx_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

var rigRequestElements = rigElement("Bean", "session", `scope="request"`) + rigElement("Bean", "cart", `scope="request" depends-on="session"`)

func TestConcurrentRequestsShareOnlyWithinThemselves(t *testing.T) {
	r := newRig(t, rigRequestElements)
	require.NoError(t, r.start())
	carts := make(chan any, rigRounds)
	handler := r.RequestScope(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		var helpers sync.WaitGroup
		got := make([]any, 4)
		for i := range got {
			helpers.Go(func() {
				var err error
				got[i], err = r.In(request.Context()).GetBean("cart")
				assert.NoError(t, err)
			})
		}
		helpers.Wait()
		for _, cart := range got {
			assert.Same(t, got[0], cart)
		}
		carts <- got[0]
	}))
	var requests sync.WaitGroup
	for range rigRounds {
		requests.Go(func() { handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)) })
	}
	distinct := map[any]bool{}
	for range rigRounds {
		distinct[rigAwait(t, carts)] = true
	}
	requests.Wait()
	assert.Len(t, distinct, rigRounds)
	for _, event := range []string{"new cart", "new session", "destroy cart", "destroy session"} {
		assert.Len(t, r.logged(event), rigRounds, event)
	}
	require.NoError(t, r.stop())
}

func TestConcurrentRequestsDoNotWaitForEachOther(t *testing.T) {
	r := newRig(t, rigRequestElements)
	var both sync.WaitGroup
	both.Add(2)
	r.hooks["init cart"] = func(context.Context) error { both.Done(); both.Wait(); return nil }
	require.NoError(t, r.start())
	request := func() error {
		ctx, end := r.BeginRequest(t.Context())
		if _, err := r.In(ctx).GetBean("cart"); err != nil {
			return err
		}
		return end()
	}
	first, second := rigGo(request), rigGo(request)
	assert.NoError(t, rigAwait(t, first))
	assert.NoError(t, rigAwait(t, second))
	require.NoError(t, r.stop())
}

func TestConcurrentEndOfARequestDestroysALateBean(t *testing.T) {
	r := newRig(t, rigRequestElements)
	reached, release := r.hang("init cart")
	require.NoError(t, r.start())
	ctx, end := r.BeginRequest(t.Context())
	lookup := rigGo(func() error { _, err := r.In(ctx).GetBean("cart"); return err })
	rigAwait(t, reached)
	require.NoError(t, end())
	release()
	assert.ErrorIs(t, rigAwait(t, lookup), beans.ErrScopeInactive)
	require.NoError(t, end())
	r.requireOrder("destroy session", "destroy cart")
	require.NoError(t, r.stop())
}
