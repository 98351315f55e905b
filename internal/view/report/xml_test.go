package report

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
)

func TestDefinitionsReadBackAsWritten(t *testing.T) {
	const xml = `<bean id="a" class="Part" scope="prototype"
    init-method="Open" destroy-method=""
    go:run-method="Serve" go:phase="0">
  <description>One &amp; two</description>
  <constructor-arg index="0" value=""/>
  <property name="items">
    <set>
      <value type="int">1</value>
      <ref parent="b"/>
      <idref bean="b"/>
      <null/>
      <bean class="Part" scope="prototype"/>
      <go:method bean="b" name="Get"/>
    </set>
  </property>
  <property name="routes">
    <map merge="true">
      <entry key="&lt;k&gt;" value-ref="b"/>
    </map>
  </property>
  <property name="settings">
    <props>
      <prop key="k">v</prop>
    </props>
  </property>
  <go:call method="Add">
    <ref bean="b"/>
  </go:call>
  <lookup-method name="Get" bean="b"/>
  <replaced-method name="Do" replacer="b"/>
  <qualifier type="Q" value="main"/>
  <meta key="k" value="v"/>
</bean>`
	_, data := boot(t, xml)
	assert.Equal(t, xml, data.Beans[0].XML)
}

func TestSecretsAreMasked(t *testing.T) {
	lazy := func(content string) string {
		return `<bean id="a" class="Login" lazy-init="true">` + content + `</bean>`
	}
	for name, body := range map[string]string{
		"property":            lazy(`<property name="apiKey" value="hunter2"/>`),
		"named argument":      lazy(`<constructor-arg name="token" value="hunter2"/>`),
		"parameter":           lazy(`<constructor-arg value="ann"/><constructor-arg value="hunter2"/>`),
		"list":                lazy(`<property name="tokens"><list><value>hunter2</value></list></property>`),
		"key":                 lazy(`<property name="tokens"><map><entry key="hunter2" value="ann"/></map></property>`),
		"entry":               lazy(`<property name="p"><props><prop key="db.password">hunter2</prop></props></property>`),
		"inner bean":          lazy(`<property name="secret"><bean class="java.lang.String"><constructor-arg value="hunter2"/></bean></property>`),
		"URL":                 lazy(`<property name="url" value="db://ann:hunter2@host"/>`),
		"text of properties":  lazy(`<property name="p"><value>user = ann` + "\n" + `password : hunter2</value></property>`),
		"placeholder default": lazy(`<property name="p" value="${db.password:hunter2}"/>`),
		"call":                lazy(`<go:call method="Set"><value>X-Api-Key</value><value>hunter2</value></go:call>`),
		"call of a function":  lazy(`<go:call func="auth.SignIn"><value>hunter2</value></go:call>`),
		"meta":                lazy(`<meta key="credential" value="hunter2"/>`),
		"bean":                `<bean id="dbPassword" class="java.lang.String"><constructor-arg value="hunter2"/></bean>`,
		"another's error":     lazy(`<property name="secret" value="hunter2"/>`) + `<bean class="Part" p:fail="#{'bad hunter' + 2}"/>`,
	} {
		t.Run(name, func(t *testing.T) {
			page, data := boot(t, body)
			assert.Contains(t, data.Beans[0].XML, "******")
			assert.NotContains(t, page, "hunter2")
		})
	}
}

func TestSecretFromAPlaceholderIsMasked(t *testing.T) {
	def := &beans.Definition{Properties: []beans.Property{{Name: "p", Value: beans.Text{Value: "hunter2", Secret: true}}}}
	assert.Equal(t, "<bean>\n  <property name=\"p\" value=\"******\"/>\n</bean>", new(censor).bean("", def, false).String())
}
