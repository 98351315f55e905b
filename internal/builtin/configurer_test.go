package builtin_test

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

const placeholders = `<context:property-placeholder location="classpath:app.properties"/>` + "\n"

func TestPrecedence(t *testing.T) {
	t.Setenv("TEST_A", "variable")
	t.Setenv("TEST_B", "variable")
	t.Setenv("TEST_D", "variable")
	given := appctx.WithProperties(map[string]string{"test.a": "option"})
	const legacy = `<bean class="@.PropertyPlaceholderConfigurer" p:location="app.properties" %s/>`
	for configurer, want := range map[string]string{
		placeholders: "option variable file variable",
		`<context:property-placeholder location="app.properties" local-override="true"/>`:          "file file file variable",
		`<context:property-placeholder location="app.properties" system-properties-mode="NEVER"/>`: "file file file none",
		fmt.Sprintf(legacy, ""):                                                                                            "option variable file variable",
		fmt.Sprintf(legacy, `p:systemPropertiesMode="1"`):                                                                  "file file file variable",
		fmt.Sprintf(legacy, `p:searchSystemEnvironment="false"`):                                                           "option file file none",
		fmt.Sprintf(legacy, `p:localOverride="true" p:systemPropertiesModeName="OVERRIDE"`):                                "option variable file variable",
		fmt.Sprintf(legacy, `p:systemPropertiesMode="#{T(@.PropertyPlaceholderConfigurer).SYSTEM_PROPERTIES_MODE_NEVER}"`): "file file file none",
	} {
		app := boot(t, configurer+`<bean id="b" class="Box" p:text="${test.a} ${test.b} ${test.c} ${test.d:none}"/>`,
			"test.a=file\ntest.b=file\ntest.c=file", given)
		assert.Equal(t, want, get[*box](t, app, "b").Text, configurer)
	}
}

func TestEveryUnresolvedPlaceholderIsReported(t *testing.T) {
	_, err := load(t, placeholders+`<bean id="store" class="Box" p:text="${db.ulr}"/>
<bean id="other" class="${kind}" lazy-init="true">
<property name="any"><list><value>${a}</value></list></property></bean>`, "db.url=x\na=${b}\nb=${a}")
	require.ErrorIs(t, err, beans.ErrPlaceholder)
	assert.Len(t, locate.Split(err), 3)
	assert.EqualError(t, err, `app.xml:3:1: bean "store": property "text": the placeholder ${db.ulr} has no value
    did you mean "db.url"?
app.xml:4:1: bean "other": class: the placeholder ${kind} has no value
    set the property, or give a default: ${kind:default}
app.xml:5:28: bean "other": property "any": placeholders form a loop: a -> b -> a`)
}

func TestLimitIsReportedOnce(t *testing.T) {
	properties := "k0=x\n"
	for i := 1; i <= 40; i++ {
		properties += fmt.Sprintf("k%d=${k%d}${k%[2]d}\n", i, i-1)
	}
	_, err := load(t, placeholders+strings.Repeat(`<bean class="Box" p:text="${k40}"/>`, 100), properties)
	require.ErrorIs(t, err, beans.ErrLimit)
	assert.Len(t, locate.Split(err), 1)
}

func TestErrorsShowNoSecret(t *testing.T) {
	for body, properties := range map[string]string{
		placeholders + `<bean id="b" class="Box" p:size="${db.password}"/>`:                                                            "db.password=hunter2",
		placeholders + `<bean id="b" class="Box" p:size="${dsn}"/>`:                                                                    "dsn=u/${db.password}\ndb.password=hunter2",
		placeholders + `<bean id="b" class="Box" p:text="${db.password}"/>`:                                                            "db.password=a${hunter2}",
		placeholders + `<bean id="b" class="Box"><property name="any" ref="${db.password}${none}"/></bean>`:                            "db.password=hunter2",
		placeholders + `<bean id="b" class="java.lang.Integer"><constructor-arg value="${db.password}"/></bean>`:                       "db.password=hunter2",
		placeholders + `<bean id="b" class="@.MethodInvokingBean" p:staticMethod="java.lang.Math.sqrt" p:arguments="${db.password}"/>`: "db.password=hunter2",
		`<context:property-override location="app.properties"/><bean id="token" class="Box"/>`:                                         "token.size=hunter2",
	} {
		_, err := load(t, body, properties)
		require.Error(t, err, body)
		assert.NotContains(t, err.Error(), "hunter2", body)
	}
}

func TestConfigurerAlsoResolvesOtherText(t *testing.T) {
	app := boot(t, placeholders, "db.password=x")
	text, err := app.Factory().ResolvePlaceholders(beans.Text{Value: "<${db.password}>"})
	require.NoError(t, err)
	assert.Equal(t, beans.Text{Value: "<x>", Secret: true}, text)
}

func TestSyntaxCanBeSwitchedOff(t *testing.T) {
	app := boot(t, `<bean class="@.PropertyPlaceholderConfigurer" p:properties="a=1" p:ignoreUnresolvablePlaceholders="true" p:valueSeparator="">
<property name="escapeCharacter"><null/></property></bean>
<bean id="b" class="Box" p:text="C:\${a} ${a:2}"/>`, "")
	assert.Equal(t, `C:\1 ${a:2}`, get[*box](t, app, "b").Text)
}

func TestPlaceholdersInFactoryBeanAndDependsOn(t *testing.T) {
	app := boot(t, placeholders+`<bean id="sum" factory-bean="${target}" factory-method="sum" depends-on="${first}"/>
<bean id="b" class="Box" p:size="3"/><bean id="c" class="Box" lazy-init="true"/>`, "target=b\nfirst=b,c")
	assert.Equal(t, 3, get[int](t, app, "sum"))
	assert.Contains(t, app.Factory().SingletonNames(), "c")
}

func TestOverrideWithPathAndSeparator(t *testing.T) {
	app := boot(t, `<bean class="@.PropertyOverrideConfigurer" p:location="app.properties" p:beanNameSeparator="/"/>
<bean id="a.b" class="Box"><property name="any"><bean class="Box"/></property></bean>`, "a.b/size=1\na.b/any.size=5\na.b/size=2")
	assert.Equal(t, &box{Size: 2, Any: &box{Size: 5}}, get[*box](t, app, "a.b"))
}

func TestConfigurerErrors(t *testing.T) {
	const overrides = `<context:property-override location="app.properties"/><bean id="shop" name="store" class="Box"/>`
	for _, c := range []struct {
		body, properties string
		kind             error
		want             string
	}{
		{placeholders, "a=1\nb=\\u12", beans.ErrBadDefinition, `app.properties:2: bean `},
		{`<context:property-placeholder location="classpath:ap.properties"/>`, "", beans.ErrNoSuchResource, `app.xml:2:1: `},
		{`<context:property-placeholder location="${stage}.properties"/>`, "", beans.ErrNoSuchResource, `${stage} has no value`},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:systemPropertiesModeName="NEVR"/>`, "", beans.ErrBadDefinition, `did you mean "NEVER"?`},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:systemPropertiesMode="3"/>`, "", beans.ErrBadDefinition, `not 3`},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:locatoin="x"/>`, "", beans.ErrNoSuchProperty, `did you mean "location"?`},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:properties="#{1}"/>`, "", beans.ErrConversion, `want a map, not int`},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:properties="a=\u1"/>`, "", beans.ErrBadDefinition, `property "properties": line 1: \u`},
		{placeholders + `<alias name="${none}" alias="a"/>`, "", beans.ErrPlaceholder, `alias "a": the placeholder ${none}`},
		{overrides, "\nshpo.size=1", beans.ErrNoSuchBean, "app.properties:2: "},
		{overrides, "shpo.size=1", beans.ErrNoSuchBean, `did you mean "shop"?`},
		{overrides, "store.size=1", beans.ErrNoSuchBean, `an alias`},
		{overrides, "size=1", beans.ErrBadDefinition, `the form bean.property`},
		{overrides, "\n\nshop.size=big", beans.ErrConversion, `app.properties:3: bean "shop": property "size"`},
	} {
		_, err := load(t, c.body, c.properties)
		require.ErrorIs(t, err, c.kind, c.body)
		assert.ErrorContains(t, err, c.want)
	}
}
