package appctx_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// lease is a bean whose constructor returns a cleanup.
type lease struct {
	name string
	log  *[]string
	Next *lease
}

var errLease = errors.New("the lease is refused")

func (l *lease) note(event string) { *l.log = append(*l.log, event+" "+l.name) }
func (l *lease) Close() error      { l.note("close"); return nil }
func (l *lease) Flush()            { l.note("flush") }
func (l *lease) Fail() error       { return errLease }
func (l *lease) Self() *lease      { return l }

type leaseFactory struct{ *lease }

func (f *leaseFactory) GetObject(context.Context) (any, error) { return "product", nil }
func (f *leaseFactory) ObjectType() reflect.Type               { return reflect.TypeFor[string]() }

func leaseTypes(log *[]string) *beans.TypeRegistry {
	open := func(name string) (*lease, func()) {
		l := &lease{name: name, log: log}
		return l, func() { l.note("cleanup") }
	}
	types := beans.NewTypeRegistry()
	beans.Register[lease](types, beans.Named("Lease"), beans.Constructor(open))
	beans.Register[leaseFactory](types, beans.Named("Factory"), beans.Constructor(func(name string) (*leaseFactory, func()) {
		l, cleanup := open(name)
		return &leaseFactory{l}, cleanup
	}))
	beans.RegisterFunc(types, "Lease.Failing", func(name string) (*lease, func(context.Context) error, error) {
		l, cleanup := open(name)
		return l, func(ctx context.Context) error { cleanup(); return errors.Join(ctx.Err(), errLease) }, nil
	})
	beans.RegisterFunc(types, "Lease.Refused", func(name string) (*lease, func(), error) {
		l, cleanup := open(name)
		return l, cleanup, errLease
	})
	beans.RegisterFunc(types, "Lease.Nothing", func(name string) (*lease, context.CancelFunc) {
		_, cleanup := open(name)
		return nil, cleanup
	})
	return types
}

func loadBeans(types *beans.TypeRegistry, body string, options ...appctx.Option) (*appctx.Context, error) {
	return appctx.Load(context.Background(), types, "classpath:app.xml", append(options, appFile(body))...)
}

func TestCleanups(t *testing.T) {
	const a = `<bean id="a" class="Lease" c:_0="a"`
	const invoking = `<bean id="a" class="` + invokingFactory + `" p:staticMethod="Lease.Failing" p:arguments="a"`
	for name, c := range map[string]struct {
		body  string
		want  []string
		fails bool
	}{
		"in place of Close":      {a + `/>`, []string{"cleanup a"}, false},
		"after a named method":   {a + ` destroy-method="Flush"/>`, []string{"flush a", "cleanup a"}, false},
		"without any method":     {a + ` destroy-method=""/>`, []string{"cleanup a"}, false},
		"with an error":          {a + ` factory-method="Failing"/>`, []string{"cleanup a"}, true},
		"not beside an error":    {a + ` factory-method="Refused"/>`, nil, true},
		"of a nil bean":          {a + ` factory-method="Nothing"/>`, []string{"cleanup a"}, false},
		"of a shared instance":   {a + `/><bean factory-bean="a" factory-method="Self"/>`, []string{"cleanup a"}, false},
		"when init fails":        {a + ` init-method="Fail"/>`, []string{"cleanup a"}, true},
		"when a prototype fails": {a + ` init-method="Fail" scope="prototype"/><bean class="Lease" c:_0="b" depends-on="a"/>`, []string{"cleanup a"}, true},
		"when a holder fails": {
			a + ` init-method="Fail"><property name="next"><bean class="Lease" c:_0="b"/></property></bean>`, []string{"cleanup a", "cleanup b"}, true,
		},
		"when an inner bean fails": {
			a + `><property name="next"><bean class="Lease" c:_0="b" init-method="Fail"/></property></bean>`, []string{"cleanup a", "cleanup b"}, true,
		},
		"of an invoked function":       {invoking + `/><bean class="Lease" c:_0="b" p:next-ref="a"/>`, []string{"cleanup b", "cleanup a"}, true},
		"of one whose holder fails":    {`<bean class="Lease" c:_0="b" init-method="Fail"><property name="next">` + invoking + `/></property></bean>`, []string{"cleanup b", "cleanup a"}, true},
		"of one invoked for an effect": {strings.Replace(invoking, "FactoryBean", "Bean", 1) + `/>`, []string{"cleanup a"}, true},
		"of a factory that was asked early": {
			`<bean class="Lease" autowire="constructor"/><bean class="Factory" c:_0="f"/>`, []string{"cleanup product", "cleanup f"}, false,
		},
	} {
		t.Run(name, func(t *testing.T) {
			var log []string
			app, err := loadBeans(leaseTypes(&log), c.body)
			if err == nil {
				assert.Empty(t, log)
				err = app.Close()
			}
			assert.Equal(t, c.fails, errors.Is(err, errLease), err)
			assert.Equal(t, c.want, log)
		})
	}
}

func TestCleanupOfALazyBeanRunsWhenItFails(t *testing.T) {
	var log []string
	app, err := loadBeans(leaseTypes(&log), `<bean id="a" class="Lease" c:_0="a" init-method="Fail" lazy-init="true"/>`)
	require.NoError(t, err)
	_, err = app.GetBean("a")
	require.ErrorIs(t, err, errLease)
	assert.Equal(t, []string{"cleanup a"}, log)
	require.NoError(t, app.Close())
	assert.Len(t, log, 1)
}

type (
	crate[T any] struct{ Items []T }
	unclosable   struct{}
)

func (*unclosable) Close(bool) {}

func TestTypeArgumentsOfAHandWrittenRegistry(t *testing.T) {
	const pkg = "github.com/beanrun/beanrun/context_test"
	types := beans.NewTypeRegistry()
	beans.Register[lease](types)
	beans.Register[crate[map[string]*lease]](types)
	beans.Register[crate[any]](types)
	beans.RegisterFunc(types, pkg+".Crate["+pkg+".lease, int]", func() *crate[lease] { return new(crate[lease]) })
	for attributes, want := range map[string]any{
		`class="` + pkg + `.crate[map[string]*` + pkg + `.lease]"`:           new(crate[map[string]*lease]),
		`class="org.context_test.crate[map[string]*context_test.lease]"`:     new(crate[map[string]*lease]),
		`class="context_test.crate[any]"`:                                    new(crate[any]),
		`class="` + pkg + `" factory-method="crate[context_test.lease,int]"`: new(crate[lease]),
		`class="chan *context_test.lease"`:                                   make(chan *lease),
		`class="chan map[string]error"`:                                      make(chan map[string]error),
	} {
		app, err := loadBeans(types, `<bean id="a" `+attributes+`/>`)
		require.NoError(t, err, attributes)
		bean, err := app.GetBean("a")
		require.NoError(t, err)
		assert.IsType(t, want, bean)
		require.NoError(t, app.Close())
	}
	_, err := loadBeans(types, `<bean class="context_test.crate[int]"/>`)
	require.ErrorIs(t, err, beans.ErrNoSuchClass)
}

func TestLoadWarnsOfUselessAndUnclosedBeans(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[unclosable](types, beans.Named("U"), beans.MadeBy("example.com/u.Open"))
	var warnings []*beans.Error
	app, err := loadBeans(types, `<bean class="U"/><bean class="U" factory-method="new"/>`,
		appctx.WithWarnings(func(warning *beans.Error) { warnings = append(warnings, warning) }))
	require.NoError(t, err)
	require.NoError(t, app.Close())
	require.Len(t, warnings, 2)
	assert.ErrorContains(t, warnings[0], "make it with Open")
	assert.ErrorContains(t, warnings[1], "Close(bool)")
}
