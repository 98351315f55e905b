package appctx_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Mill has the methods of a service in their many shapes.
type Mill struct {
	Name  string
	Diary *Diary
	kept  context.Context
}

func (m *Mill) note(what string) { m.Diary.Note(m.Name + " " + what) }

func (m *Mill) Begin(ctx context.Context) { m.kept = ctx; m.note("begin") }
func (m *Mill) End()                      { m.note("end") }
func (m *Mill) Close() error              { m.note("close"); return nil }

func (m *Mill) Grind(ctx context.Context, _ *Mill, pace time.Duration, grains ...string) error {
	<-ctx.Done()
	m.note("ground " + grains[len(grains)-1] + " every " + pace.String())
	return ctx.Err()
}

func (m *Mill) Spill(ctx context.Context) error {
	<-ctx.Done()
	return errors.Join(ctx.Err(), errors.New("the flour is lost"))
}

func (m *Mill) Jam() error { return errSample }

func (m *Mill) EndLater() context.Context {
	ctx, done := context.WithCancel(context.Background())
	time.AfterFunc(time.Second, func() { m.End(); done() })
	return ctx
}

func (m *Mill) EndByChannel() (<-chan struct{}, error) { return m.EndLater().Done(), nil }
func (m *Mill) EndByNil() chan struct{}                { m.End(); return nil }
func (m *Mill) EndNever() chan bool                    { return make(chan bool) }

func (m *Mill) EndBadly() chan error {
	result := make(chan error, 1)
	result <- errSample
	return result
}

func serviceTypes() *beans.TypeRegistry {
	types := sampleTypes()
	bare[Mill](types)
	beans.RegisterFunc(types, "net.Listen", net.Listen)
	beans.RegisterFunc(types, "os.Open", os.Open)
	return types
}

func loadServices(ctx context.Context, elements string) (*appctx.Context, *Diary, error) {
	app, diary := appctx.New(serviceTypes(), appFile(elements)), new(Diary)
	return app, diary, errors.Join(app.Factory().RegisterSingleton("diary", diary), app.Read("app.xml"), app.Refresh(ctx))
}

func mill(name, attributes, inside string) string {
	return `<bean id="` + name + `" class="Mill" p:name="` + name + `" p:diary-ref="diary" ` + attributes + `>` + inside + `</bean>`
}

func TestAServerServesItsListenerBean(t *testing.T) {
	app, _, err := loadServices(t.Context(), `<go:context id="app"/>
		<bean id="server" class="net/http.Server" go:stop-method="Shutdown">
			<property name="handler"><bean factory-bean="app" factory-method="HealthHandler"/></property>
			<go:run method="Serve"><ref bean="listener"/></go:run>
		</bean>
		<bean id="listener" class="net" factory-method="Listen" c:_0="tcp" c:_1="127.0.0.1:0" lazy-init="true"/>`)
	require.NoError(t, err)
	assert.Same(t, app, mustGet[*appctx.Context](t, app, "app"))
	assert.Contains(t, app.Factory().Dependencies("server"), "listener")
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get("http://" + mustGet[net.Listener](t, app, "listener").Addr().String())
	require.NoError(t, err)
	assert.Equal(t, http.StatusOK, response.StatusCode)
	require.NoError(t, response.Body.Close())
	assert.NoError(t, app.Close())
}

func TestTheArgumentsOfARunMethodAreDependencies(t *testing.T) {
	app, diary, err := loadServices(t.Context(), `<context:property-placeholder/>
		<bean id="base" abstract="true"><go:run method="${method:grind}">
			<ref bean="wheel"/><value>${pace:90s}</value><value>oats</value><value>rye</value>
		</go:run></bean>`+mill("mill", `parent="base"`, "")+mill("wheel", `go:start-method="Begin" go:stop-method="End" go:phase="1"`, ""))
	require.NoError(t, err)
	require.NoError(t, app.Close())
	assert.Equal(t, []string{"wheel begin", "mill ground rye every 1m30s", "wheel end", "mill close", "wheel close"}, diary.Take())
}

func TestLoadAndCheckAgreeOnMistakesInServices(t *testing.T) {
	const grind = `<go:run method="Grind"><null/><value>1s</value><value>rye</value></go:run>`
	for elements, want := range map[string]string{
		mill("m", "", `<go:run method="Grind"><ref bean="absent"/></go:run>`):       `no bean is named "absent"`,
		mill("m", "", `<go:run method="Grind"><null/><value>soon</value></go:run>`): `"soon"`,
		mill("m", "", `<go:run method="Grind"/>`):                                   `bean "m": run "Grind"`,
		mill("m", "", `<go:run method="Grnd"/>`):                                    `did you mean "Grind"`,
		mill("m", "", `<go:run/>`):                                                  `"method"`,
		mill("m", "", `<go:run method="End"/>`):                                     "nothing can stop",
		mill("m", "", grind+grind):                                                  "has a run method already",
		mill("m", `go:run-method="Begin"`, grind):                                   "has a run method already",
		mill("m", `go:run-method="Grind"`, ""):                                      `write <go:run method="Grind">`,
		mill("m", `go:start-method="Began"`, ""):                                    `did you mean "Begin"`,
		mill("m", `go:start-method="Begin" scope="prototype"`, ""):                  "need a singleton",
		`<go:context/>`: `"id"`,
		`<go:context id="app"/><bean factory-bean="app" factory-method="HealthHandle"/>`: `did you mean "HealthHandler"`,
	} {
		elements += `<bean id="diary" class="Diary"/>`
		types := serviceTypes()
		bare[Diary](types)
		_, err := appctx.Load(t.Context(), types, "app.xml", appFile(elements))
		assert.ErrorContains(t, err, want, elements)
		assert.ErrorContains(t, err, "app.xml:2:", elements)
		_, err = appctx.Check(types, "app.xml", appFile(elements))
		assert.ErrorContains(t, err, want, elements)
	}
}

func TestAStartMethodKeepsItsContextUntilItIsStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	app, _, err := loadServices(ctx, mill("m", `go:start-method="Begin" lazy-init="true"`, ""))
	require.NoError(t, err)
	cancel()
	m := mustGet[*Mill](t, app, "m")
	assert.True(t, app.Running())
	require.NoError(t, m.kept.Err())
	require.NoError(t, app.Close())
	assert.ErrorIs(t, m.kept.Err(), context.Canceled)
}

func TestWhatAStopMethodReturnsIsWaitedFor(t *testing.T) {
	for method, failure := range map[string]string{
		"EndLater": "", "EndByChannel": "", "EndByNil": "", "EndNever": "EndNever: timeout", "EndBadly": "EndBadly: the sample failed",
	} {
		synctest.Test(t, func(t *testing.T) {
			app, diary, err := loadServices(t.Context(), mill("m", `go:start-method="Begin" go:stop-method="`+method+`"`, ""))
			require.NoError(t, err)
			if err = app.Close(); failure == "" {
				require.NoError(t, err, method)
				assert.Equal(t, []string{"m begin", "m end", "m close"}, diary.Take(), method)
			} else {
				require.ErrorContains(t, err, failure)
				assert.Equal(t, []string{"m begin", "m close"}, diary.Take(), method)
			}
		})
	}
}

func TestARollbackShowsAllOfARunMethodsError(t *testing.T) {
	_, _, err := loadServices(t.Context(), mill("a", `go:run-method="Spill"`, "")+mill("b", `go:start-method="Jam"`, ""))
	assert.ErrorContains(t, err, `bean "a": Spill: context canceled; the flour is lost`)
}

func TestOnlyTheImplicitCloseAcceptsAClosedFile(t *testing.T) {
	for attribute, want := range map[string]error{"": nil, `destroy-method="(inferred)"`: nil, `destroy-method="Close"`: os.ErrClosed} {
		app, _, err := loadServices(t.Context(), `<bean class="os" factory-method="Open" c:_0="." init-method="Close" `+attribute+`/>`)
		require.NoError(t, err)
		assert.ErrorIs(t, app.Close(), want, attribute)
	}
}

func TestAPlainFactoryHasNoContextBean(t *testing.T) {
	file := t.TempDir() + "/app.xml"
	require.NoError(t, os.WriteFile(file, []byte(`<beans xmlns:go="urn:beanrun:go"><go:context id="app"/></beans>`), 0o600))
	factory := support.NewFactory(nil)
	require.NoError(t, xmlconfig.NewReader(factory).Read(file))
	_, err := factory.GetBean("app")
	assert.ErrorContains(t, err, "appctx.Load")
}
