package annotation_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

const scanHere = `<context:component-scan base-package="com.example.annotation_test"/>`

type Desk struct{ store Store }

type DiskStore struct{}

func (*DiskStore) Title() string { return "disk" }

func componentTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[Desk](types, beans.Component(beans.ComponentOptions{}), beans.Constructor(func(s Store) *Desk { return &Desk{s} }))
	beans.Register[Reader](types, beans.Component(beans.ComponentOptions{Name: "guest", Scope: "prototype"}))
	beans.Register[Shelf](types, beans.Component(beans.ComponentOptions{}), beans.Named("Shelf"))
	beans.Register[DiskStore](types, beans.Component(beans.ComponentOptions{Primary: true, Profile: "prod & !test"}))
	beans.Register[Journal](types, beans.Component(beans.ComponentOptions{Lazy: true}))
	beans.Register[Settings](types)
	return types
}

func TestAScanDefinesComponents(t *testing.T) {
	app, err := load(t, componentTypes(), scanHere+scanHere)
	require.NoError(t, err)
	shelf := get[*Shelf](t, app, "shelf")
	assert.Same(t, shelf, get[*Desk](t, app, "desk").store)
	assert.Same(t, shelf, get[*Reader](t, app, "guest").Store)
	assert.NotSame(t, get[*Reader](t, app, "guest"), get[*Reader](t, app, "guest"))
	assert.False(t, app.ContainsBean("diskStore"))
	assert.False(t, app.ContainsBean("settings"))
	assert.NotContains(t, app.Factory().SingletonNames(), "journal")
	assert.Contains(t, get[*Journal](t, app, "journal").Calls, "PostConstruct")
}

func TestAProfileChoosesThePrimaryComponent(t *testing.T) {
	app, err := load(t, componentTypes(), `<context:component-scan base-package="${base}"/>`,
		appctx.WithProfiles("prod"), appctx.WithProperties(map[string]string{"base": reflect.TypeFor[Desk]().PkgPath()}))
	require.NoError(t, err)
	assert.Equal(t, "disk", get[*Desk](t, app, "desk").store.Title())
}

func TestADefinitionOfTheFileBeatsAComponent(t *testing.T) {
	const shelf = `<bean id="shelf" class="Shelf" p:name="mine"/>`
	for _, elements := range []string{shelf + scanHere, scanHere + shelf, scanHere + `<bean id="x" name="shelf" class="Shelf" p:name="mine"/>`} {
		app, err := load(t, componentTypes(), elements, appctx.WithoutOverriding())
		require.NoError(t, err)
		assert.Equal(t, "mine", get[*Desk](t, app, "desk").store.Title())
	}
}

func TestAConfigurerSeesTheComponents(t *testing.T) {
	app, err := load(t, componentTypes(), `
		<bean class="org.springframework.beans.factory.config.PropertyOverrideConfigurer" p:properties="shelf.name=overridden"/>`+scanHere)
	require.NoError(t, err)
	assert.Equal(t, "overridden", get[*Shelf](t, app, "shelf").Name)
}

func TestFiltersAndLazinessOfTheElement(t *testing.T) {
	app, err := load(t, componentTypes(), `<beans default-lazy-init="true">
		<context:component-scan base-package="annotation_test" use-default-filters="false">
			<context:include-filter type="regex" expression=".*\.S[a-z]{1,9}"/>
			<context:exclude-filter type="assignable" expression="Shelf"/>
		</context:component-scan></beans>`)
	require.NoError(t, err)
	assert.False(t, app.ContainsBean("shelf"))
	assert.False(t, app.ContainsBean("desk"))
	assert.NotContains(t, app.Factory().SingletonNames(), "settings")
	assert.Equal(t, 80, get[*Settings](t, app, "settings").Port)
}

func TestTwoComponentsOfOneName(t *testing.T) {
	types := componentTypes()
	beans.Register[Settings](types, beans.Component(beans.ComponentOptions{Name: "desk"}))
	_, err := load(t, types, scanHere)
	require.ErrorIs(t, err, beans.ErrBadDefinition)
	assert.Regexp(t, `^app.xml:2:1: .*\.Desk and .*\.Settings are both named "desk"`, err.Error())
}

func TestEveryEmptyBasePackageIsReported(t *testing.T) {
	_, err := load(t, nil, `<context:component-scan base-package="com.acme.web, com.acme.dao"/>`)
	require.ErrorIs(t, err, beans.ErrNoSuchClass)
	assert.Regexp(t, `(?s)^app.xml:2:1: .*"com.acme.web" holds no registered type.*"com.acme.dao"`, err.Error())
}
