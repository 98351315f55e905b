package beanstest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
)

func TestOnlyBuildsWhatTheRootNeeds(t *testing.T) {
	const unrelated = `<bean id="plain" class="Part"/><bean id="worker" class="Worker"/><bean id="listener" class="Listener"/>
		<bean id="maker" class="Maker"/><bean id="runner" class="Part" go:run-method="Run"/><bean class="Scanner"/>
		<bean id="checked" class="Part" go:health-method="Fail"/>`
	const needed = `<bean id="needed" class="Worker"/>`
	both := []string{"init needed", "init root", "start needed"}
	for name, test := range map[string]struct {
		root string
		want []string
	}{
		"nothing":         {`<bean id="root" class="Part" lazy-init="true"/>`, []string{"init root"}},
		"a name alone":    {`<bean id="root" class="Part"><property name="label"><idref bean="needed"/></property></bean>`, []string{"init root"}},
		"a parent":        {`<bean id="root" parent="needed"/>`, []string{"init root", "start root"}},
		"a reference":     {`<bean id="root" class="Part" p:next-ref="needed"/>`, both},
		"depends-on":      {`<bean id="root" class="Part" depends-on="needed"/>`, both},
		"a placeholder":   {`<context:property-placeholder/><bean id="root" class="Part" p:next-ref="${next:needed}"/>`, both},
		"an expression":   {`<bean id="root" class="Part" p:next="#{needed}"/>`, both},
		"autowiring":      {`<alias name="needed" alias="next"/><bean id="root" class="Part" autowire="byName"/>`, both},
		"a later request": {`<bean id="root" class="Part" p:later-ref="needed"/>`, []string{"init root", "init needed", "start needed"}},
	} {
		t.Run(name, func(t *testing.T) {
			var w world
			w.load(t, unrelated+test.root+needed, beanstest.Only("root"))
			assert.Equal(t, test.want, w.journal)
		})
	}
}

func TestOnlyKeepsPostProcessorsAndLeavesTheRestLazy(t *testing.T) {
	app := new(world).load(t, `<context:property-placeholder/><bean class="Labeller"/>
		<bean id="root" name="alias" class="Part" p:label="${label:root}"/>
		<bean id="other" class="Part" p:label="other"/>
		<bean id="worker" class="Worker"/>`, beanstest.Only("alias"))
	assert.Equal(t, "root!", get[*part](t, app, "root").Label)
	assert.Equal(t, "other!", get[*part](t, app, "other").Label)
	_, err := app.GetBean("worker")
	assert.ErrorIs(t, err, beans.ErrNoSuchBean)
}

func TestOnlyStopsAtAFake(t *testing.T) {
	var w world
	w.load(t, `<bean id="root" class="Part" p:mailer-ref="mailer"/>
		<bean id="mailer" class="Part" p:next-ref="queue"/><bean id="queue" class="Worker"/>`,
		beanstest.Only("root"), beanstest.Fake("mailer", new(outbox)))
	assert.Equal(t, []string{"init root"}, w.journal)
}
