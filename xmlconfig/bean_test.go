package xmlconfig_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func TestEveryPartOfABean(t *testing.T) {
	o := readClean(t, `
<bean id="a" class=" x.A " parent="p" scope="batch" abstract="true" lazy-init="true" autowire="byType" primary="true"
      autowire-candidate="false" depends-on="b, c;d" dependency-check="objects" init-method="open" destroy-method=""
      factory-bean="f" factory-method="make">
  <description> The first. </description>
  <meta key="owner" value="ops"/>
  <constructor-arg index="1" type="int" name="size" value="3"/>
  <property name="dao"><meta key="k" value="v"/><ref local="b"/></property>
  <qualifier value="main"><attribute key="k" value="v"/></qualifier>
  <lookup-method name="next" bean="b"/>
  <replaced-method name="greet" replacer="r"><arg-type match="String"/><arg-type>int</arg-type></replaced-method>
</bean>`)
	assert.Equal(t, &beans.Definition{
		Class: "x.A", Parent: "p", Scope: "batch", FactoryBean: "f", FactoryMethod: "make", Pos: at(2, 1),
		Abstract: true, Lazy: true, Primary: true, NotAutowireCandidate: true,
		Autowire: beans.AutowireByType, DependencyCheck: beans.CheckObjects, DependsOn: []string{"b", "c", "d"},
		Init: beans.Callback{Name: "open"}, Destroy: beans.Callback{None: true},
		Description: "The first.", Meta: map[string]string{"owner": "ops"},
		Args:       []beans.Arg{{Value: beans.Text{Value: "3", Pos: at(7, 3)}, Name: "size", Type: "int", Index: 1, Indexed: true, Pos: at(7, 3)}},
		Properties: []beans.Property{{Name: "dao", Value: beans.Ref{Name: "b", Pos: at(8, 49)}, Pos: at(8, 3)}},
		Qualifiers: []beans.Qualifier{{
			Type: "org.springframework.beans.factory.annotation.Qualifier", Value: "main", Attributes: map[string]string{"k": "v"},
		}},
		Lookups:      []beans.LookupMethod{{Name: "next", Bean: "b", Pos: at(10, 3)}},
		Replacements: []beans.ReplacedMethod{{Name: "greet", Replacer: "r", ArgTypes: []string{"String", "int"}, Pos: at(11, 3)}},
	}, o.Definition("a"))
}

func TestNames(t *testing.T) {
	o := readClean(t, `
		<bean id="main" name="one,two; three" class="A"/>
		<bean name="lead, follower" class="A"/>
		<alias name="one" alias="uno"/>
		<bean id="A#1" class="B"/>
		<bean class="A"/><bean class="A"/>
		<bean id="B" class="B"/><bean class="B"/>
		<bean parent="main"/><bean factory-bean="main" factory-method="m"/>`)
	assert.Equal(t, []string{
		"main: A aliases=one,three,two,uno", "lead: A aliases=follower", "A#1: B", "A#0: A aliases=A", "A#2: A", "B: B", "B#0: B",
		"main$child#0: parent=main", "main$created#0: factory-bean=main factory-method=m",
	}, o.rows())
	assert.Empty(t, o.warnings)
}

func TestANameMayRecurInAnotherBlock(t *testing.T) {
	o := readClean(t, "<bean id='a' class='A'/><bean id='b' class='B'/>\n<beans><bean id='a' class='C'/></beans>\n<alias name='a' alias='b'/>")
	assert.Equal(t, "C", o.Definition("a").Class)
	assert.Equal(t, []string{
		`app.xml:2:8: bean "a": overrides the definition at app.xml:1:8`,
		`app.xml:3:1: the alias "b" for "a" hides the bean of that name at app.xml:1:32`,
	}, o.warnings)
}

func TestDefaults(t *testing.T) {
	o := readFiles(files{"other.xml": inBeans(`<bean id="imported" class="A"/>`), "app.xml": `
		<beans default-lazy-init="true" default-autowire="byName" default-init-method="init" default-destroy-method="close"
		       default-autowire-candidates="*Dao,a*b*c" default-merge="true" default-dependency-check="all">
			<import resource="other.xml"/>
			<beans default-lazy-init="false" default-autowire="default" default-init-method="" default-dependency-check="none">
				<bean id="a-b-c" class="A"><property name="p"><list/></property></bean>
			</beans>
			<bean id="userDao" class="A" lazy-init="default"/>
			<bean id="acb" class="A" lazy-init="false" autowire="no" init-method="go" destroy-method="" dependency-check="none">
				<property name="p"><map merge="false"/></property>
			</bean>
			<util:list id="list"/>
		</beans>`})
	require.NoError(t, o.err)
	assert.Equal(t, []string{
		"imported: A",
		"a-b-c: A autowire=byName destroy-method=close", "  p: merge []",
		"userDao: A autowire=byName dependency-check=all init-method=init destroy-method=close lazy",
		"acb: A init-method=go autowire-candidate=false", "  p: {}",
		"list: <list> lazy", "  sourceList: merge []",
	}, o.rows())
	assert.True(t, o.Definition("userDao").Init.Optional)
	assert.False(t, o.Definition("acb").Init.Optional)
}

func TestValues(t *testing.T) {
	const repeats = `<ref bean="r"/><value>a</value><ref bean="r"/><value>a</value><value type="T">a</value><bean class="B"/><bean class="B"/>`
	for _, c := range [][2]string{
		{`<value> a </value>`, `" a "`},
		{`<value/>`, `""`},
		{`<null/>`, `null`},
		{`<ref parent="r"/>`, `parent ref r`},
		{`<idref local="r"/>`, `idref r`},
		{`<bean class="B" p:x="1"/>`, `B scope=prototype(x: "1")`},
		{`<bean class="B" singleton="true"/>`, `B scope=singleton()`},
		{`<array><description/><value>1</value></array>`, `array ["1"]`},
		{
			`<list value-type="T"><value>1</value><value type="U">2</value><list><value>3</value></list></list>`,
			`["1" as T, "2" as U, ["3"]]`,
		},
		{`<set>` + repeats + `</set>`, `set [ref r, "a", "a" as T, B scope=prototype(), B scope=prototype()]`},
		{
			`<map key-type="K" value-type="V"><entry key="a" value="1"/><entry key-ref="r" value="2" value-type="W"/>
			 <entry value-ref="r"><key><value>b</value></key></entry><entry key="a"><value>3</value></entry></map>`,
			`{"a" as K: "3" as V, ref r: "2" as W, "b" as K: ref r}`,
		},
		{"<props><prop key=' a'>\n  1\n</prop><prop key='b'/></props>", `{" a": "1", "b": ""}`},
	} {
		o := readClean(t, `<bean id="a" class="A" singleton="false"><property name="p">`+c[0]+`</property></bean>`)
		assert.Equal(t, []string{"a: A scope=prototype", "  p: " + c[1]}, o.rows())
	}
}

func TestRepeatsThatSpringLetsPassAreWarnedOf(t *testing.T) {
	o := readClean(t, `<bean id="a" class="A" p:page-size="2">
		<constructor-arg name="n" value="1"/><constructor-arg value="x"/><constructor-arg name="n" value="2"/>
		<property name="pageSize" value="1"/>
		<property name="m"><props><prop key="k">1</prop><prop key="k">2</prop></props></property>
	</bean>`)
	assert.Equal(t, []string{"a: A", `  arg: "x"`, `  arg n: "2"`, `  pageSize: "2"`, `  m: {"k": "2"}`}, o.rows())
	assert.Len(t, o.warnings, 3)
}
