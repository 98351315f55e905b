package beanstest_test

import (
	"context"
	"errors"
	"reflect"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
	appctx "github.com/beanrun/beanrun/context"
)

// part writes what happens to it into the journal of its world.
type part struct {
	Label  string
	Next   any
	Mailer Mailer
	Later  func() (*worker, error)
	world  *world
	name   string
}

func (p *part) SetBeanName(name string) { p.name = name }
func (p *part) AfterPropertiesSet()     { p.note("init") }
func (p *part) DestroyBean()            { p.note("destroy") }
func (*part) Fail() error               { return errors.New("out of order") }
func (*part) Send(string)               {}
func (*part) Run(ctx context.Context)   { <-ctx.Done() }
func (p *part) note(what string)        { p.world.journal = append(p.world.journal, what+" "+p.name) }

type worker struct{ part }

func (w *worker) StartBean() { w.note("start") }
func (w *worker) StopBean()  { w.note("stop") }

type listener struct{ part }

func (*listener) OnApplicationEvent(context.Context, any) error { return nil }

type maker struct{ part }

func (*maker) GetObject(context.Context) (any, error) { return new(outbox), nil }
func (*maker) ObjectType() reflect.Type               { return nil }

// scanner defines a bean that no file names.
type scanner struct{}

func (*scanner) PostProcessRegistry(_ context.Context, registry beans.DefinitionRegistry) error {
	return registry.RegisterDefinition("scanned", &beans.Definition{Class: "Worker"})
}

type labeller struct{}

func (*labeller) PostProcessAfterInit(_ context.Context, bean any, _ string) (any, error) {
	if p, ok := bean.(*part); ok {
		p.Label += "!"
	}
	return bean, nil
}

type world struct {
	journal []string
}

func (w *world) load(t testing.TB, body string, options ...beanstest.Option) *appctx.Context {
	types := beans.NewTypeRegistry()
	beans.Register[part](types, beans.Named("Part"), beans.Constructor(func() *part { return &part{world: w} }))
	beans.Register[worker](types, beans.Named("Worker"), beans.Constructor(func() *worker { return &worker{part{world: w}} }))
	beans.Register[listener](types, beans.Named("Listener"), beans.Constructor(func() *listener { return &listener{part{world: w}} }))
	beans.Register[maker](types, beans.Named("Maker"), beans.Constructor(func() *maker { return &maker{part{world: w}} }))
	beans.Register[scanner](types, beans.Named("Scanner"))
	beans.Register[labeller](types, beans.Named("Labeller"))
	beans.Register[Shop](types, beans.Named("Shop"))
	text := `<beans xmlns:context="http://www.springframework.org/schema/context" xmlns:go="urn:beanrun:go"
		xmlns:p="http://www.springframework.org/schema/p">` + body + `</beans>`
	files := fstest.MapFS{"app.xml": {Data: []byte(text)}, "override.properties": {Data: []byte("a.label=overridden")}}
	return beanstest.Load(t, types, "app.xml", append(options, beanstest.With(appctx.WithClasspath(files)))...)
}

func get[T any](t testing.TB, app *appctx.Context, name string) T {
	t.Helper()
	bean, err := beans.Get[T](app, name)
	require.NoError(t, err)
	return bean
}

func TestLoadClosesWhenTheTestEnds(t *testing.T) {
	var w world
	t.Run("test", func(t *testing.T) {
		w.load(t, `<bean id="a" class="Worker"/>`, beanstest.Option{})
		assert.Equal(t, []string{"init a", "start a"}, w.journal)
	})
	assert.Equal(t, []string{"init a", "start a", "stop a", "destroy a"}, w.journal)
}

func TestProfilesAndProperties(t *testing.T) {
	app := new(world).load(t, `<context:property-placeholder/>
		<beans profile="test"><bean id="a" class="Part" p:label="${label}"/></beans>`,
		beanstest.With(appctx.WithProfiles("test")), beanstest.With(appctx.WithProperties(map[string]string{"label": "set"})))
	assert.Equal(t, "set", get[*part](t, app, "a").Label)
}

func TestWarningsGoToTheLog(t *testing.T) {
	r := new(recorder)
	new(world).load(r, `<bean id="a" class="Part" p:label="${label}"/>`)
	assert.Empty(t, r.finish())
	require.Len(t, r.logs, 1)
	assert.Contains(t, r.logs[0], "property-placeholder")
}

func TestWhatFailsTheTest(t *testing.T) {
	const mailer = `<bean id="mailer" name="post" class="Part"/>`
	for name, test := range map[string]struct {
		body   string
		option beanstest.Option
		want   string
	}{
		"a bad file":      {body: `<been/>`, want: `^beanstest: app.xml:2:\d+: .*been`},
		"a failing start": {body: `<bean id="a" class="Part" init-method="Fail"/>`, want: `^beanstest: app.xml.*out of order$`},
		"a failing close": {body: `<bean id="a" class="Part" destroy-method="Fail"/>`, want: `^beanstest: closing: .*out of order$`},
		"a misspelt fake": {mailer, beanstest.Fake("mailr", new(outbox)), `^beanstest: Fake\("mailr"\): no bean has that name\s+did you mean "mailer"\?$`},
		"a nil fake":      {mailer, beanstest.Fake("mailer", nil), `^beanstest: .*"mailer".*nil$`},
		"a misspelt root": {mailer, beanstest.Only("mailer", "posst"), `^beanstest: Only\("posst"\): no bean has that name\s+did you mean "post"\?$`},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Regexp(t, test.want, failuresOf(func(t testing.TB) { new(world).load(t, test.body, test.option) }))
		})
	}
}
