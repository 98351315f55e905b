package appctx_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Each test here holds both a refresh and Check to the same rule.

type (
	// Took says what its constructor or setter was given.
	Took struct {
		Text  string
		Next  *Took
		Fetch func() (*Plug, error)
	}
	Plug   struct{ Name string }
	Plugs  []*Plug
	Tweak  func()
	Namer  interface{ name() string }
	Tuning interface{ tune() }
)

func (p *Plug) name() string   { return p.Name }
func (p *Plug) String() string { return p.Name }
func (Tweak) tune()            {}

func (t *Took) SetSettings(settings map[string]string) { t.Text = fmt.Sprint(settings) }

func took(words ...any) *Took { return &Took{Text: strings.TrimSpace(fmt.Sprintln(words...))} }

func tookTypes(constructors ...beans.TypeOption) *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[Took](types, append(constructors, beans.Named("Took"))...)
	beans.Register[Plug](types, beans.Named("Plug"))
	beans.Register[Plugs](types, beans.Named("Plugs"))
	beans.Register[Tweak](types, beans.Named("Tweak"), beans.Constructor(func() Tweak { return func() {} }))
	beans.RegisterFunc(types, "Tweak.Hidden", func() Tuning { return Tweak(func() {}) })
	beans.RegisterFunc(types, "Plug.Table", func(all map[string]*Plug) map[string]*Plug { return map[string]*Plug{"only": all["b"]} })
	beans.RegisterFunc(types, "Plug.List", func(one *Plug) []*Plug { return []*Plug{one} })
	return types
}

// outcome is what a refresh or a check has said.
type outcome struct {
	warnings []*beans.Error
	err      error
}

func loadAndCheck(t *testing.T, types *beans.TypeRegistry, elements string, options ...appctx.Option) (app *appctx.Context, both [2]outcome) {
	t.Helper()
	options = append(options, appFile(elements))
	both[0].warnings, both[0].err = appctx.Check(types, "app.xml", options...)
	collect := appctx.WithWarnings(func(w *beans.Error) { both[1].warnings = append(both[1].warnings, w) })
	if app, both[1].err = appctx.Load(t.Context(), types, "app.xml", append(options, collect)...); app != nil {
		t.Cleanup(func() { assert.NoError(t, app.Close()) })
	}
	return app, both
}

func tookOf(t *testing.T, types *beans.TypeRegistry, elements string, options ...appctx.Option) *Took {
	t.Helper()
	app, both := loadAndCheck(t, types, elements, options...)
	require.Equal(t, [2]outcome{}, both)
	return mustGet[*Took](t, app, "it")
}

func assertBothFail(t *testing.T, types *beans.TypeRegistry, elements string, kind error, part string) {
	t.Helper()
	_, both := loadAndCheck(t, types, elements)
	for _, o := range both {
		assert.ErrorIs(t, o.err, kind)
		assert.ErrorContains(t, o.err, part)
	}
}

func asArguments(values ...string) string {
	var all strings.Builder
	for _, value := range values {
		if !strings.HasPrefix(value, "<") {
			value = "<value>" + value + "</value>"
		}
		all.WriteString("<constructor-arg>" + value + "</constructor-arg>")
	}
	return all.String()
}

func TestAutowiringLeavesArgumentsToTheParametersThatTheyFit(t *testing.T) {
	const tweak, hidden = `<bean class="Tweak"/>`, `<bean class="Tweak" factory-method="Hidden"/>`
	options := func(p *Plug, tweaks ...Tweak) *Took { return took(p, len(tweaks)) }
	tunings := func(n Namer, tunings ...Tuning) *Took { return took(n.name(), len(tunings)) }
	for want, c := range map[string]struct {
		constructor any
		args        string
	}{
		"a 0":         {options, ""},
		"a 1":         {options, asArguments(tweak)},
		"a 3":         {options, asArguments("<list>" + tweak + tweak + tweak + "</list>")},
		"own 1":       {options, asArguments(tweak, `<bean class="Plug" p:name="own"/>`)},
		"a 2":         {tunings, asArguments(hidden, hidden)},
		"a 80":        {func(p *Plug, port int) *Took { return took(p, port) }, asArguments("80")},
		"80 a":        {func(port int, p *Plug) *Took { return took(port, p) }, asArguments("80")},
		"a [x y]":     {func(p *Plug, hosts ...string) *Took { return took(p, hosts) }, asArguments("x", "y")},
		"a [1 2]":     {func(p *Plug, ports ...int) *Took { return took(p, ports) }, asArguments("1", "2")},
		"a 80 [x]":    {func(p *Plug, port int, hosts ...string) *Took { return took(p, port, hosts) }, asArguments("80", "x")},
		"a 80 []":     {func(p *Plug, port int, hosts ...string) *Took { return took(p, port, hosts) }, asArguments("80")},
		"a 80 x 1":    {func(p *Plug, n int, s string, o ...Tweak) *Took { return took(p, n, s, len(o)) }, asArguments("80", "x", tweak)},
		"[a] [extra]": {func(all []*Plug, more ...Namer) *Took { return took(all, more) }, asArguments(`<bean class="Plug" p:name="extra"/>`)},
	} {
		for _, scope := range []string{"singleton", "prototype"} {
			t.Run(want+" "+scope, func(t *testing.T) {
				app, both := loadAndCheck(t, tookTypes(beans.Constructor(c.constructor)),
					`<bean class="Plug" p:name="a"/><bean id="it" class="Took" autowire="constructor" scope="`+scope+`">`+c.args+`</bean>`)
				require.Equal(t, [2]outcome{}, both)
				for range 2 {
					assert.Equal(t, want, mustGet[*Took](t, app, "it").Text)
				}
			})
		}
	}
	const it = `<bean id="it" class="Took" autowire="constructor">`
	assertBothFail(t, tookTypes(beans.Constructor(options)), it+asArguments(tweak)+`</bean>`, beans.ErrNoSuchBean, "Plug")
	assertBothFail(t, tookTypes(beans.Constructor(func(*Plug, int) *Took { return nil })),
		`<bean class="Plug"/>`+it+asArguments("eighty")+`</bean>`, beans.ErrNoConstructor, "argument 1 fits no parameter")
}

func TestACollectionChoosesAmongConstructorsInAnyOrder(t *testing.T) {
	constructors := []beans.TypeOption{
		beans.Constructor(func(any) *Took { return took("any") }),
		beans.Constructor(func([]int) *Took { return took("ints") }),
		beans.Constructor(func([]int64) *Took { return took("longs") }),
		beans.Constructor(func([]string) *Took { return took("texts") }),
		beans.Constructor(func([]*Plug) *Took { return took("plugs") }),
		beans.Constructor(func(map[any]any) *Took { return took("map") }),
		beans.Constructor(func(map[string]string) *Took { return took("table") }),
		beans.Constructor(func(map[string]int) *Took { return took("counts") }),
		beans.Constructor(func(map[int]int) *Took { return took("sparse") }),
		beans.Constructor(func(map[string]struct{}) *Took { return took("set") }),
	}
	const seven = "<value>007</value>"
	for value, want := range map[string]string{
		`<array value-type="java.lang.String">` + seven + `</array>`:               "texts",
		`<list value-type="int">` + seven + `</list>`:                              "ints",
		`<list value-type="java.lang.Long">` + seven + `</list>`:                   "longs",
		`<list><value type="long">7</value></list>`:                                "longs",
		`<list value-type="Plug"/>`:                                                "plugs",
		`<list>` + seven + `</list>`:                                               "texts",
		`<set>` + seven + `</set>`:                                                 "set",
		`<set value-type="int">` + seven + `</set>`:                                "ints",
		`<props><prop key="1">2</prop></props>`:                                    "table",
		`<map><entry key="1" value="2"/></map>`:                                    "map",
		`<map key-type="int" value-type="int"><entry key="1" value="2"/></map>`:    "sparse",
		`<map key-type="String" value-type="int"><entry key="1" value="2"/></map>`: "counts",
	} {
		for first := range constructors {
			types := tookTypes(append(constructors[first:len(constructors):len(constructors)], constructors[:first]...)...)
			assert.Equal(t, want, tookOf(t, types, `<bean id="it" class="Took">`+asArguments(value)+`</bean>`).Text, value)
		}
	}
}

func TestAutowiringACollectionAsAWhole(t *testing.T) {
	const (
		plugs = `<bean id="a" class="Plug" p:name="a"/><bean id="b" class="Plug" p:name="b"/>`
		it    = `<bean id="it" class="Took" autowire="constructor"/>`
		table = `<bean class="Plug" factory-method="Table" autowire="constructor"/>`
		some  = `<bean id="some" class="Plug" factory-method="List" c:_0-ref="b"/>`
	)
	byName := tookTypes(beans.Constructor(func(all map[string]*Plug) *Took { return took(all) }))
	assert.Equal(t, "map[a:a b:b]", tookOf(t, byName, plugs+it).Text)
	assert.Equal(t, "map[only:b]", tookOf(t, byName, plugs+it+table).Text)
	assert.Equal(t, "map[a:a b:b]", tookOf(t, byName, plugs+it+strings.Replace(table, "/>", ` autowire-candidate="false"/>`, 1)).Text)

	list := func(all []*Plug) *Took { return took(all) }
	assert.Equal(t, "[a b]", tookOf(t, tookTypes(beans.Constructor(list, "all")), plugs+some+it).Text)
	assert.Equal(t, "[b]", tookOf(t, tookTypes(beans.Constructor(list, "some")), plugs+some+it).Text)
	named := tookTypes(beans.Constructor(func(all Plugs) *Took { return took(all) }))
	assert.Equal(t, "[a b]", tookOf(t, named, plugs+some+it).Text)
	assert.Equal(t, "[b]", tookOf(t, named, plugs+it+`<bean class="Plugs" c:_0-ref="b"/>`).Text)

	const settings = `<bean id="it" class="Took" autowire="byType"/><bean class="java.lang.String" c:_0="hello"/>
		<util:properties id="one"><prop key="retries">3</prop></util:properties>`
	types := tookTypes()
	assert.Equal(t, "map[retries:3]", tookOf(t, types, settings).Text)
	assertBothFail(t, types, settings+`<util:properties id="two"/>`, beans.ErrNotUnique, "one")
}

func TestExpressionsInNames(t *testing.T) {
	types := tookTypes()
	fetch := tookOf(t, types, `<bean id="a" class="Plug" p:name="a"/><bean id="it" class="Took" p:fetch-ref="#{'a'}"/>`).Fetch
	plug, err := fetch()
	require.NoError(t, err)
	assert.Equal(t, "a", plug.Name)

	// Spring evaluates these before it has replaced any placeholder.
	const configured = `<context:property-placeholder/><bean id="kind" class="Plug" p:name="${kind:Took}"/>`
	assert.NotNil(t, tookOf(t, types, configured+`<bean id="it" class="#{${fast:true} ? 'Took' : 'Plug'}"/>`))
	assert.NotNil(t, tookOf(t, types, configured+`<bean id="it" class="#{kind.name}"/>`))

	app, _ := loadAndCheck(t, types, configured+`<bean id="it" class="#{kind.name}" scope="prototype"/>`)
	assert.IsType(t, new(Took), mustGet[any](t, app, "it"))
	mustGet[*Plug](t, app, "kind").Name = "Plug"
	assert.IsType(t, new(Plug), mustGet[any](t, app, "it"))

	assertBothFail(t, types, `<bean class="#{1 + 1}"/>`, beans.ErrExpression, "must give a name")
	assertBothFail(t, types, `<bean class="#{null}"/>`, beans.ErrExpression, "must give a name")
	assertBothFail(t, types, `<bean class="#{'Took'"/>`, beans.ErrExpression, "no closing")
	assertBothFail(t, types, `<bean class="#{&amp;nobody.name}"/>`, beans.ErrExpression, "nobody")
	assertBothFail(t, types, `<bean class="#{environment['none'] ?: 'Took'}" p:txet="x"/>`, beans.ErrNoSuchProperty, "txet")
}

func TestAnInnerBeansErrorNamesItsHolder(t *testing.T) {
	const wrong = `<bean class="Took" p:txet="x"/>`
	types := tookTypes(beans.Constructor(func() *Took { return took() }), beans.Constructor(func(a, b any) *Took { return took(a, b) }))
	for body, want := range map[string]string{
		`<property name="next">` + wrong + `</property>`:                                         `in property "next" of the bean "it"`,
		`<property name="next"><bean parent="none"/></property>`:                                 `in property "next" of the bean "it"`,
		`<property name="next"><bean class="Nothing"/></property>`:                               `in property "next" of the bean "it"`,
		asArguments("x", "<list>"+wrong+"</list>"):                                               `in argument 2 of the bean "it"`,
		asArguments(`<bean class="Took"><property name="next">`+wrong+`</property></bean>`, "x"): `in property "next" of an inner bean in argument 1 of the bean "it"`,
	} {
		_, both := loadAndCheck(t, types, `<bean id="it" class="Took">`+body+`</bean>`)
		for _, o := range both {
			require.ErrorContains(t, o.err, "it is an inner bean "+want)
			assert.Equal(t, 1, strings.Count(o.err.Error(), "it is an inner bean"))
		}
		assert.Equal(t, locate.Split(both[0].err)[0].Bean, locate.Split(both[1].err)[0].Bean)
	}
}

func TestAMissingBeanIsTracedToItsProfile(t *testing.T) {
	const prod = `<beans profile="prod"><beans><bean id="db" name="store" class="Took"/></beans><alias name="db" alias="base"/></beans>`
	for _, use := range []string{`p:next-ref="db"`, `p:next-ref="store"`, `depends-on="base"`, `parent="db"`, `p:next="#{db}"`} {
		_, both := loadAndCheck(t, tookTypes(), `<bean class="Took" `+use+`/>`+prod)
		for _, o := range both {
			assert.ErrorContains(t, o.err, `for the profile "prod", which is not active`, use)
			assert.ErrorContains(t, o.err, "it is defined at app.xml:2:", use)
		}
	}
}

func TestAnActiveProfileThatNothingMentions(t *testing.T) {
	warnings := func(types *beans.TypeRegistry, elements, active string) string {
		_, both := loadAndCheck(t, types, elements, appctx.WithProperties(map[string]string{"spring.profiles.active": active}))
		require.Equal(t, both[0], both[1])
		require.NoError(t, both[0].err)
		return fmt.Sprint(both[0].warnings)
	}
	types := tookTypes()
	const blocks = `<beans profile="prod &amp; !cloud"><beans profile="eu,us"/></beans>`
	assert.Equal(t, "[the profile \"prdo\" is active, but no file mentions it\n    did you mean \"prod\"?]", warnings(types, blocks, "prdo,us"))
	assert.Equal(t, "[]", warnings(types, blocks, "cloud,eu,default"))
	assert.Equal(t, "[]", warnings(types, `<context:property-placeholder location="app-${spring.profiles.active}.properties" ignore-resource-not-found="true"/>`, "dev"))
	assert.Equal(t, "[]", warnings(types, `<bean class="Took" p:text="#{environment.matchesProfiles('dev')}"/>`, "dev"))
	beans.Register[Mailer](types, beans.Component(beans.ComponentOptions{Profile: "dev"}))
	assert.Equal(t, "[]", warnings(types, blocks, "dev"))
}

func TestLoadWarnsOfAMisspeltScope(t *testing.T) {
	_, both := loadAndCheck(t, tookTypes(), `<bean id="it" class="Took" scope="protoype"/><bean class="Took" scope="request"/>`)
	require.NoError(t, both[1].err)
	require.Len(t, both[1].warnings, 1)
	assert.EqualError(t, both[1].warnings[0], "app.xml:2:1: bean \"it\": unknown scope \"protoype\"\n    did you mean \"prototype\"?")
	assert.EqualError(t, both[0].err, both[1].warnings[0].Error())
}
