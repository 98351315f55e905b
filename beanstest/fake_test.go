package beanstest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
	appctx "github.com/beanrun/beanrun/context"
)

func TestAFakeIsFoundLikeTheBeanThatItReplaces(t *testing.T) {
	for name, definitions := range map[string]string{
		"singleton":     `<bean id="mailer" name="post" class="Part"/>`,
		"prototype":     `<bean id="mailer" name="post" class="Part" scope="prototype"/>`,
		"FactoryBean":   `<bean id="mailer" name="post" class="Maker"/>`,
		"unknown class": `<bean id="mailer" name="post" class="org.springframework.mail.Sender"/>`,
		"primary":       `<bean id="other" class="Part"/><bean id="mailer" name="post" class="Part" primary="true"/>`,
	} {
		t.Run(name, func(t *testing.T) {
			fake := new(outbox)
			app := new(world).load(t, `<bean id="shop" class="Shop" autowire="byType"/>`+definitions,
				beanstest.Fake("mailer", new(outbox)), beanstest.Fake("post", fake), beanstest.With(appctx.WithoutOverriding()))

			assert.Same(t, fake, get[Mailer](t, app, "mailer"))
			assert.Same(t, fake, get[Mailer](t, app, "post"))
			assert.Same(t, fake, get[*Shop](t, app, "shop").Mailer)
			byType, err := beans.GetByType[*outbox](app)
			require.NoError(t, err)
			assert.Same(t, fake, byType)
		})
	}
}

func TestAFakeGetsNothingOfTheOldDefinition(t *testing.T) {
	var w world
	fake := &part{world: &w, Label: "fake"}
	t.Run("test", func(t *testing.T) {
		app := w.load(t, `<context:property-placeholder/><context:property-override location="override.properties"/>
			<bean class="Labeller"/>
			<bean id="dependency" class="Part" lazy-init="true"/>
			<bean id="a" class="Part" p:label="${unset}" p:next-ref="dependency" depends-on="dependency"
				init-method="Fail" destroy-method="Fail" go:run-method="Run" go:health-method="Fail"/>`,
			beanstest.Fake("a", fake))
		assert.False(t, app.Running())
		assert.Empty(t, app.Health(t.Context()))
	})
	assert.Equal(t, &part{world: &w, Label: "fake"}, fake)
	assert.Empty(t, w.journal)
}

func TestChildrenKeepTheDefinitionOfAFakedParent(t *testing.T) {
	app := new(world).load(t, `<bean id="a" name="base" class="Part" p:label="inherited"/>
		<bean id="child" parent="base"><property name="next"><bean parent="a"/></property></bean>`,
		beanstest.Fake("a", new(outbox)))
	child := get[*part](t, app, "child")
	assert.Equal(t, "inherited", child.Label)
	assert.Equal(t, "inherited", child.Next.(*part).Label)
}

func TestABeanThatAPostProcessorDefinesCanBeFaked(t *testing.T) {
	var w world
	fake := new(outbox)
	app := w.load(t, `<bean id="scanner" class="Scanner"/>`, beanstest.Fake("scanned", fake))
	assert.Same(t, fake, get[Mailer](t, app, "scanned"))
	assert.Empty(t, w.journal)
	assert.Equal(t, []string{"scanner", "scanned"}, app.Factory().DefinitionNames())
}

func TestAPostProcessorCanBeFaked(t *testing.T) {
	app := new(world).load(t, `<bean id="scanner" class="Scanner"/>`, beanstest.Fake("scanner", new(outbox)))
	assert.False(t, app.ContainsBean("scanned"))
}

func TestAFakeHidesABeanOfTheParentContext(t *testing.T) {
	parent, fake := new(world).load(t, `<bean id="mailer" class="Part"/>`), new(outbox)
	app := new(world).load(t, `<bean id="shop" class="Shop" p:mailer-ref="mailer"/>`,
		beanstest.With(appctx.WithParent(parent)), beanstest.Fake("mailer", fake))
	assert.Same(t, fake, get[*Shop](t, app, "shop").Mailer)
	assert.IsType(t, new(part), get[Mailer](t, parent, "mailer"))
}
