package appctx_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// recordGet serves one request without a network.
func recordGet(handler http.Handler, path string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, path, nil))
	return recorder
}

func TestNetHTTPNeedsNoAdapter(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a.txt"), []byte("a file"), 0o600))
	app, _ := mustBoot(t, `<context:property-placeholder/>
		<bean id="server" class="net/http.Server" p:addr="127.0.0.1:0" p:readTimeout="5s" p:maxHeaderBytes="#{8 * 1024}">
			<property name="handler"><bean class="net/http" factory-method="TimeoutHandler" c:_0-ref="mux" c:_1="1m" c:_2="late"/></property>
		</bean>
		<bean id="pages" class="Pages" p:title="home"/>
		<bean id="mux" class="net/http.ServeMux">
			<go:call method="HandleFunc"><value>GET /method</value><go:method bean="pages" name="Home"/></go:call>
			<go:call method="HandleFunc"><value>/expression</value><value>#{pages.home}</value></go:call>
			<go:call method="HandleFunc"><value>/func</value><go:func name="net/http.NotFound"/></go:call>
			<go:call method="HandleFunc"><value>/named</value><ref bean="home"/></go:call>
			<go:call method="Handle"><value>/converted</value><ref bean="home"/></go:call>
			<go:call method="Handle"><value>/files/</value><bean class="net/http" factory-method="StripPrefix" c:_0="/files" c:_1-ref="files"/></go:call>
		</bean>
		<bean id="home" class="net/http.HandlerFunc"><constructor-arg><go:method bean="pages" name="home"/></constructor-arg></bean>
		<bean id="files" class="net/http" factory-method="FileServer"><constructor-arg><value type="net/http.Dir">${root}</value></constructor-arg></bean>
		<bean id="root" class="net/http.Dir" c:_0="${root}"/>
		<bean id="header" class="net/http.Header"><go:call method="Add"><value>x-limit</value><value>#{2 * 5}</value></go:call></bean>
		<util:constant id="client" static-field="net/http.DefaultClient"/>`,
		appctx.WithProperties(map[string]string{"root": dir}))

	server := mustGet[*http.Server](t, app, "server")
	assert.Equal(t, 5*time.Second, server.ReadTimeout)
	assert.Equal(t, 8192, server.MaxHeaderBytes)
	for path, want := range map[string]string{
		"/method": "home", "/expression": "home", "/named": "home", "/converted": "home", "/func": "404 page not found\n", "/files/a.txt": "a file",
	} {
		assert.Equal(t, want, recordGet(server.Handler, path).Body.String(), path)
	}
	assert.Equal(t, http.Dir(dir), mustGet[http.FileSystem](t, app, "root"))
	assert.Equal(t, http.Header{"X-Limit": {"10"}}, mustGet[http.Header](t, app, "header"))
	assert.Same(t, http.DefaultClient, mustGet[*http.Client](t, app, "client"))

	require.NoError(t, app.Close())
	assert.ErrorIs(t, server.ListenAndServe(), http.ErrServerClosed, "a server is an io.Closer")
}

func TestSlogNeedsNoAdapter(t *testing.T) {
	for options, logsDebug := range map[string]bool{
		`<null/>`: false,
		`<bean class="log/slog.HandlerOptions"><property name="level"><util:constant static-field="log/slog.LevelDebug"/></property></bean>`: true,
		`<bean class="log/slog.HandlerOptions"><property name="level"><value type="log/slog.Level">debug</value></property></bean>`:          true,
		`<bean class="log/slog.HandlerOptions"><property name="level"><bean class="log/slog.Level" c:_0="debug"/></property></bean>`:         true,
		`<bean class="log/slog.HandlerOptions" p:level="#{T(log/slog).LevelDebug}"/>`:                                                        true,
	} {
		t.Run(options, func(t *testing.T) {
			app, _ := mustBoot(t, `<bean id="out" class="strings.Builder"/>
				<bean id="handler" class="log/slog.TextHandler" c:w-ref="out"><constructor-arg name="opts">`+options+`</constructor-arg></bean>
				<bean id="root" class="log/slog.Logger" c:h-ref="handler"/>
				<bean id="logger" factory-bean="root" factory-method="With"><constructor-arg value="app"/><constructor-arg value="shop"/></bean>`)
			logger := mustGet[*slog.Logger](t, app, "logger")
			logger.Debug("detail")
			logger.Info("news")
			out := mustGet[*strings.Builder](t, app, "out").String()
			assert.Contains(t, out, "msg=news app=shop")
			assert.Equal(t, logsDebug, strings.Contains(out, "msg=detail"))
		})
	}
}

// paperDriver has connections that can do nothing but exist.
type paperDriver struct{}

type paperConn struct{ driver.Conn }

func (paperConn) Close() error { return nil }

func (paperDriver) Open(source string) (driver.Conn, error) {
	if source != "good" {
		return nil, errors.New("cannot reach " + source)
	}
	return paperConn{}, nil
}

var registerPaperDriver = sync.OnceFunc(func() { sql.Register("paper", paperDriver{}) })

func TestDatabaseSQLNeedsNoAdapter(t *testing.T) {
	registerPaperDriver()
	const open = `<bean id="db" class="database/sql" factory-method="Open" `
	app, _ := mustBoot(t, open+`c:_0="paper" c:_1="good" p:maxOpenConns="4" p:connMaxLifetime="1h" init-method="PingContext" go:health-method="PingContext"/>`)
	db := mustGet[*sql.DB](t, app, "db")
	assert.Equal(t, 4, db.Stats().MaxOpenConnections)
	assert.Equal(t, 1, db.Stats().OpenConnections)
	assert.Equal(t, []appctx.HealthResult{{Bean: "db"}}, app.Health(t.Context()))
	closer, err := beans.GetByType[io.Closer](app)
	require.NoError(t, err)
	assert.Same(t, db, closer)

	require.NoError(t, app.Close())
	require.ErrorContains(t, db.PingContext(context.Background()), "database is closed")

	_, _, err = tryBoot(t, open+`c:_0="rock" c:_1="good"/>`)
	assert.ErrorContains(t, err, `app.xml:2:1: bean "db": Open: sql: unknown driver "rock"`)
}
