package appctx_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

const invokingFactory = "org.springframework.beans.factory.config.MethodInvokingFactoryBean"

var errRemote = errors.New("the remote is down")

type (
	// remote tells of failures in the ways that client libraries do.
	remote      struct{ Down bool }
	reply       struct{ err error }
	remoteError struct{}
	style       struct{ Width int }
)

func (r *reply) Err() error        { return r.err }
func (*remoteError) Error() string { return errRemote.Error() }

func (r *remote) Ping(context.Context) *reply {
	if r.Down {
		return &reply{errRemote}
	}
	return new(reply)
}

func (r *remote) Verify() *remoteError {
	if r.Down {
		return new(remoteError)
	}
	return nil
}

func (r *remote) Fetch() (bool, *remoteError) { return true, r.Verify() }
func (r *remote) IsConnected() bool           { return !r.Down }
func (r *remote) Status() int                 { return 0 }
func (r *remote) Err() error                  { return errRemote }
func (r *remote) Chain() *remote              { return r }
func (r *remote) With(string) *remote         { return new(*r) }
func (r *remote) Open() (*reply, func())      { return new(reply), func() {} }

func (r *remote) Drain() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

func (s style) Wider(by int) style     { return style{s.Width + by} }
func (s style) SetSize(size int) style { return style{size} }

func remoteTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[remote](types, beans.Named("Remote"))
	beans.Register[style](types, beans.Named("Style"))
	beans.RegisterFunc(types, "Style.Doubled", func(s style) style { return style{2 * s.Width} })
	return types
}

func TestAFailureInADroppedResultCounts(t *testing.T) {
	for _, rest := range []string{
		`init-method="Ping"/>`, `init-method="Verify"/>`, `destroy-method="Ping"/>`,
		`go:start-method="Ping"/>`, `go:stop-method="Verify"/>`,
		`><go:call method="Ping"/></bean>`, `><go:call method="Fetch"/></bean>`,
		`/><bean class="Remote" p:down="#{r.fetch()}"/>`,
	} {
		boot := func(down string) error {
			app, err := loadBeans(remoteTypes(), `<bean id="r" class="Remote" p:down="`+down+`" `+rest)
			if err != nil {
				return err
			}
			return app.Close()
		}
		require.NoError(t, boot("false"), rest)
		require.ErrorContains(t, boot("true"), errRemote.Error(), rest)
	}
}

// logFile fails to be flushed as a logger with several outputs does.
type logFile struct{ Failures []int }

func (l *logFile) Sync() (err error) {
	for _, number := range l.Failures {
		err = errors.Join(err, &fs.PathError{Op: "sync", Path: "log", Err: syscall.Errno(number)})
	}
	return err
}

func TestOnlyAFileWithADiskFailsToBeSynced(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[logFile](types, beans.Named("Log"))
	for failures, want := range map[[2]syscall.Errno]error{{syscall.EINVAL, syscall.ENOTTY}: nil, {syscall.EINVAL, syscall.EIO}: syscall.EIO} {
		app, err := loadBeans(types, fmt.Sprintf(`<bean class="Log" p:failures="%d,%d" destroy-method="Sync"/>`, failures[0], failures[1]))
		require.NoError(t, err)
		require.ErrorIs(t, app.Close(), want)
	}
}

func TestHealthMethodsOfClientLibraries(t *testing.T) {
	for method, want := range map[string]string{"Ping": errRemote.Error(), "Verify": errRemote.Error(), "IsConnected": "IsConnected returned false"} {
		app, err := loadBeans(remoteTypes(), `<bean id="r" class="Remote" go:health-method="`+method+`"/>`)
		require.NoError(t, err)
		require.NoError(t, app.Health(t.Context())[0].Err, method)
		mustGet[*remote](t, app, "r").Down = true
		require.ErrorContains(t, app.Health(t.Context())[0].Err, want)
		require.NoError(t, app.Close())
	}
}

func TestWarningsOfDroppedResults(t *testing.T) {
	const r = `<bean id="r" class="Remote"`
	for _, c := range []struct {
		body, want string
		runOnly    bool
	}{
		{body: r + ` init-method="Drain"><go:call method="Chain"/><go:call method="Drain"/><go:call method="Status"/></bean>`},
		{body: r + ` go:stop-method="Drain"/>`},
		{body: r + ` destroy-method="Drain"/>`, want: `go:stop-method="Drain"`},
		{body: r + ` go:health-method="Status"/>`, want: "Status() int counts as up"},
		{body: r + `><go:call method="Open"/></bean>`, want: "the cleanup that Open returns"},
		{body: `<bean class="Style"><go:call method="Wider"><value>1</value></go:call></bean>`, want: `factory-method="Wider"`},
		{body: `<bean class="Style"><go:call func="Style.Doubled"/></bean>`, want: `factory-method="Doubled"`},
		{body: `<bean class="Style" p:size="1"/>`, want: "SetSize returns another appctx_test.style"},
		{body: r + `><go:call method="With"><value>a</value></go:call></bean>`, want: "With returns another *appctx_test.remote", runOnly: true},
		{body: r + `/><bean class="Remote" p:down="#{r.open() == null}"/>`, want: "the cleanup that Open returns", runOnly: true},
		{body: r + `/><bean class="` + invokingFactory + `" p:targetObject-ref="r" p:targetMethod="open" p:singleton="false"/>`, want: "the cleanup that Open returns", runOnly: true},
	} {
		var ran []*beans.Error
		app, err := loadBeans(remoteTypes(), c.body, appctx.WithWarnings(func(warning *beans.Error) { ran = append(ran, warning) }))
		require.NoError(t, err, c.body)
		require.NoError(t, app.Close())
		checked, err := appctx.Check(remoteTypes(), "classpath:app.xml", appFile(c.body))
		require.NoError(t, err, c.body)
		if c.want == "" {
			assert.Empty(t, append(ran, checked...), c.body)
			continue
		}
		require.Len(t, ran, 1, c.body)
		require.ErrorContains(t, ran[0], c.want)
		if !c.runOnly {
			require.Len(t, checked, 1, c.body)
			assert.True(t, strings.HasPrefix(checked[0].Error(), ran[0].Error()), checked[0])
		}
	}
}
