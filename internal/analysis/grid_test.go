package analysis_test

import (
	"fmt"
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

const gridFile = `<beans xmlns:util="http://www.springframework.org/schema/util" xmlns:go="urn:beanrun:go">
	<bean id="disk" class="fixture.Disk"/>
	<bean id="shop" class="fixture.Shop"/>
	<bean id="number" class="java.lang.Integer"><constructor-arg value="7"/></bean>
	<util:list id="disks"><ref bean="disk"/></util:list>
	<util:map id="table"><entry key="tea" value="1.5"/></util:map>
	<bean id="subject" %s</bean>
</beans>`

// For each kind of value in each kind of place, the check and the factory must say the same.
func TestEveryValueInEveryPlace(t *testing.T) {
	values := []string{
		`<value>1</value>`, `<value>300</value>`, `<value>x</value>`, `<value/>`, `<value>1,2</value>`, `<value>a=1</value>`, `<value>2s</value>`,
		`<value type="long">1</value>`, `<value type="int">x</value>`, `<value type="java.lang.String">1</value>`, `<value type="no.Such">1</value>`,
		`<value>#{1}</value>`, `<value>#{true}</value>`, `<value>#{null}</value>`, `<value>#{'1'}</value>`, `<value>#{ {1, 2} }</value>`, `<value>#{1 / 0}</value>`,
		`<null/>`, `<idref bean="disk"/>`, `<ref bean="disk"/>`, `<ref bean="shop"/>`, `<ref bean="number"/>`, `<ref bean="disks"/>`, `<ref bean="table"/>`,
		`<ref bean="&amp;disks"/>`, `<ref bean="#{'disk'}"/>`, `<bean class="fixture.Memory"/>`, `<bean parent="shop"/>`,
		`<list/>`, `<list><value>1</value></list>`, `<set><ref bean="disk"/><null/></set>`, `<list value-type="int"><value>1</value></list>`,
		`<map><entry key="a" value="1"/></map>`, `<map><entry key="a" value-ref="disk"/></map>`, `<props><prop key="a">x</prop></props>`,
		`<go:method bean="disk" name="Load"/>`, `<go:method bean="shop" name="Start"/>`, `<util:constant static-field="fixture.Shop.Limit"/>`,
	}
	places := []string{
		`class="fixture.Clerk" autowire="constructor"><constructor-arg index="0">%s</constructor-arg>`,
		`class="fixture.Till"><constructor-arg value="1"/><constructor-arg>%s</constructor-arg><constructor-arg value="2"/>`,
		`class="fixture.Disk" factory-method="Open"><constructor-arg>%s</constructor-arg>`,
		`class="fixture.Shop"><go:call method="Add">%s</go:call>`,
	}
	for _, property := range []string{"store", "stores", "disk", "size", "sizes", "prices", "timeout", "describe"} {
		places = append(places, `class="fixture.Shop"><property name="`+property+`">%s</property>`)
	}
	types := fixtureTypes()
	for _, place := range places {
		for _, value := range values {
			subject := fmt.Sprintf(place, value)
			files := fstest.MapFS{"grid.xml": {Data: fmt.Appendf(nil, gridFile, subject)}}
			findings := analysis.Run(t.Context(), analysis.Source{Files: []string{"grid.xml"}, Classpath: []fs.FS{files}, Classes: builtin.Stack(types)}.Read()).Findings

			factory := support.NewFactory(types)
			require.NoError(t, xmlconfig.NewReader(factory, xmlconfig.WithClasspath(files)).Read("grid.xml"))
			if _, err := factory.GetBean("subject"); err == nil {
				assert.Empty(t, lines(t, findings), subject)
			} else if assert.NotEmpty(t, findings, "%s: %v", subject, err) {
				assert.ErrorIs(t, findings[0].Problem, locate.Kind(err), subject)
			}
			require.NoError(t, factory.Close())
		}
	}
}
