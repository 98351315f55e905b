package appctx_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
	appctx "github.com/beanrun/beanrun/context"
)

func knobsWith(property, value string) string {
	return `<bean id="it" class="Knobs"><property name="` + property + `">` + value + `</property></bean>`
}

func crateWith(path string) string {
	return `<bean id="it" class="Crate"><property name="` + path + `" value="1"/></bean>`
}

// badFiles has the files that fail with each kind. Their texts are in testdata/errors.
var badFiles = map[string]struct {
	kind  error
	files []string
}{
	"class": {beans.ErrNoSuchClass, []string{
		`<bean id="it" class="net/http.Servr"/>`,
		`<bean id="it" class="com.example.context_test.Englsh"/>`,
		`<bean id="it" class="com.example.other.English"/>`,
		`<bean id="it" class="org.springframework.context_test.English"/>`,
		`<bean id="it" class="nowhere.Thing"/>`,
		knobsWith("any", `<value type="Nothing">1</value>`),
	}},
	"property": {beans.ErrNoSuchProperty, []string{
		crateWith("usrId"), crateWith("cAse"), crateWith("private"), crateWith("range"), crateWith("zzz"),
		crateWith("next.both"), crateWith("inner.mrk"), crateWith("items[3].mark"), crateWith("log[x]"), crateWith("log[9999]"),
		crateWith("userID[0]"), crateWith("log["), crateWith("snapshot.userID"), crateWith("snapshot.inner.mark"), crateWith("copies[a].mark"),
		`<bean id="it" class="Crate"><property name="usrId"><null/></property></bean>`,
		knobsWith("level", `<util:constant static-field="log/slog.LevelDebg"/>`),
	}},
	"conversion": {beans.ErrConversion, []string{
		"<bean id=\"shop\" class=\"Knobs\" p:any-ref=\"it\"/>\n<bean id=\"it\" class=\"Lobby\">\n  <property name=\"preset\" value=\"en\"/>\n</bean>\n<bean id=\"en\" class=\"English\"/>",
		`<bean id="it" class="Knobs" p:small="128"/>`,
		`<bean id="it" class="Knobs" p:port="-1"/>`,
		`<bean id="it" class="Knobs" p:port="#{70000}"/>`,
		`<bean id="it" class="Knobs" p:int="1.5"/>`,
		`<bean id="it" class="Knobs" p:int="${size}"/>`,
		`<bean id="it" class="Knobs" p:flag="maybe"/>`,
		`<bean id="it" class="Knobs" p:wait="500"/>`,
		`<bean id="it" class="Knobs" p:wait="#{500}"/>`,
		`<bean id="it" class="Knobs" p:when="yesterday"/>`,
		`<bean id="it" class="Knobs" p:level="loud"/>`,
		`<bean id="it" class="Knobs" p:spot="here"/>`,
		`<bean id="it" class="Knobs" p:waits="1s,2"/>`,
		`<bean id="it" class="Knobs" p:pair="1,2,3"/>`,
		`<bean id="it" class="log/slog.HandlerOptions" p:level="debug"/>`,
		knobsWith("int", `<null/>`),
		knobsWith("text", `<list/>`),
		knobsWith("words", `<map/>`),
		knobsWith("grid", "<list><list><value>1</value>\n  <value>x</value></list></list>"),
		knobsWith("limits", "<map>\n  <entry key=\"a\" value=\"x\"/></map>"),
		knobsWith("byAny", `<map><entry value="x"><key><list/></key></entry></map>`),
		knobsWith("handler", `<ref bean="diary"/>`),
		knobsWith("handler", `<go:func name="net/http.NotFound"/>`),
		knobsWith("upper", `<go:func name="strings.Fields"/>`),
		knobsWith("greeters", `<list><bean class="Blank"/></list>`),
		`<bean id="it" class="Kiosk" c:size="big"/>`,
		`<bean id="it" class="net/http" factory-method="FileServer" c:_0="/var/www"/>`,
		`<bean id="it" class="Crate"><go:call method="SetRange"><value>1</value><value>x</value></go:call></bean>`,
		`<bean id="it" class="Fetcher" p:next-ref="diary"/>`,
		`<bean id="it" class="Fetcher" p:must-ref="en"/><bean id="en" class="English"/>`,
		`<bean id="it" class="Lobby" autowire="byName"/><bean id="host" class="English"/>`,
	}},
	"constructor": {beans.ErrNoConstructor, []string{
		`<bean id="it" class="Kiosk"/>`,
		`<bean id="it" class="Kiosk" c:sise="1"/>`,
		`<bean id="it" class="Kiosk"><constructor-arg type="boolean" value="1"/></bean>`,
		`<bean id="it" class="Plaque" c:top="a" c:bottom="b"/>`,
		`<bean id="it" class="Plaque" c:_0="a" c:_5="b"/>`,
		`<bean id="it" class="English" c:_0="Ann"/>`,
		`<bean id="it" class="Greeter"/>`,
	}},
	"method": {beans.ErrNoSuchMethod, []string{
		`<bean id="it" class="Hinge" init-method="plian"/>`,
		`<bean id="it" class="Hinge" init-method="resize"/>`,
		`<bean id="it" class="Latch" destroy-method="stop"/>`,
		`<bean id="it" class="database/sql" factory-method="Opn"/>`,
		`<bean id="it" class="database/sql" factory-method="Open" c:_0="x"/>`,
		`<bean id="it" class="strings" factory-method="Cut"/>`,
		`<bean id="it" factory-bean="diary" factory-method="Make"/>`,
		`<bean id="it" class="Crate"><go:call method="Putt"/></bean>`,
		`<bean id="it" class="Crate"><go:call method="Put"><value>k</value></go:call></bean>`,
		`<bean id="it" class="Fetcher"><lookup-method name="count" bean="diary"/></bean>`,
		`<bean id="it" class="net/http.Server" go:run-method="ListenAndServ" go:stop-method="Shutdown"/>`,
		`<bean id="it" class="Pulse" go:health-method="Ping"/>`,
		knobsWith("any", `<go:method bean="diary" name="Tak"/>`),
	}},
	"bean": {beans.ErrNoSuchBean, []string{
		`<bean id="it" class="Knobs" p:any-ref="dairy"/>`,
		`<bean id="it" class="Knobs" depends-on="dairy"/>`,
		`<bean id="it" parent="dairy"/>`,
		`<bean id="it" class="Plaque" c:_0="a" c:_1-ref="nobody"/>`,
		`<bean id="it" class="Fetcher" p:next-ref="nobody"/>`,
		`<bean id="it" class="Choir" autowire="constructor"/>`,
		`<bean id="it" class="English" dependency-check="simple"/>`,
		knobsWith("text", `<idref bean="dairy"/>`),
		knobsWith("any", `<ref parent="diary"/>`),
	}},
	"unique":   {beans.ErrNotUnique, []string{`<bean id="it" class="Lobby" autowire="byType"/><bean id="en" class="English"/><bean id="fr" class="French"/>`}},
	"abstract": {beans.ErrAbstract, []string{`<bean id="it" class="Knobs" p:any-ref="base"/><bean id="base" abstract="true"/>`}},
	"factory":  {beans.ErrNotAFactory, []string{`<bean id="it" class="Knobs" p:any-ref="&amp;diary"/>`}},
	"scope":    {beans.ErrNoSuchScope, []string{`<bean id="it" class="Knobs" p:any-ref="en"/><bean id="en" class="English" scope="prototyp"/>`}},
	"inactive": {beans.ErrScopeInactive, []string{`<bean id="it" class="Knobs" p:any-ref="en"/><bean id="en" class="English" scope="request"/>`}},
	"loop": {beans.ErrInCreation, []string{
		`<bean id="a" class="Plaque" c:_0-ref="b" c:_1=""/><bean id="b" class="Plaque" c:_0-ref="a" c:_1=""/>`,
		`<bean id="it" class="Knobs" p:any-ref="a"/><bean id="a" class="Knobs" scope="prototype" p:any-ref="a"/>`,
	}},
	"depends-on": {beans.ErrDependsOnCycle, []string{
		`<bean id="a" class="Blank" depends-on="b"/><bean id="b" class="Blank" depends-on="a"/>`,
		`<bean id="a" name="self" class="Blank" depends-on="self"/>`,
	}},
	"definition": {beans.ErrBadDefinition, []string{
		`<bean id="it"/>`,
		`<bean id="a" parent="b"/><bean id="b" parent="a"/>`,
		`<bean id="it" class="net/http.Server" go:run-method="ListenAndServe"/>`,
		`<bean id="it" class="Blank" autowire="autodetect"/><bean id="two" class="Blank" lazy="true"/>`,
	}},
	"failed": {beans.ErrBeanFailed, []string{
		`<bean id="it" class="Kiosk" c:size="-1"/>`,
		`<bean id="it" class="Kiosk" factory-method="broken"/>`,
		`<bean id="it" class="Kiosk" factory-method="exploding"/>`,
		`<bean id="it" class="Kiosk" factory-method="nothing" p:size="1"/>`,
		`<bean id="it" class="Crate" p:checked="bad"/>`,
		`<bean id="it" class="Hinge" init-method="typedNil"/>`,
		`<bean id="it" class="Hinge" init-method="unprintable"/>`,
		knobsWith("any", `<bean class="Hinge" init-method="fail"/>`),
		`<bean id="a" class="Hinge" destroy-method="fail"/><bean id="it" class="Hinge" init-method="explode"/>`,
	}},
}

// stackPlace is the part of a stack's line that changes with the machine and with these tests.
var stackPlace = regexp.MustCompile(`(\.func\d+)? \(\S+\.go:\d+\)`)

func TestErrorTexts(t *testing.T) {
	for name, group := range badFiles {
		t.Run(name, func(t *testing.T) {
			var texts []string
			for _, file := range group.files {
				_, _, err := tryBoot(t, file)
				if placed, ok := errors.AsType[*beans.Error](err); assert.True(t, ok, "%s gives %v", file, err) {
					assert.ErrorIs(t, err, group.kind, file)
					assert.Equal(t, "app.xml", placed.Pos.File, file)
					texts = append(texts, fmt.Sprintf("%s\n=> %s\n", file, stackPlace.ReplaceAllString(err.Error(), "")))
				}
			}
			beanstest.Golden(t, "testdata/errors/"+name+".txt", strings.Join(texts, "\n"))
		})
	}
}

func TestAnErrorGivesItsPlaceChainAndCause(t *testing.T) {
	_, _, err := tryBoot(t, "<bean id=\"outer\" class=\"Knobs\" p:any-ref=\"inner\"/>\n  <bean id=\"inner\" class=\"Hinge\" init-method=\"fail\"/>")
	var placed *beans.Error
	require.ErrorAs(t, err, &placed)
	assert.Equal(t, &beans.Error{
		Kind: beans.ErrBeanFailed, Pos: beans.Position{File: "app.xml", Line: 3, Column: 3}, Bean: "inner",
		Message: "Fail: the sample failed", Chain: []string{"outer", "inner"}, Err: errSample,
	}, placed)
}

func TestLookupErrors(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="en" class="English"/><bean id="fr" class="French"/>`)
	_, err := app.GetBean("dairy")
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	assert.EqualError(t, err, "no bean is named \"dairy\"\n    did you mean \"diary\"?")

	_, err = beans.Get[*French](app, "en")
	require.ErrorIs(t, err, beans.ErrWrongType)
	assert.EqualError(t, err, `app.xml:2:1: bean "en": it is a *appctx_test.English, not a *appctx_test.French`)

	_, err = beans.GetByType[Greeter](app)
	require.ErrorIs(t, err, beans.ErrNotUnique)
	assert.ErrorContains(t, err, "2 beans are of type appctx_test.Greeter: en, fr")

	_, err = beans.GetByType[*Kiosk](app)
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	assert.EqualError(t, err, "no bean is of type *appctx_test.Kiosk")
}

func TestSecretsAreNeverShown(t *testing.T) {
	const vault = `<bean id="it" class="Vault" factory-method="new" `
	for _, file := range []string{
		`<bean id="it" class="Knobs" p:apiToken="hunter2"/>`,
		`<bean id="it" class="Knobs" p:apiToken="#{'hunt' + 'er2'}"/>`,
		`<bean id="it" class="Knobs" p:int="${db.password}"/>`,
		`<bean id="it" class="Knobs" p:level="x${db.password}"/>`,
		`<bean id="it" class="Knobs" p:spots="${api.tokens}"/>`,
		`<bean id="it" class="Knobs" p:link="postgres://bob:hunter2@[bad"/>`,
		`<bean id="it" class="Knobs" p:int="bob:hunter2@tcp(db)/shop"/>`,
		`<bean id="it" class="Knobs"><property name="limits"><map><entry key="password" value="hunter2"/></map></property></bean>`,
		`<bean id="it" class="Vault" c:user="bob" c:password="hunter2"/>`,
		`<bean id="it" class="Vault" c:_0="bob" c:_1="hunter2"/>`,
		`<bean id="it" class="Vault" c:user="bob" c:password="#{'hunt' + 'er2'}"/>`,
		`<bean id="it" class="Vault"><constructor-arg index="1" value="hunter2"/><constructor-arg value="bob"/></bean>`,
		`<bean id="it" class="Vault"><constructor-arg index="1" value="hunter2"/><constructor-arg value="bob"/><constructor-arg value="3"/></bean>`,
		vault + `p:secret="hunter2"/>`,
		vault + `p:secret="hunter2 &quot;quoted&quot;"/>`,
		vault + `p:secret="` + strings.Repeat("hunter2", 40) + `"/>`,
		vault + `p:apiKey="hunter2"/>`,
		vault + `init-method="open" p:password="first line&#10;hunter2"/>`,
		vault + `init-method="open" p:dsn="postgres://bob:hunter2@db/shop"/>`,
		vault + `init-method="open" p:dsn="host=db password=hunter2"/>`,
		vault + `init-method="open" p:dsn="host=db password='my hunter2'"/>`,
		vault + `init-method="open"><property name="settings[secret]" value="hunter2"/></bean>`,
		vault + `><go:call method="SetSecret"><value>hunter2</value></go:call></bean>`,
		`<bean class="Knobs" p:password="long-"/>` + vault + `init-method="open" p:password="long-hunter2"/>`,
		`<bean id="base" abstract="true" p:password="hunter2"/>` + vault + `init-method="open" parent="base"/>`,
	} {
		t.Run(file, func(t *testing.T) {
			steps := new(Diary)
			_, _, err := tryBoot(t, `<context:property-placeholder/>`+file, appctx.WithObserver(steps),
				appctx.WithProperties(map[string]string{"db.password": "hunter2", "api.tokens": "1/2,hunter2"}))
			var placed *beans.Error
			require.ErrorAs(t, err, &placed)
			assert.Contains(t, err.Error(), "******")
			assert.NotContains(t, fmt.Sprint(err, placed.Message, placed.Hints, steps.Take()), "hunter2")
		})
	}
}
