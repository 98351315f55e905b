package annotation_test

import (
	"context"
	"errors"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

var errBroken = errors.New("broken")

type Store interface{ Title() string }

type Shelf struct {
	Name  string
	Place int
	Fail  bool
}

func (s *Shelf) Title() string  { return s.Name }
func (s *Shelf) BeanOrder() int { return s.Place }

func (s *Shelf) PostConstruct() error {
	if s.Fail {
		return errBroken
	}
	return nil
}

type Library struct {
	*Settings
	Main    Store            `inject:""`
	Named   Store            `inject:"spare"`
	Fast    Store            `inject:"fast"`
	Absent  Store            `inject:"absent,optional"`
	All     []Store          `inject:""`
	ByName  map[string]Store `inject:""`
	Timeout time.Duration    `value:"${timeout:5s}"`
	Sum     int              `value:"#{${base} + a.place}"`
	Tags    []string         `value:"x,y"`
}

type Reader struct {
	Store Store `inject:""`
}

type Browser struct {
	Store Store `inject:",optional"`
}

type Hen struct {
	Egg *Egg `inject:""`
}

type Egg struct {
	Hen *Hen `inject:""`
}

type Server struct{ *Settings }

type Vault struct {
	Pin int `value:"${vault.password}"`
}

type Careless struct {
	store Store `inject:""` //nolint:unused // only its tag matters
}

// Journal records its callbacks.
type Journal struct{ Calls []string }

func (j *Journal) note(call string)                 { j.Calls = append(j.Calls, call) }
func (j *Journal) PostConstruct(context.Context)    { j.note("PostConstruct") }
func (j *Journal) AfterPropertiesSet()              { j.note("AfterPropertiesSet") }
func (j *Journal) Open()                            { j.note("Open") }
func (j *Journal) PreDestroy(context.Context) error { j.note("PreDestroy"); return nil }
func (j *Journal) DestroyBean()                     { j.note("DestroyBean") }
func (j *Journal) Seal()                            { j.note("Seal") }

type Fragile struct{}

func (Fragile) PreDestroy() { panic(errBroken) }

func libraryTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	beans.Register[Library](types, beans.Named("Library"))
	beans.Register[Reader](types, beans.Named("Reader"))
	beans.Register[Browser](types, beans.Named("Browser"))
	beans.Register[Hen](types, beans.Named("Hen"))
	beans.Register[Egg](types, beans.Named("Egg"))
	beans.Register[Vault](types, beans.Named("Vault"))
	beans.Register[Careless](types, beans.Named("Careless"))
	beans.Register[Journal](types, beans.Named("Journal"))
	beans.Register[Fragile](types, beans.Named("Fragile"))
	beans.Register[Settings](types, beans.Named("Settings"))
	beans.Register[Server](types, beans.Named("Server"), beans.Constructor(func(s *Settings) *Server { return &Server{s} }))
	return types
}

// load boots the elements, the first of which stands on line 2.
func load(t *testing.T, types *beans.TypeRegistry, elements string, options ...appctx.Option) (*appctx.Context, error) {
	files := fstest.MapFS{
		"app.xml": {Data: []byte(`<beans xmlns:context="http://www.springframework.org/schema/context" ` +
			`xmlns:p="http://www.springframework.org/schema/p">` + "\n" + elements + `</beans>`)},
		"app.properties": {Data: []byte("base=40\nvault.password=hunter2")},
	}
	app, err := appctx.Load(t.Context(), types, "app.xml", append(options, appctx.WithClasspath(files))...)
	if err == nil {
		t.Cleanup(func() { _ = app.Close() }) // a test of closing checks the error itself
	}
	return app, err
}

func annotated(t *testing.T, elements string) (*appctx.Context, error) {
	return load(t, libraryTypes(), elements+`<context:annotation-config/><context:property-placeholder location="classpath:app.properties"/>`)
}

func get[T any](t *testing.T, app *appctx.Context, name string) T {
	t.Helper()
	bean, err := beans.Get[T](app, name)
	require.NoError(t, err)
	return bean
}

func TestTagsFillFields(t *testing.T) {
	app, err := annotated(t, `
		<bean id="library" class="Library"/>
		<bean id="a" class="Shelf" p:name="a" p:place="2" primary="true"/>
		<bean id="b" name="spare" class="Shelf" p:name="b" p:place="3"/>
		<bean id="c" class="Shelf" p:name="c" p:place="1"><qualifier value="fast"/></bean>`)
	require.NoError(t, err)
	a, b, c := get[Store](t, app, "a"), get[Store](t, app, "b"), get[Store](t, app, "c")
	assert.Equal(t, &Library{
		Settings: &Settings{Port: 80}, Main: a, Named: b, Fast: c,
		All: []Store{c, a, b}, ByName: map[string]Store{"a": a, "b": b, "c": c},
		Timeout: 5 * time.Second, Sum: 42, Tags: []string{"x", "y"},
	}, get[*Library](t, app, "library"))
}

func TestTagsNeedAnnotationConfig(t *testing.T) {
	app, err := load(t, libraryTypes(), `<bean id="reader" class="Reader"/><bean class="Shelf" p:fail="true"/>`)
	require.NoError(t, err)
	assert.Nil(t, get[*Reader](t, app, "reader").Store)
}

func TestThePropertyOfAFileBeatsATag(t *testing.T) {
	app, err := annotated(t, `
		<bean class="Shelf"/><bean id="b" class="Shelf" p:name="b"/>
		<bean id="template" abstract="true" p:store-ref="b"/>
		<bean id="reader" class="Reader" parent="template"/>`)
	require.NoError(t, err)
	assert.Equal(t, "b", get[*Reader](t, app, "reader").Store.Title())
}

func TestAnEmbeddedBeanKeepsItsValues(t *testing.T) {
	app, err := annotated(t, `
		<bean id="settings" class="Settings" p:port="443"/>
		<bean id="server" class="Server"><constructor-arg ref="settings"/></bean>`)
	require.NoError(t, err)
	assert.Equal(t, 443, get[*Server](t, app, "server").Port)
}

func TestTagsResolveACycle(t *testing.T) {
	app, err := annotated(t, `<bean id="hen" class="Hen"/><bean class="Egg"/>`)
	require.NoError(t, err)
	hen := get[*Hen](t, app, "hen")
	assert.Same(t, hen, hen.Egg.Hen)
}

func TestFailuresOfTags(t *testing.T) {
	for _, c := range []struct {
		elements string
		kind     error
		want     string
	}{
		{`<bean id="x" class="Reader"/>`, beans.ErrNoSuchBean, "Store"},
		{`<bean id="x" class="Browser"/><bean class="Shelf"/><bean class="Shelf"/>`, beans.ErrNotUnique, "Store"},
		{`<bean class="Browser"/><bean id="x" class="Shelf" p:fail="true"/>`, errBroken, "PostConstruct: broken"},
		{`<bean id="x" class="Careless"/>`, beans.ErrBadDefinition, "field store of annotation_test.Careless: it has a tag but is not exported\n    export"},
		{`<bean id="x" class="Vault"/>`, beans.ErrConversion, "******"},
	} {
		_, err := annotated(t, c.elements)
		require.ErrorIs(t, err, c.kind, c.elements)
		assert.Regexp(t, `^app.xml:2:\d+: bean "x": `, err.Error())
		assert.ErrorContains(t, err, c.want)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}

func TestAValueTagWithoutAConfigurerUsesTheEnvironment(t *testing.T) {
	const elements = `<bean id="vault" class="Vault"/><context:annotation-config/>`
	app, err := load(t, libraryTypes(), elements, appctx.WithProperties(map[string]string{"vault.password": "7"}))
	require.NoError(t, err)
	assert.Equal(t, 7, get[*Vault](t, app, "vault").Pin)

	_, err = load(t, libraryTypes(), elements)
	require.ErrorIs(t, err, beans.ErrPlaceholder)
	assert.Regexp(t, `^app.xml:2:1: bean "vault": .*field Pin`, err.Error())
}

func TestCallbacksRunFirstAndOnce(t *testing.T) {
	usual := []string{"PostConstruct", "AfterPropertiesSet", "PreDestroy", "DestroyBean"}
	for attributes, want := range map[string][]string{
		``: usual,
		`init-method="postConstruct" destroy-method="PreDestroy"`: usual,
		`parent="template"`:                        usual,
		`init-method="open" destroy-method="seal"`: {"PostConstruct", "AfterPropertiesSet", "Open", "PreDestroy", "DestroyBean", "Seal"},
		`scope="prototype" parent="template"`:      usual[:2],
	} {
		app, err := annotated(t, `<bean id="template" abstract="true" init-method="PostConstruct" destroy-method="preDestroy"/>
			<bean id="journal" class="Journal" `+attributes+`/>`)
		require.NoError(t, err)
		first, second := get[*Journal](t, app, "journal"), get[*Journal](t, app, "journal")
		require.NoError(t, app.Close())
		assert.Equal(t, want, first.Calls, attributes)
		assert.Equal(t, want, second.Calls, attributes)
	}
}

func TestCallbacksOfAnInnerBean(t *testing.T) {
	app, err := annotated(t, `<bean id="holder" class="java.util.ArrayList"><constructor-arg><list>
		<bean class="Journal" init-method="PostConstruct"/></list></constructor-arg></bean>`)
	require.NoError(t, err)
	journal := get[[]*Journal](t, app, "holder")[0]
	require.NoError(t, app.Close())
	assert.Equal(t, []string{"PostConstruct", "AfterPropertiesSet", "PreDestroy", "DestroyBean"}, journal.Calls)
}

func TestAFailingPreDestroyIsReportedAndTheRestRun(t *testing.T) {
	app, err := annotated(t, `<bean id="journal" class="Journal"/><bean id="x" class="Fragile"/>`)
	require.NoError(t, err)
	journal := get[*Journal](t, app, "journal")
	err = app.Close()
	require.ErrorIs(t, err, errBroken)
	assert.Regexp(t, `bean "x": .*PreDestroy: panic: broken`, err.Error())
	assert.Contains(t, journal.Calls, "PreDestroy")
}
