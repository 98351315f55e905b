package builtin_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// read returns a factory that has built nothing. Building a Trap fails the test.
func read(t *testing.T, body, properties string) *support.Factory {
	t.Helper()
	type trap struct{ box }
	types, classpath := testTypes(), files(body, properties)
	beans.Register[trap](types, beans.Named("Trap"), beans.Constructor(func() *trap {
		t.Error("the user's code ran")
		return new(trap)
	}))
	factory := support.NewFactory(types, support.WithClasspath(classpath))
	require.NoError(t, xmlconfig.NewReader(factory, xmlconfig.WithClasspath(classpath)).Read("app.xml"))
	return factory
}

func TestConfigure(t *testing.T) {
	const user = `<bean id="trap" class="Trap"/><bean id="b" class="Box" p:text="${a}"/>`
	for _, c := range []struct {
		configurers, want string
		complete          bool
		errs              []error
	}{
		{placeholders, "file", true, nil},
		{placeholders + `<bean class="${x}"/><bean class="${y}"/>`, "file", true, []error{beans.ErrPlaceholder, beans.ErrPlaceholder}},
		{placeholders + `<util:properties id="p"><prop key="a">first</prop></util:properties><context:property-placeholder properties-ref="p" order="1"/>`, "first", true, nil},
		{`<bean id="base" class="@.PropertyPlaceholderConfigurer" abstract="true"/><bean parent="base" p:properties="a=child"/>`, "child", true, nil},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:location="#{systemProperties['no.such'] ?: 'app.properties'}"/>`, "file", true, nil},
		{`<bean class="@.PropertyOverrideConfigurer" p:properties="b.text=over&#10;c.text=1"/>`, "over", true, []error{beans.ErrNoSuchBean}},
		{`<context:property-placeholder location="none.properties,app.properties"/><bean class="${x}"/>`, "file", false, []error{beans.ErrNoSuchResource}},
		{`<bean id="properties" class="Trap"/><bean class="@.PropertyPlaceholderConfigurer" autowire="byName" p:location="app.properties"/>`, "file", true, nil},
		{`<context:property-placeholder properties-ref="trap"/>`, "${a}", false, nil},
		{`<bean class="@.PropertyPlaceholderConfigurer" p:location="#{trap.text}"/>`, "${a}", false, nil},
		{`<bean class="@.PropertyPlaceholderConfigurer" depends-on="trap"/>`, "${a}", false, nil},
		{`<bean class="@.PropertyPlaceholderConfigurer"><property name="locations"><list><bean class="Trap"/></list></property></bean>`, "${a}", false, nil},
	} {
		factory := read(t, c.configurers+user, "a=file")
		var kinds []error
		sandbox := builtin.NewSandbox(definition.Copy(factory), factory.Environment(), factory.Classpath())
		complete := sandbox.Configure(t.Context(), func(failure *beans.Error) {
			assert.NotZero(t, failure.Pos)
			kinds = append(kinds, failure.Kind)
		})
		assert.Equal(t, c.errs, kinds, c.configurers)
		assert.Equal(t, c.complete, complete, c.configurers)
		assert.Equal(t, c.want, factory.Definition("b").Properties[0].Value.(beans.Text).Value, c.configurers)
	}
}

func TestNeeds(t *testing.T) {
	member := func(owner, name string) builtin.Linkage {
		return builtin.Linkage{Members: []builtin.Member{{Owner: owner, Name: name}}}
	}
	for body, want := range map[string]builtin.Linkage{
		`<bean id="x" class="Box" p:targetBeanName="b"/>`:                                                                                  {},
		`<util:constant id="x" static-field="log/slog.LevelDebug"/>`:                                                                       member("log/slog", "LevelDebug"),
		`<util:constant id="x" static-field="${a.b}"/>`:                                                                                    {},
		`<bean id="os.Stdout" class="@.FieldRetrievingFactoryBean"/>`:                                                                      member("os", "Stdout"),
		`<bean id="x" class="@.MethodInvokingBean" p:targetClass="os" p:targetMethod="Getenv"/>`:                                           member("os", "Getenv"),
		`<bean id="x" class="@.MethodInvokingFactoryBean" p:staticMethod="os.Getenv"/>`:                                                    member("os", "Getenv"),
		`<bean id="x" class="@.MethodInvokingBean" p:targetObject-ref="b" p:targetMethod="sum"/>`:                                          {},
		`<util:property-path id="x" path="b.any.size"/>`:                                                                                   {Beans: []string{"b"}},
		`<util:list id="x" list-class="[]*net/url.Userinfo"/>`:                                                                             {Classes: []string{"net/url.Userinfo"}},
		`<util:list id="x" list-class="java.util.Stack"/>`:                                                                                 {},
		`<bean id="x" class="Box"><property name="any"><bean id="b.size" class="@.PropertyPathFactoryBean"/></property></bean>`:            {Beans: []string{"b"}},
		`<bean id="x" class="@.CustomScopeConfigurer"><property name="scopes"><map><entry key="s" value="a.Job"/></map></property></bean>`: {Classes: []string{"a.Job"}},
	} {
		factory := read(t, body, "")
		name := factory.DefinitionNames()[0]
		assert.Equal(t, want, builtin.NamedNeeds(name, factory.Definition(name)), body)
	}
}

func TestUnconfigured(t *testing.T) {
	const uses = `<bean id="b" class="Box" p:text="${a}" p:any="${b}"/>`
	warnings := builtin.Unconfigured(read(t, uses, ""))
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0].Error(), `app.xml:2:1: bean "b": property "any": `)
	assert.Contains(t, warnings[0].Error(), "add <context:property-placeholder/>")

	for _, body := range []string{
		uses + placeholders,
		uses + `<bean class="com.example.VaultPlaceholderConfigurer"/>`,
		`<bean class="Box" p:text="${ and \${a}"/>`,
		`<util:properties id="p" location="${stage}.properties"/>`,
	} {
		assert.Empty(t, builtin.Unconfigured(read(t, body, "")), body)
	}
}
