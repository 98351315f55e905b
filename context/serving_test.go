package appctx_test

import (
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

const requestBeans = `<bean id="cart" class="Latch" scope="request" p:diary-ref="diary" p:uses-ref="session"/>
	<bean id="session" class="Latch" scope="request" p:diary-ref="diary"/>
	<bean id="faulty" class="Hinge" scope="request" destroy-method="fail"/>
	<bean id="fetcher" class="Fetcher" p:current-ref="cart"/>`

func TestARequestSharesItsBeansAndDestroysThem(t *testing.T) {
	app, diary := mustBoot(t, requestBeans)
	one, endOne := app.BeginRequest(t.Context())
	two, endTwo := app.BeginRequest(one)
	cart := mustGet[*Latch](t, app.In(one), "cart")
	assert.Same(t, cart.Uses, mustGet[*Latch](t, app.In(one), "session"))
	assert.NotSame(t, cart, mustGet[*Latch](t, app.In(two), "cart"))
	provided, err := mustGet[*Fetcher](t, app, "fetcher").Current(one)
	require.NoError(t, err)
	assert.Same(t, cart, provided)

	require.NoError(t, endOne())
	require.NoError(t, endOne())
	assert.Equal(t, []string{"cart Close", "session Close"}, diary.Take())
	for _, outside := range []beans.Container{app, app.In(t.Context()), app.In(one)} {
		_, err = outside.GetBean("cart")
		require.ErrorIs(t, err, beans.ErrScopeInactive)
	}

	mustGet[*Hinge](t, app.In(two), "faulty")
	require.ErrorIs(t, endTwo(), errSample)
	assert.Equal(t, []string{"cart Close", "session Close"}, diary.Take())
}

func TestTheMiddlewareEndsTheRequestAfterAPanicToo(t *testing.T) {
	var warnings []string
	app, diary := mustBoot(t, requestBeans, appctx.WithWarnings(func(w *beans.Error) { warnings = append(warnings, w.Error()) }))
	handler := app.RequestScope(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		bean := mustGet[any](t, app.In(r.Context()), r.URL.Path[1:])
		if r.URL.RawQuery == "panic" {
			panic(http.ErrAbortHandler)
		}
		fmt.Fprintf(w, "%T %v", bean, diary.Take())
	}))
	assert.Equal(t, "*appctx_test.Latch []", recordGet(handler, "/session").Body.String())
	assert.Equal(t, []string{"session Close"}, diary.Take())
	assert.Panics(t, func() { recordGet(handler, "/session?panic") })
	assert.Equal(t, []string{"session Close"}, diary.Take())
	recordGet(handler, "/faulty")
	assert.Equal(t, []string{`app.xml:4:2: bean "faulty": Fail: the sample failed`}, warnings)
}

func TestHealth(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		app, _ := mustBoot(t, `<bean id="well" class="Pulse"/><bean id="ill" class="Pulse" p:trouble="no login with " p:password="hunter2"/>
			<bean id="slow" class="Pulse" p:trouble="hang"/><bean id="mad" class="Pulse" p:trouble="panic"/>
			<bean id="named" class="Hinge" go:health-method="fail"/>
			<bean class="Pulse" p:trouble="unbuilt" lazy-init="true"/><bean class="Pulse" p:trouble="unshared" scope="prototype"/>`)
		require.ErrorIs(t, app.Health(t.Context())[1].Err, errSample)

		page := recordGet(app.HealthHandler(), "/")
		assert.Equal(t, http.StatusServiceUnavailable, page.Code)
		assert.Equal(t, "application/json", page.Header().Get("Content-Type"))
		assert.JSONEq(t, `{"status": "down", "checks": [
			{"bean": "well", "status": "up"},
			{"bean": "ill", "status": "down", "error": "no login with ******: the sample failed"},
			{"bean": "slow", "status": "down", "error": "context deadline exceeded"},
			{"bean": "mad", "status": "down", "error": "panic: no pulse"},
			{"bean": "named", "status": "down", "error": "the sample failed"}]}`, page.Body.String())
	})
}

func TestHealthIsUpOnlyWhileTheContextIsOpen(t *testing.T) {
	app := appctx.New(nil)
	assert.Equal(t, http.StatusServiceUnavailable, recordGet(app.HealthHandler(), "/").Code)
	require.NoError(t, app.Refresh(t.Context()))
	page := recordGet(app.HealthHandler(), "/")
	assert.Equal(t, http.StatusOK, page.Code)
	assert.JSONEq(t, `{"status": "up", "checks": []}`, page.Body.String())
	require.NoError(t, app.Close())
	assert.ErrorIs(t, app.Health(t.Context())[0].Err, beans.ErrClosed)
}

func TestTheLoggerLogsTheLifecycle(t *testing.T) {
	var out strings.Builder
	logger := slog.New(slog.NewTextHandler(&out, &slog.HandlerOptions{Level: slog.LevelDebug}))
	app := appctx.New(sampleTypes(), appctx.WithLogger(logger), appFile(`<bean id="diary" class="Diary"/>
		<bean id="motor" class="Motor" p:diary-ref="diary"/><bean id="knobs" class="Knobs" p:text="${unset}"/>
		<bean id="outer" class="Knobs" p:any-ref="broken" lazy-init="true"/><bean id="broken" class="Hinge" init-method="fail" lazy-init="true"/>`))
	bare[Diary](app.Factory().Types())
	require.NoError(t, app.Read("app.xml"))
	require.NoError(t, app.Refresh(t.Context()))
	_, err := app.GetBean("outer")
	require.Error(t, err)
	require.NoError(t, app.Close())

	for _, line := range []string{
		`level=WARN msg="app.xml:3:`,
		`level=DEBUG msg="bean created" bean=motor`,
		`level=INFO msg="bean started" bean=motor`,
		`level=INFO msg="application context: ready"`,
		`level=ERROR msg="bean could not be created" bean=broken error=`,
		`level=INFO msg="bean stopped" bean=motor`,
	} {
		assert.Contains(t, out.String(), line)
	}
	assert.Equal(t, 1, strings.Count(out.String(), "level=ERROR"), "a failure is logged once")
}
