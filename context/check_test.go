package appctx_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

type Mailer struct {
	Port   int
	Backup *Mailer
}

func ExampleCheck() {
	files := fstest.MapFS{"app.xml": {Data: []byte(`<beans>
<bean id="mailer" class="Mailer" lazy-init="true">
  <property name="prot" value="25"/>
</bean>
<bean id="spare" class="Mailer" scope="tenant"/>
</beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Mailer](types, beans.Named("Mailer"))

	warnings, err := appctx.Check(types, "app.xml", appctx.WithClasspath(files))
	fmt.Println(err)
	fmt.Println("warning:", warnings[0].Message)
	// Output:
	// app.xml:3:3: bean "mailer": *appctx_test.Mailer has no property "prot"
	//     did you mean "port"?
	// warning: unknown scope "tenant"
}

func TestCheckRunsNoneOfTheUsersCode(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[Mailer](types, beans.Named("Mailer"), beans.Constructor(func() *Mailer { t.Error("constructor"); return nil }))
	beans.RegisterConverter(types, func(string) (int, error) { t.Error("converter"); return 0, nil })
	beans.RegisterFunc(types, "Mailer.Port", func() int { t.Error("function"); return 0 })
	files := fstest.MapFS{"app.xml": {Data: []byte(`<beans xmlns:context="http://www.springframework.org/schema/context">
		<context:property-placeholder order="1"/>
		<bean id="a" class="Mailer"><property name="port" value="${port:smtp}"/></bean>
		<bean id="b" class="Mailer"><property name="port" value="#{T(Mailer).Port()}"/></bean>
	</beans>`)}}
	warnings, err := appctx.Check(types, "app.xml", appctx.WithClasspath(files))
	require.NoError(t, err)
	assert.Empty(t, warnings)
}

func TestCheckFollowsTheOptions(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[Mailer](types, beans.Named("Mailer"))
	classpath := appctx.WithClasspath(fstest.MapFS{
		"parent.xml": {Data: []byte(`<beans><bean id="main" class="Mailer"/></beans>`)},
		"child.xml":  {Data: []byte(`<beans><bean id="a" parent="main"><property name="backup" ref="main"/></bean></beans>`)},
		"cycle.xml":  {Data: []byte(`<beans><bean id="a" class="Mailer"><property name="backup" ref="a"/></bean></beans>`)},
	})
	parent, err := appctx.Load(t.Context(), types, "parent.xml", classpath)
	require.NoError(t, err)

	_, err = appctx.Check(types, "child.xml", classpath)
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	_, err = appctx.Check(types, "child.xml", classpath, appctx.WithParent(parent))
	require.NoError(t, err)
	_, err = appctx.Check(types, "cycle.xml", classpath)
	require.NoError(t, err)
	_, err = appctx.Check(types, "cycle.xml", classpath, appctx.WithoutCycles())
	require.ErrorIs(t, err, beans.ErrInCreation)
	_, err = appctx.Check(nil, "absent.xml", classpath)
	require.ErrorIs(t, err, beans.ErrNoSuchResource)
	require.NoError(t, parent.Close())
}
