package xmlconfig_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func bean(members string) string { return `<bean id="a" class="A">` + members + `</bean>` }

func value(element string) string { return bean(`<property name="p">` + element + `</property>`) }

func TestOneMistakeMakesOneError(t *testing.T) {
	for _, c := range [][2]string{
		{`<baen id="a" class="A"/>`, `did you mean "bean"?`},
		{`<bena/>`, `did you mean "bean"?`},
		{`<bena lazy-init="true"/>`, `did you mean "bean"?`},
		{`<improt/>`, `did you mean "import"?`},
		{`<alais/>`, `did you mean "alias"?`},
		{value(`<bena/>`), `did you mean "bean"?`},
		{bean(`<propery/>`), `did you mean "property"?`},
		{`<bean class="A" run-method="Run"/>`, `did you mean "go:run-method"?`},
		{`<bean class="A" go:run-method="Run" stop-method="Stop"/>`, `did you mean "go:stop-method"?`},
		{`<bean class="A" healthMethod="Ping"/>`, `did you mean "go:health-method"?`},
		{`<bean class="A" phase="1"/>`, `did you mean "go:phase"?`},
		{`<bean class="A" int-method="Open"/>`, `did you mean "init-method"?`},
		{`<widget/>`, `unknown element <widget>`},
		{`<property name="p" value="1"/>`, `<property> is not allowed in <beans>`},
		{`oops`, `stray text in <beans>`},
		{`<beans default-lazy="true"/>`, `unknown attribute "default-lazy" on <beans>`},
		{`<beans profile="a &amp; b | c"/>`, `need parentheses`},
		{`<bean klass="A"/>`, `did you mean "class"?`},
		{`<bean/>`, `a bean without a name needs`},
		{`<bean class="A" lazy-init="yes"/>`, `"lazy-init" cannot be "yes"`},
		{`<bean class="A" abstract="TRUE"/>`, `did you mean "true"?`},
		{`<bean class="A" autowire="byname"/>`, `did you mean "byName"?`},
		{`<bean class="A" autowire="autodetect"/>`, `is not supported`},
		{`<bean class="A" scope="x" singleton="true"/>`, `not both`},
		{`<bean class="A" beans:scope="x"/>`, `"beans:scope" is not allowed`},
		{`<bean class="A" q:x="1"/>`, `the prefix "q", which stands for no namespace`},
		{`<bean class="A" xmlns:q="https://www.springframework.org/schema/p" q:x="1"/>`, `did you mean "http://www.springframework.org/schema/p"?`},
		{bean("") + `<bean name="b,a" class="A"/>`, `the name "a" is already used`},
		{`<alias name="a"/>`, `<alias> needs the attribute "alias"`},
		{`<alias name="a" alias="b"/><alias name="b" alias="a"/>`, `app.xml:1:35: `},
		{`<import resource=" "/>`, `"resource" of <import> is empty`},
		{bean(`<propery name="p" value="1"/>`), `did you mean "property"?`},
		{bean(`<property name="p" vaule="1"/>`), `did you mean "value"?`},
		{bean(`<property name="p" value="1" p:x="1"/>`), `"p:x" is not allowed on <property>`},
		{bean(`<property value="1"/>`), `needs the attribute "name"`},
		{bean(`<property name="p"/>`), `property "p" has no value`},
		{bean(`<property name="p" ref=""/>`), `"ref" of <property> is empty`},
		{bean(`<property name="p" ref="b" value="1"/>`), `property "p" has more than one value`},
		{bean(`<property name="p" value="1"/><property name="p" value="2"/>`), `property "p" is given twice`},
		{bean(`<constructor-arg index="-1" value="1"/>`), `whole number from 0, not "-1"`},
		{bean(strings.Repeat(`<constructor-arg index="0" value="1"/>`, 2)), `index 0 is given twice`},
		{bean(`<meta key="k"/>`), `needs the attribute "value"`},
		{bean(`<lookup-method bean="b"/>`), `needs the attribute "name"`},
		{bean(`<replaced-method name="m"/>`), `needs the attribute "replacer"`},
		{value(`text`), `put the text inside <value>`},
		{value(`<null/><null/>`), `more than one value`},
		{value(`<vaule>1</vaule>`), `did you mean "value"?`},
		{value(`<entry key="k" value="v"/>`), `<entry> is not allowed in <property>`},
		{value(`<value><b/></value>`), `<b> is not allowed in <value>`},
		{value(`<ref/>`), `<ref> needs the attribute "bean"`},
		{value(`<bean/>`), `a bean without a name needs`},
		{value(`<list merge="1"/>`), `"merge" cannot be "1"`},
		{value(`<map><prop key="k"/></map>`), `<prop> is not allowed in <map>`},
		{value(`<map><entry value="v"/></map>`), `<entry> has no key`},
		{value(`<map><entry key="k" key-ref="r" value="v"/></map>`), `more than one key`},
		{value(`<map><entry value="v"><key/></entry></map>`), `<key> has no value`},
		{value(`<map><entry key="k" value-ref="r" value-type="T"/></map>`), `"value-type" only together with "value"`},
		{value(`<props><prop>v</prop></props>`), `needs the attribute "key"`},
		{`<bean class="A" p:x="1"><property name="x" value="2"/></bean>`, `property "x" is given twice`},
		{`<bean class="A" p:x-ref=" "/>`, `"x-ref" is empty`},
		{`<bean class="A" c:_x="1"/>`, `whole number from 0`},
		{`<bean class="A" c:_0="1" c:_0-ref="b"/>`, `index 0 is given twice`},
		{`<bean class="A" c:n="1"><constructor-arg name="n" value="2"/></bean>`, `the argument "n" is given twice`},
		{`<util:list/>`, `needs the attribute "id"`},
		{`<util:lsit id="l"/>`, `did you mean "list"?`},
		{`<util:map id="m" list-class="L"/>`, `unknown attribute "list-class"`},
		{`<util:property-path path="a"/>`, `bean.property`},
		{`<utl:list id="l"/>`, `did you mean "util"?`},
		{`<context:property-placeholder locatoin="a"/>`, `did you mean "location"?`},
		{`<context:property-placeholder order="first"/>`, `must be a whole number`},
		{`<context:property-override null-value="x"/>`, `unknown attribute "null-value"`},
		{`<context:annotation-config on="true"/>`, `it takes no attributes`},
		{`<context:component-scan/>`, `needs the attribute "base-package"`},
		{`<context:component-scan base-package="a" name-generator="G"/>`, `is not supported`},
		{`<context:component-scan base-package="a"><context:include-filter type="regexp" expression="x"/></context:component-scan>`, `did you mean "regex"?`},
		{value(`<context:annotation-config/>`), `is not allowed as a value`},
		{`<bean class="A" go:run-metod="Run"/>`, `did you mean "run-method"?`},
		{`<bean class="A" go:phase="late"/>`, `must be a whole number`},
		{`<go:import package="./..."/>`, `is not the import path`},
		{`<go:call method="M"/>`, `<go:call> is not allowed in <beans>`},
		{bean(`<go:call/>`), `needs the attribute "method"`},
		{value(`<go:method bean="b"/>`), `needs the attribute "name"`},
	} {
		o := read(c[0])
		if assert.Len(t, o.errors(), 1, c[0]) {
			assert.Contains(t, o.errors()[0], c[1], c[0])
			assert.ErrorIs(t, o.err, beans.ErrBadDefinition, c[0])
		}
	}
}

func TestAllErrorsComeAtOnceAndTheRestIsRegistered(t *testing.T) {
	o := read(`
<bean id="a" klass="A" p:x-ref="">
  <property name="good" value="a&b"/>
  <property name="bad"/>
  <constructor-arg/>
</bean>
<baen id="b" class="B"/>
<bean id="a" name="c" class="C"/>`)
	assert.Equal(t, `app.xml:2:1: bean "a": unknown attribute "klass" on <bean>
    did you mean "class"?
app.xml:2:1: bean "a": the attribute "x-ref" is empty
app.xml:3:33: malformed XML: a bare "&" is not allowed
    write it as "&amp;"
app.xml:4:3: bean "a": property "bad" has no value
    give it "value", "ref" or a value element
app.xml:5:3: bean "a": <constructor-arg> has no value
    give it "value", "ref" or a value element
app.xml:7:1: unknown element <baen>
    did you mean "bean"?
app.xml:8:1: bean "a": the name "a" is already used in this <beans> element, on line 2`, o.err.Error())
	assert.Equal(t, []string{"a: A aliases=c", "  arg: null", `  good: "a&b"`, "b: B"}, o.rows())
}

func TestFilesThatAreNoBeanFiles(t *testing.T) {
	for text, want := range map[string]string{
		`<project/>`: "not a bean file",
		`<beans xmlns="http://xmlns.jcp.org/xml/ns/javaee"/>`: "is in the namespace",
		`<beans><bean id="a" class="A"/><bean></beans>`:       "does not match",
	} {
		o := readFiles(files{"app.xml": text})
		require.ErrorContains(t, o.err, want)
		assert.Empty(t, o.DefinitionNames())
	}
}

func TestTheNumberOfErrorsIsLimited(t *testing.T) {
	o := read(strings.Repeat("<x/>", 50_000))
	assert.Len(t, o.errors(), 1001)
	assert.ErrorIs(t, o.err, beans.ErrLimit)
}
