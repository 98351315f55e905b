package xmlconfig_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/xmlconfig"
)

const config = "org.springframework.beans.factory.config."

func TestNamespacesGoByURI(t *testing.T) {
	o := readFiles(files{"app.xml": `
		<b:beans xmlns:b="http://www.springframework.org/schema/beans" xmlns="http://www.springframework.org/schema/util"
		         xmlns:c="http://www.springframework.org/schema/p" xsi:schemaLocation="x y">
			<b:bean id="a" class="A" c:size="1" xml:lang="en"/>
			<list id="l"><b:value>x</b:value></list>
		</b:beans>`})
	require.NoError(t, o.err)
	assert.Equal(t, []string{"a: A", `  size: "1"`, "l: <list>", `  sourceList: ["x"]`}, o.rows())
	assert.Empty(t, o.warnings)
}

func TestShortcutsFollowTheChildrenAlphabetically(t *testing.T) {
	o := readClean(t, `<bean id="a" class="A" p:z=" 1 " p:user-dao-ref="d" p:B="2" c:page-size=" 3 " c:_1-ref="d" c:_="4">
		<property name="m" value="0"/><constructor-arg value="0"/></bean>`)
	assert.Equal(t, []string{
		"a: A", `  arg: "0"`, `  arg: "4"`, "  arg 1: ref d", `  arg pageSize: "3"`,
		`  m: "0"`, `  B: "2"`, "  userDao: ref d", `  z: " 1 "`,
	}, o.rows())
}

func TestUtil(t *testing.T) {
	o := readClean(t, `
		<util:set id="set" set-class="S" scope="prototype"><value>a</value></util:set>
		<util:map id="map" map-class="M" value-type="V"><entry key="k"><util:list list-class="L"/></entry></util:map>
		<util:properties id="props" location="${stage}.properties, ${later}" local-override="true"><prop key="k">v</prop></util:properties>
		<util:constant static-field="os.Stdout"/>
		<util:property-path path="a.b.c"/>`,
		xmlconfig.WithEnvironment(beans.Environment{Properties: map[string]string{"stage": "dev"}}))
	assert.Equal(t, []string{
		"set: <set> scope=prototype", `  sourceSet: set ["a"]`, `  targetSetClass: "S"`,
		"map: <map>", `  sourceMap: {"k": <list>(sourceList: [], targetListClass: "L")}`, `  targetMapClass: "M"`,
		"props: <properties>", `  properties: {"k": "v"}`, `  locations: ["dev.properties", "${later}"]`, `  localOverride: "true"`,
		"os.Stdout: <constant>", `  staticField: "os.Stdout"`,
		"a.b.c: <property-path>", `  targetBeanName: "a"`, `  propertyPath: "b.c"`,
	}, o.rows())
	for name, class := range map[string]string{"set": "Set", "map": "Map", "props": "Properties", "os.Stdout": "FieldRetrieving", "a.b.c": "PropertyPath"} {
		assert.Equal(t, config+class+"FactoryBean", o.Definition(name).Class)
	}
}

func TestContext(t *testing.T) {
	o := readClean(t, `
		<context:property-placeholder location="a,b" properties-ref="r" file-encoding="GBK" order="2" ignore-unresolvable="true" null-value=""/>
		<context:property-placeholder system-properties-mode="NEVER" value-separator="?" trim-values="true"/>
		<context:property-override ignore-unresolvable="true" ignore-resource-not-found="false"/>
		<beans default-lazy-init="true">
			<context:component-scan base-package="a.b, c;d" use-default-filters="false">
				<context:exclude-filter type="regex" expression=".*Test"/>
				<context:include-filter type="assignable" expression="a.Dao"/>
			</context:component-scan>
		</beans>
		<context:annotation-config/>`)
	assert.Equal(t, []string{
		"org.springframework.context.support.PropertySourcesPlaceholderConfigurer#0: <property-placeholder>",
		`  locations: ["a", "b"]`, "  properties: ref r", `  fileEncoding: "GBK"`, `  order: "2"`,
		`  ignoreUnresolvablePlaceholders: "true"`, `  nullValue: ""`,
		config + "PropertyPlaceholderConfigurer#0: <property-placeholder>",
		`  systemPropertiesModeName: "SYSTEM_PROPERTIES_MODE_NEVER"`, `  valueSeparator: "?"`, `  trimValues: "true"`,
		config + "PropertyOverrideConfigurer#0: <property-override>", `  ignoreResourceNotFound: "false"`, `  ignoreInvalidKeys: "true"`,
		"beanrun.ComponentScanner#0: <component-scan>", `  basePackages: ["a.b", "c", "d"]`, `  useDefaultFilters: "false"`,
		`  includeFilters: ["assignable:a.Dao"]`, `  excludeFilters: ["regex:.*Test"]`, `  lazy: "true"`,
		"beanrun.annotationProcessor: <component-scan>",
	}, o.rows())
	assert.Empty(t, o.warnings)
	assert.Len(t, readClean(t, `<context:component-scan base-package="a" annotation-config="false"/>`).DefinitionNames(), 1)
}

func TestGo(t *testing.T) {
	o := readClean(t, `<go:import package="example.com/driver"/>
		<beans profile="other"><go:import package="example.com/other"/></beans>
		<go:func name="net/http.NotFound"/>
		<bean id="a" class="A" go:run-method="Serve" go:stop-method="Stop" go:health-method="Ping" go:phase="-1">
			<go:call method="Handle"><value>/</value><go:method bean="b" name="List"/><go:func name="f.F"/></go:call>
			<go:call method="Seal"/>
		</bean>`)
	assert.Equal(t, []string{
		"net/http.NotFound: <func>", `  staticField: "net/http.NotFound"`,
		"a: A run-method=Serve stop-method=Stop health-method=Ping phase=-1",
		`  call Handle: ("/", method b.List, <func>(staticField: "f.F"))`, "  call Seal: ()",
	}, o.rows())
	assert.Equal(t, []xmlconfig.Package{{Path: "example.com/driver", Pos: at(1, 8)}}, o.reader.Packages())
}

func TestUnknownNamespaces(t *testing.T) {
	const body = `<beans xmlns:jms="http://www.springframework.org/schema/jms" xmlns:my="urn:my">
		<jms:advice id="advice"><jms:any thing="goes"/></jms:advice>
		<jms:annotation-driven/>
		<context:mbean-export/>
		<bean id="a" class="A" jms:on="1" my:note="x"><jms:proxy/><property name="p"><jms:manager/></property></bean>
	</beans>`
	strict := read(body)
	require.Len(t, strict.errors(), 6)
	assert.Equal(t, `app.xml:2:3: <jms:advice> belongs to the unknown namespace "http://www.springframework.org/schema/jms"
    to read it, register an xmlconfig.NamespaceHandler with WithNamespace`, strict.errors()[0])
	assert.Len(t, strict.warnings, 1, "Spring passes over my:note")

	lenient := readClean(t, body, xmlconfig.WithLenientNamespaces())
	assert.Len(t, lenient.warnings, 7)
	assert.Equal(t, []string{
		"advice: <advice>", "jms:annotation-driven#0: <annotation-driven>", "context:mbean-export#0: <mbean-export>", "a: A", "  p: <manager>()",
	}, lenient.rows())
}

// recorder uses every part of the handler's interface.
type recorder struct {
	xmlconfig.BaseHandler
	calls []string
}

func (r *recorder) ReadDefinition(e xmlconfig.Element) error {
	switch e.Name() {
	case "panic":
		panic("boom")
	case "fail":
		return errors.Join(fmt.Errorf("first: %w", io.EOF), errors.New("second"))
	}
	e.CheckAttributes("id")
	def := &beans.Definition{Class: "Pool"}
	for _, child := range e.Children() {
		def.Args = append(def.Args, beans.Arg{Value: child.Value()})
	}
	id, _ := e.Attribute("id")
	e.Register(id, def, "also")
	return nil
}

func (r *recorder) ReadValue(e xmlconfig.Element) (beans.Value, error) {
	if e.Name() == "nothing" {
		return nil, nil
	}
	return beans.Text{Value: e.Text() + fmt.Sprint(e.Attributes()), Pos: e.Position()}, nil
}

func (r *recorder) DecorateByAttribute(def *beans.Definition, _ xmlconfig.Element, a xmlconfig.Attribute) error {
	r.calls = append(r.calls, fmt.Sprint(a, len(def.Properties)))
	return nil
}

func TestAHandlerOfOnesOwn(t *testing.T) {
	handler := &recorder{}
	o := readClean(t, `<beans xmlns:my="urn:my">
		<my:pool><ref bean="a"/><my:text k="v" my:n="1">t</my:text></my:pool>
		<bean id="a" class="A" my:z="1" my:a="2"><property name="p" value="1"/></bean>
		<beans profile="other"><my:panic/></beans>
	</beans>`, xmlconfig.WithNamespace("urn:my", handler))
	assert.Equal(t, []string{"Pool#0: <pool> aliases=also", "  arg: ref a", `  arg: "t[{ k v} {urn:my n 1}]"`, "a: A", `  p: "1"`}, o.rows())
	assert.Equal(t, at(2, 3), o.Definition("Pool#0").Pos)
	assert.Equal(t, at(3, 44), property(t, o.Definition("a"), "p").Position())
	assert.Equal(t, []string{"{urn:my a 2} 1", "{urn:my z 1} 1"}, handler.calls)
}

func TestAHandlersFailuresGetTheirPlace(t *testing.T) {
	o := read(`<beans xmlns:my="urn:my">
<my:fail/>
<my:pool di="x"><property/></my:pool>
<bean id="a" class="A"><my:child/><property name="p"><my:nothing/></property></bean>
<my:panic/></beans>`, xmlconfig.WithNamespace("urn:my", &recorder{}))
	require.ErrorIs(t, o.err, io.EOF)
	require.ErrorIs(t, o.err, beans.ErrBadDefinition)
	require.NotErrorIs(t, o.err, beans.ErrBeanFailed)
	want := []string{
		"app.xml:2:1: first: EOF", "app.xml:2:1: second", `app.xml:3:1: unknown attribute "di"`, "app.xml:3:17: <property> is not a value",
		`app.xml:4:24: bean "a": <my:child> is not allowed in <bean>`, `app.xml:4:54: bean "a": the handler of <my:nothing> gave no value`,
		"app.xml:5:1: panic: boom",
	}
	require.Len(t, o.errors(), len(want))
	for i, got := range o.errors() {
		assert.Contains(t, got, want[i])
	}
}
