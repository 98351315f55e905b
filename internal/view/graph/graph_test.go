package graph_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/view/graph"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func read(t *testing.T, body string) *graph.Graph {
	t.Helper()
	text := `<beans xmlns:go="urn:beanrun:go" xmlns:util="http://www.springframework.org/schema/util">` + body + `</beans>`
	factory := support.NewFactory(nil)
	files := fstest.MapFS{"app.xml": {Data: []byte(text)}}
	require.NoError(t, xmlconfig.NewReader(factory, xmlconfig.WithClasspath(files)).Read("app.xml"))
	return graph.Build(factory)
}

// edges spells each edge as "from -> to: label", with "=>" for one of a cycle.
func edges(g *graph.Graph) []string {
	var all []string
	for _, e := range g.Edges {
		arrow, to := " -> ", g.Nodes[e.To]
		if e.Cycle {
			arrow = " => "
		}
		if to.Origin != graph.Defined && to.Origin != graph.Inner {
			to.Name += " [" + string(to.Origin) + "]"
		}
		all = append(all, g.Nodes[e.From].Name+arrow+to.Name+": "+e.Label())
	}
	return all
}

func TestEdges(t *testing.T) {
	const b = `<bean id="b" name="bee" class="B"/>`
	tests := map[string]struct {
		body string
		want []string
	}{
		"every kind": {b + `<bean id="a" factory-bean="b" factory-method="m" depends-on="b">
			<constructor-arg index="1" ref="b"/><property name="p" ref="b"/><property name="q"><idref bean="b"/></property>
			<property name="r" value="#{b.size + nobody}"/><go:call method="Add"><ref bean="b"/></go:call>
			<lookup-method name="Get" bean="b"/><replaced-method name="Do" replacer="b"/></bean>`,
			[]string{"a -> b: depends-on", "a -> b: factory-bean", "a -> b: constructor 1", "a -> b: property p", "a -> b: idref q",
				"a -> b: call Add", "a -> b: lookup-method", "a -> b: replaced-method", "a -> b: expression r"}},
		"aliases and factories, each once": {b + `<bean id="a" class="A"><property name="p">
			<list><ref bean="bee"/><ref bean="&amp;b"/><ref bean="bee"/></list></property></bean>`,
			[]string{"a -> b: property p (bee)", "a -> b: property p (&b)"}},
		"a helper class": {b + `<util:property-path id="a" path="b.size"/>`, []string{"a -> b: target"}},
		"a provider breaks a cycle": {`<bean id="a" class="A" depends-on="p"/>
			<bean id="p" class="org.springframework.beans.factory.config.ObjectFactoryCreatingFactoryBean"><property name="targetBeanName" value="a"/></bean>`,
			[]string{"a -> p: depends-on", "p -> a: provider"}},
		"beans that are not here": {`<alias name="gone" alias="old"/><bean id="a" class="A"><constructor-arg ref="old"/>
			<constructor-arg ref="${dao}"/><constructor-arg><ref parent="a"/></constructor-arg></bean>`,
			[]string{"a -> gone [missing]: constructor (old)", "a -> ${dao} [unresolved]: constructor",
				"a -> a (parent context) [external]: constructor"}},
		"a cycle through an inner bean": {`<bean id="a" class="A"><property name="p"><bean class="I"><property name="q" ref="a"/></bean></property></bean>`,
			[]string{"a => a/inner#1: inner p", "a/inner#1 => a: property q"}},
		"a cycle through what is inherited": {`<bean id="base" abstract="true"><property name="p" ref="a"/></bean><bean id="a" class="A" parent="base"/>`,
			[]string{"base -> a: property p", "a -> base: parent", "a => a: property p"}},
		"none if that is overridden": {`<bean id="base" abstract="true"><property name="p" ref="a"/></bean>
			<bean id="a" class="A" parent="base"><property name="p"><null/></property></bean>`,
			[]string{"base -> a: property p", "a -> base: parent"}},
		"none through a lookup": {`<bean id="a" class="A"><lookup-method name="Get" bean="a"/></bean>`, []string{"a -> a: lookup-method"}},
		"parents in a loop":     {`<bean id="a" parent="b"/><bean id="b" parent="a"/>`, []string{"a => b: parent", "b => a: parent"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { assert.Equal(t, test.want, edges(read(t, test.body))) })
	}
}

const chain = `
<bean id="a" class="T" depends-on="b,aside"/>
<bean id="b" class="T" depends-on="c"/>
<bean id="c" name="middle" class="T"><property name="p"><bean class="T"><property name="q" ref="d"/></bean></property></bean>
<bean id="d" class="T" depends-on="e"/>`

func TestFocus(t *testing.T) {
	near := []string{"b -> c: depends-on", "c -> c/inner#1: inner p", "c/inner#1 -> d: property q"}
	part, err := read(t, chain).Focus("&middle", 1)
	require.NoError(t, err)
	assert.Equal(t, near, edges(part))

	part, err = read(t, chain).Focus("c", 0)
	require.NoError(t, err)
	assert.ElementsMatch(t, append(near, "a -> b: depends-on", "d -> e [missing]: depends-on"), edges(part))

	_, err = read(t, chain).Focus("midle", 0)
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	assert.ErrorContains(t, err, `did you mean "middle"?`)
}

func TestWithoutInner(t *testing.T) {
	g := read(t, chain).WithoutInner()
	assert.Len(t, g.Nodes, 6)
	assert.Contains(t, edges(g), "c -> d: property q of an inner bean")
}

func TestAScanMayDefineWhatIsMissing(t *testing.T) {
	const user = `<bean id="a" class="A" p:store-ref="store"/>`
	plain, scanning := read(t, user), read(t, `<context:component-scan base-package="example.com/shop"/>`+user)
	plain.AllowForScans()
	assert.Equal(t, []string{"a -> store [missing]: property store"}, edges(plain))
	assert.Equal(t, edges(plain), edges(scanning), "after a boot the scan has run")

	scanning.AllowForScans()
	assert.Equal(t, []string{"a -> store [scanned]: property store"}, edges(scanning))
	assert.Equal(t, []string{"perhaps scanned"}, scanning.Nodes[scanning.Edges[0].To].Traits())
}
