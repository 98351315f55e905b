package builtin_test

import (
	"math"
	"os"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/builtin"
)

func TestClassesRegisterCleanly(t *testing.T) {
	require.NoError(t, builtin.Stack(nil)[0].Err())
}

func TestProducts(t *testing.T) {
	const other = `<bean id="b" class="Box" p:size="4"/>`
	for body, want := range map[string]any{
		`<util:list id="x" list-class="[]int"><value>1</value></util:list>`:                                            []int{1},
		`<util:set id="x" set-class="Names"><value>a</value></util:set>`:                                               names{"a"},
		`<util:set id="x" set-class="java.util.TreeSet" value-type="int"><value>10</value><value>9</value></util:set>`: []any{9, 10},
		`<util:map id="x"/>`: map[string]any{},
		`<util:map id="x" key-type="int"><entry key="1" value="a"/></util:map>`:                                                  map[any]any{1: "a"},
		`<util:map id="x" map-class="java.util.Properties"><entry key="a" value="#{1}"/></util:map>`:                             map[string]string{"a": "1"},
		`<util:properties id="x" location="app.properties" local-override="true"><prop key="k">own</prop></util:properties>`:     map[string]string{"k": "own", "l": "${k}"},
		`<bean id="x" class="java.util.Properties"><constructor-arg value="a=1"/></bean>`:                                        map[string]string{"a": "1"},
		`<bean id="x" class="java.util.TreeSet"><constructor-arg value="#{{2.5, 1.5}}"/></bean>`:                                 []any{1.5, 2.5},
		`<bean id="x" class="java.lang.Byte"><constructor-arg value="-128"/></bean>`:                                             int8(-128),
		`<bean id="x" class="java.lang.Float"><constructor-arg value="1.5f"/></bean>`:                                            float32(1.5),
		`<bean id="x" class="java.lang.Character"><constructor-arg value="é"/></bean>`:                                           'é',
		`<util:constant id="x" static-field="java.lang.System.err"/>`:                                                            os.Stderr,
		`<util:property-path id="x" path="b.size"/>`:                                                                             4,
		`<bean id="x" class="@.FieldRetrievingFactoryBean" p:targetObject-ref="b" p:targetField="size"/>`:                        4,
		`<bean id="x" class="@.MethodInvokingFactoryBean" p:staticMethod="strings.Repeat" p:arguments="#{{'ab', '2'}}"/>`:        "abab",
		`<bean id="x" class="@.MethodInvokingFactoryBean" p:targetObject-ref="b" p:targetMethod="sum" p:arguments="#{{1, 2}}"/>`: 7,
	} {
		app := boot(t, body+other, "k=file\nl=${k}")
		assert.Equal(t, want, get[any](t, app, "x"), body)
		predicted, err := app.BeanType("x")
		require.NoError(t, err)
		assert.Equal(t, reflect.TypeOf(want), predicted, body)
	}
}

func TestJavaFunctions(t *testing.T) {
	t.Setenv("TEST_VARIABLE", "set")
	for expression, want := range map[string]any{
		"T(java.lang.Math).abs(-3)":                       3,
		"T(java.lang.Math).min(1L, 2L)":                   int64(1),
		"T(java.lang.Math).max(1, 2.5)":                   2.5,
		"T(java.lang.Math).round(2.5)":                    int64(3),
		"T(java.lang.Math).round(1e30)":                   int64(math.MaxInt64),
		"T(java.lang.Math).pow(2, 10)":                    1024.0,
		"T(java.lang.Long).parseLong('-7')":               int64(-7),
		"T(java.lang.Double).parseDouble('1e3')":          1000.0,
		"T(java.lang.Double).toString(2.0)":               "2.0",
		"T(java.lang.Boolean).parseBoolean('True')":       true,
		"T(java.lang.String).valueOf(null)":               "null",
		"T(java.lang.System).getProperty('given')":        "option",
		"T(java.lang.System).getProperty('no.such')":      nil,
		"T(java.lang.System).getenv('TEST_VARIABLE')":     "set",
		"T(java.lang.System).getenv()['TEST_VARIABLE']":   "set",
		"T(java.lang.System).getProperty('given', 'not')": "option",
	} {
		app := boot(t, `<bean id="b" class="Box" p:any="#{`+expression+`}"/>`, "", appctx.WithProperties(map[string]string{"given": "option"}))
		assert.Equal(t, want, get[*box](t, app, "b").Any, expression)
	}
}

func TestCollectionThatIsNoSingleton(t *testing.T) {
	app := boot(t, `<bean id="x" class="@.ListFactoryBean" p:sourceList="#{{1}}" p:singleton="false"/>`, "")
	get[[]any](t, app, "x")[0] = 2
	assert.Equal(t, []any{1}, get[[]any](t, app, "x"))
}

func TestProviderFetchesOnEachCall(t *testing.T) {
	app := boot(t, `<bean id="made" class="Box" scope="prototype" p:size="1"/>
<bean id="provider" class="@.ObjectFactoryCreatingFactoryBean"><property name="targetBeanName"><idref bean="made"/></property></bean>
<bean id="b" class="Box" p:fetch-ref="provider"/>`, "")
	fetch := get[*box](t, app, "b").Fetch
	first, err := fetch()
	require.NoError(t, err)
	second, err := fetch()
	require.NoError(t, err)
	assert.Equal(t, &box{Size: 1}, first)
	assert.NotSame(t, first, second)
}

func TestCustomScopes(t *testing.T) {
	app := boot(t, `<bean class="@.CustomScopeConfigurer"><property name="scopes"><map>
<entry key="byBean"><bean class="Single"/></entry><entry key="byClass" value="Single"/></map></property></bean>
<bean id="a" class="Box" scope="byBean"/><bean id="b" class="Box" scope="byClass"/>`, "")
	for _, name := range []string{"a", "b"} {
		assert.Same(t, get[*box](t, app, name), get[*box](t, app, name))
		assert.NotContains(t, app.Factory().SingletonNames(), name)
	}
}

func TestHelperErrors(t *testing.T) {
	const other = `<bean id="b" class="Box"/>`
	scope := func(class string) string {
		return `<bean class="@.CustomScopeConfigurer"><property name="scopes"><map><entry key="s" value="` + class + `"/></map></property></bean>`
	}
	for _, c := range []struct {
		body string
		kind error
		want string
	}{
		{`<bean class="@.ListFactoryBean"/>`, beans.ErrBadDefinition, `"sourceList" is required`},
		{`<bean class="@.SetFactoryBean"/>`, beans.ErrBadDefinition, `"sourceSet" is required`},
		{`<bean class="@.MapFactoryBean" p:sourceMap="a"/>`, beans.ErrConversion, `want a map, not string`},
		{`<util:list id="x" list-class="Nams"/>`, beans.ErrNoSuchClass, `did you mean "Names"?`},
		{`<util:set id="x" set-class="java.util.TreeSet"><ref bean="b"/></util:set>`, beans.ErrConversion, `cannot place a *builtin_test.box`},
		{`<util:list id="l"><bean class="Box" p:any-ref="l"/></util:list>`, beans.ErrInCreation, `cycle`},
		{`<bean class="@.MethodInvokingBean"/>`, beans.ErrBadDefinition, `"staticMethod" is required`},
		{`<bean class="@.MethodInvokingBean" p:targetObject-ref="b"/>`, beans.ErrBadDefinition, `"targetMethod" is required`},
		{`<bean class="@.MethodInvokingBean" p:staticMethod="Repeat"/>`, beans.ErrBadDefinition, `must be qualified`},
		{`<bean class="@.MethodInvokingBean" p:staticMethod="strings.Repaet"/>`, beans.ErrNoSuchMethod, `did you mean "Repeat"?`},
		{`<bean class="@.MethodInvokingBean" p:staticMethod="strings.Repeat"/>`, beans.ErrNoSuchMethod, `Repeat(`},
		{`<bean class="@.MethodInvokingBean" p:staticMethod="test.Refuse"/>`, errRefused, `refused`},
		{`<bean class="@.MethodInvokingBean" p:targetObject-ref="b" p:targetMethod="panic"/>`, beans.ErrBeanFailed, `panic: boom`},
		{`<bean class="@.FieldRetrievingFactoryBean"/>`, beans.ErrBadDefinition, `"staticField" is required`},
		{`<bean class="@.FieldRetrievingFactoryBean" p:targetField="x"/>`, beans.ErrBadDefinition, `goes together`},
		{`<bean class="Box"><property name="any"><util:constant static-field="java.lang.Long.MAX_VALEU"/></property></bean>`, beans.ErrNoSuchProperty, `did you mean "MAX_VALUE"?`},
		{`<bean class="@.PropertyPathFactoryBean"/>`, beans.ErrBadDefinition, `name the bean`},
		{`<bean class="Box"><property name="any"><util:property-path path="b.siez"/></property></bean>`, beans.ErrNoSuchProperty, `did you mean "size"?`},
		{`<bean class="@.ObjectFactoryCreatingFactoryBean"/>`, beans.ErrBadDefinition, `"targetBeanName" is required`},
		{scope("Box"), beans.ErrConversion, `is no beans.Scope`},
		{scope("org.springframework.context.support.SimpleThreadScope"), beans.ErrNoSuchClass, `no Go twin`},
		{`<bean class="java.lang.Integer"><constructor-arg value="3000000000"/></bean>`, beans.ErrConversion, `Integer: the text "3000000000" is out of range`},
		{`<bean class="java.lang.Double"><constructor-arg value="1,5"/></bean>`, beans.ErrConversion, `not a java.lang.Double`},
		{`<bean class="java.util.ArrayDeque"/>`, beans.ErrNoSuchClass, `no Go twin`},
	} {
		_, err := load(t, c.body+other, "")
		require.ErrorIs(t, err, c.kind, c.body)
		assert.ErrorContains(t, err, c.want)
		assert.Regexp(t, `^app\.xml:2:\d+: bean `, err.Error())
	}
}
