package appctx_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func TestInstancesAreMade(t *testing.T) {
	const (
		others  = `<bean id="en" class="English"/><bean id="pages" class="Pages" p:title="Bo"/>`
		retries = `<bean class="Dialer" factory-method="withRetries" c:_0="3"/>`
		tagA    = `<bean class="Dialer" factory-method="withTag" c:_0="a"/>`
		tagB    = `<bean class="Dialer" factory-method="withTag" c:_0="b"/>`
	)
	en := &English{}
	for bean, want := range map[string]any{
		`class="github.com/beanrun/beanrun/context_test.English">`: en,
		`class="com.example.context_test.English">`:                      en,

		`class="Kiosk" c:_0="3">`:                                                           &Kiosk{By: "size", Size: 3},
		`class="Kiosk" c:size="3" c:greeter-ref="en">`:                                      &Kiosk{"both", en, 3},
		`class="Kiosk" c:_1="3" c:_0-ref="en">`:                                             &Kiosk{"both", en, 3},
		`class="Kiosk"><constructor-arg value="3"/><constructor-arg ref="en"/>`:             &Kiosk{"both", en, 3},
		`class="Kiosk"><constructor-arg type="java.lang.Integer" value="3"/>`:               &Kiosk{By: "size", Size: 3},
		`class="Kiosk" c:title="t" c:size="3" c:greeter-ref="en">`:                          &Kiosk{"t", en, 3},
		`class="Kiosk" c:size="3" autowire="constructor">`:                                  &Kiosk{"both", en, 3},
		`class="Kiosk" factory-method="new" p:size="3">`:                                    &Kiosk{Size: 3},
		`class="Kiosk" factory-method="nothing">`:                                           nil,
		`class="Plaque"><constructor-arg value="a"/><constructor-arg value="b"/>`:           &Plaque{"a", "b"},
		`class="Plaque"><constructor-arg value="b"/><constructor-arg index="0" value="a"/>`: &Plaque{"a", "b"},

		`class="Choir" c:_0-ref="en">`:                             &Choir{Lead: en},
		`class="Choir" c:_0-ref="en" c:_1-ref="en" c:_2-ref="en">`: &Choir{en, []Greeter{en, en}},
		`class="Choir" autowire="constructor">`:                    &Choir{en, []Greeter{en}},

		`class="Dialer" c:host="h"><constructor-arg>` + retries + `</constructor-arg><constructor-arg>` + tagA + `</constructor-arg>`: &Dialer{"h", 3, []string{"a"}},
		`class="Dialer" c:host="h"><constructor-arg name="options"><list>` + retries + tagA + `</list></constructor-arg>`:             &Dialer{"h", 3, []string{"a"}},
		`class="Dialer" c:host="h"><constructor-arg><util:set>` + tagA + tagB + `</util:set></constructor-arg>`:                       &Dialer{"h", 0, []string{"a", "b"}},
		`class="Dialer" c:host="h" c:_1="#{T(Dialer).withRetries(2)}">`:                                                               &Dialer{Host: "h", Retries: 2},

		`class="strings" factory-method="Fields" c:_0="a b">`:                                     []string{"a", "b"},
		`factory-bean="pages" factory-method="author">`:                                           &English{Name: "Bo"},
		`class="Labels"><constructor-arg><props><prop key="a">b</prop></props></constructor-arg>`: Labels{"a": "b"},
		`class="java.lang.String" c:_0="s">`:                                                      "s",
		`class="java.util.ArrayList">`:                                                            []any{},
	} {
		t.Run(bean, func(t *testing.T) {
			assert.Equal(t, want, bootOne[any](t, `<bean id="it" `+bean+`</bean>`+others))
		})
	}
}

func TestExplicitArgumentsKeepTheirOrder(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Plaque" scope="prototype" c:_0="a" c:_1="b"/>
		<bean id="crate" class="Crate"/><bean class="Knobs" p:any="#{crate.put(1, 'one')}"/>`)
	plaque, err := app.GetBeanWith("it", 1, "two")
	require.NoError(t, err)
	assert.Equal(t, &Plaque{"1", "two"}, plaque)
	assert.Equal(t, &Plaque{"a", "b"}, mustGet[*Plaque](t, app, "it"))
	assert.Equal(t, []string{"1=one"}, mustGet[*Crate](t, app, "crate").Log)

	_, err = app.GetBeanWith("it", "one")
	assert.ErrorIs(t, err, beans.ErrNoConstructor)
}

func TestAutowiringByType(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Lobby" autowire="byType"/>
		<bean id="en" class="English"/><bean id="fr" class="French" primary="true"/>
		<bean id="hidden" class="English" autowire-candidate="false"/><bean id="text" class="java.lang.String" c:_0="s"/>`)
	en, fr := mustGet[*English](t, app, "en"), mustGet[*French](t, app, "fr")
	lobby := mustGet[Lobby](t, app, "it")
	assert.Same(t, app.Factory(), lobby.Container)
	lobby.Container = nil
	assert.Equal(t, Lobby{Greeter: fr, Preset: en, All: []Greeter{fr, en}, ByName: map[string]Greeter{"en": en, "fr": fr}, host: fr}, lobby)
}

func TestAutowiringByName(t *testing.T) {
	lobby := bootOne[Lobby](t, `<bean id="it" class="Lobby" autowire="byName"/><bean id="greeter" class="English"/>
		<bean id="fr" name="host" class="French"/><bean id="title" class="java.lang.String" c:_0="s"/>`)
	assert.Equal(t, Lobby{Greeter: &English{}, host: &French{}}, lobby)
}

func TestAutowiringLeavesAFieldThatIsSet(t *testing.T) {
	kiosk := bootOne[*Kiosk](t, `<bean id="it" class="Kiosk" autowire="byType" c:size="1"><constructor-arg><bean class="French"/></constructor-arg></bean>
		<bean class="English"/>`)
	assert.Equal(t, &French{}, kiosk.Greeter)
}

func TestFactoryBeans(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="shared" class="Mint" primary="true"/><bean id="fresh" class="Mint" p:fresh="true"/><bean id="empty" class="Mint" p:empty="true"/>`)
	assert.Zero(t, mustGet[*Mint](t, app, "&shared").Made)
	assert.Same(t, mustGet[*English](t, app, "shared"), mustGet[*English](t, app, "shared"))
	assert.NotSame(t, mustGet[*English](t, app, "fresh"), mustGet[*English](t, app, "fresh"))
	assert.True(t, mustGet[Greeter](t, app, "empty") == nil, "a nil pointer must not hide in an interface")

	byType, err := beans.GetByType[Greeter](app)
	require.NoError(t, err)
	assert.Same(t, mustGet[*English](t, app, "shared"), byType)
	names, err := app.BeanNames(reflect.TypeFor[*Mint]())
	require.NoError(t, err)
	assert.Equal(t, []string{"&shared", "&fresh", "&empty"}, names)
}

func TestBeanTypeBuildsNothing(t *testing.T) {
	app, _ := mustBoot(t, `<beans default-lazy-init="true">
		<bean id="plain" name="other" class="English"/><bean id="child" parent="plain"/><bean id="overloaded" class="Kiosk"/>
		<bean id="db" class="database/sql" factory-method="Open"/><bean id="labels" class="Labels"/>
		<bean id="pages" class="Pages"/><bean id="author" factory-bean="pages" factory-method="Author"/><bean id="mint" class="Mint"/></beans>`)
	for name, want := range map[string]string{
		"plain": "*appctx_test.English", "other": "*appctx_test.English", "child": "*appctx_test.English",
		"overloaded": "*appctx_test.Kiosk", "db": "*sql.DB", "labels": "appctx_test.Labels", "author": "appctx_test.Greeter",
		"mint": "*appctx_test.English", "&mint": "*appctx_test.Mint", "diary": "*appctx_test.Diary",
	} {
		got, err := app.BeanType(name)
		require.NoError(t, err, name)
		assert.Equal(t, want, got.String(), name)
	}
	assert.Equal(t, []string{"diary"}, app.Factory().SingletonNames())
	assert.Equal(t, []string{"other"}, app.Aliases("plain"))

	_, err := app.BeanType("nobody")
	assert.ErrorIs(t, err, beans.ErrNoSuchBean)
}

func TestProvidersFetchOnEachCall(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Fetcher" p:next-ref="en" p:words-ref="words"/>
		<bean id="en" class="English" scope="prototype"/><util:list id="words"><value>a</value></util:list>
		<bean id="pages" class="Pages" p:title="Bo"/>
		<bean id="bound" class="Fetcher"><property name="next"><go:method bean="pages" name="Author"/></property></bean>
		<bean id="failing" class="Fetcher" p:next-ref="broken"/><bean id="broken" class="English" init-method="nope" lazy-init="true"/>`)
	it := mustGet[*Fetcher](t, app, "it")
	first, err := it.Next()
	require.NoError(t, err)
	second, _ := it.Next()
	assert.NotSame(t, first, second)
	words, _ := it.Words()
	assert.Equal(t, []string{"a"}, words)
	author, _ := mustGet[*Fetcher](t, app, "bound").Next()
	assert.Equal(t, "hello Bo", author.Greet())
	_, err = mustGet[*Fetcher](t, app, "failing").Next()
	require.ErrorIs(t, err, beans.ErrNoSuchMethod)

	require.NoError(t, app.Close())
	_, err = it.Next()
	assert.ErrorIs(t, err, beans.ErrClosed)
}

func TestMethodInjection(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Fetcher">
			<lookup-method name="must" bean="en"/><lookup-method name="next"/><lookup-method name="sized"/>
			<replaced-method name="shout" replacer="echo"/>
		</bean>
		<bean id="en" class="English" scope="prototype"/><bean class="Kiosk" scope="prototype"/><bean id="echo" class="Echo"/>`)
	it := mustGet[*Fetcher](t, app, "it")
	assert.NotSame(t, it.Must(), it.Must())
	byType, _ := it.Next()
	assert.Equal(t, &English{}, byType)
	kiosk, _ := it.Sized(4)
	assert.Equal(t, &Kiosk{By: "size", Size: 4}, kiosk)
	_, err := it.Sized(-1)
	require.ErrorIs(t, err, errSample)
	shouted, _ := it.Shout("hi", 2)
	assert.Equal(t, "*appctx_test.Fetcher shout [hi 2]", shouted)

	require.NoError(t, app.Close())
	assert.Panics(t, func() { it.Must() }, "a func without an error has no other way to fail")
}
