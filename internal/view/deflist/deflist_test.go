package deflist_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/view/deflist"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func registry(t *testing.T, body string) deflist.Registry {
	factory := support.NewFactory(nil)
	classpath := fstest.MapFS{"a.xml": {Data: []byte("<beans>" + body + "</beans>")}}
	require.NoError(t, xmlconfig.NewReader(factory, xmlconfig.WithClasspath(classpath)).Read("a.xml"))
	return factory
}

func TestJSON(t *testing.T) {
	var out strings.Builder
	require.NoError(t, deflist.JSON(&out, registry(t, `
<bean id="a" name="z" class="A" autowire="byName" init-method="" p:password="as it stands">
  <constructor-arg index="0" type="T" value=""/>
  <constructor-arg><list merge="true"><null/><idref bean="i"/><ref parent="r"/><set/><array/><props/></list></constructor-arg>
  <property name="m"><map><entry key-ref="k"><util:constant static-field="x.Y"/></entry></map></property>
</bean><alias name="z" alias="b"/>`)))
	assert.JSONEq(t, `{"beans": [{
		"name": "a", "aliases": ["b", "z"], "class": "A", "autowire": "byName", "position": "a.xml:2:1",
		"args": [
			{"index": 0, "type": "T", "value": {"text": ""}},
			{"value": {"merge": true, "list": [{"null": true}, {"idref": "i"}, {"parentRef": "r"}, {"set": []}, {"array": []}, {"props": {}}]}}],
		"properties": [
			{"name": "m", "value": {"map": [{"key": {"ref": "k"}, "value": {"element": "constant", "bean": {
				"element": "constant", "class": "org.springframework.beans.factory.config.FieldRetrievingFactoryBean",
				"properties": [{"name": "staticField", "value": {"text": "x.Y"}}], "position": "a.xml:5:46"}}}]}},
			{"name": "password", "value": {"text": "as it stands"}}]}]}`, out.String())
}

func TestNoBeansIsAnEmptyList(t *testing.T) {
	var out strings.Builder
	require.NoError(t, deflist.JSON(&out, registry(t, "")))
	assert.JSONEq(t, `{"beans": []}`, out.String())
}

func TestTable(t *testing.T) {
	var out strings.Builder
	require.NoError(t, deflist.Table(&out, registry(t, `
<bean id="shop" name="store" class="a.Shop" lazy-init="true" c:_0="10" p:dao-ref="dao"><lookup-method name="cart"/></bean>
<bean id="dao" class="a.Dao"/>`)))
	assert.Equal(t, `NAME     POSITION   DEFINITION
shop     a.xml:2:1  a.Shop aliases=store lazy
  arg 0             "10"
  dao               ref dao
  cart              lookup
dao      a.xml:3:1  a.Dao
`, out.String())
}

func TestTextCannotSteerATerminal(t *testing.T) {
	beans := registry(t, `<bean id="a&#x9b;&#10;&#9;" class="A&#x9b;" p:x="&#x9b;&#x202e;"/>`)
	var out strings.Builder
	require.NoError(t, deflist.Table(&out, beans))
	assert.Equal(t, 3, strings.Count(out.String(), "\n"))
	require.NoError(t, deflist.JSON(&out, beans))
	assert.False(t, strings.ContainsAny(out.String(), "\u009b\u202e"))
	assert.Contains(t, out.String(), `"text": "\u009b\u202e"`)
}
