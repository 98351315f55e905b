package link

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

func gather(t *testing.T, source Source, body string) *Request {
	t.Helper()
	source.Files = []string{"app.xml"}
	source.Classpath = []fs.FS{fstest.MapFS{
		"app.xml":         {Data: []byte(`<beans xmlns:context="http://www.springframework.org/schema/context">` + body + `</beans>`)},
		"dev.properties":  {Data: []byte("store=a.Memory")},
		"prod.properties": {Data: []byte("store=a.Disk")},
	}}
	r, err := Gather(t.Context(), source)
	require.NoError(t, err)

	configured := func(in analysis.Input) { source.Configured = in }
	Types{Classes: new(catalog.Catalog)}.Analyse(t.Context(), analysis.Source{
		Files: source.Files, Classpath: source.Classpath, Environment: source.Environment, Configured: configured,
	})
	require.NotNil(t, source.Configured.Sandbox)
	shared, err := Gather(t.Context(), source)
	require.NoError(t, err)
	assert.Equal(t, r.uses, shared.uses, "from the definitions of an analysis")
	return r
}

func urgencies(r *Request) map[string]urgency {
	found := map[string]urgency{}
	for w, u := range r.uses {
		found[strings.TrimSpace(w.Name+" "+w.Member)] = u.urgency
	}
	return found
}

func TestGatherTellsWhatABootWillNeed(t *testing.T) {
	r := gather(t, Source{}, `
		<bean id="eager" class="a.Eager" depends-on="needed">
			<constructor-arg type="a.Parameter" value="#{T(math).Pi}"/>
			<property name="p"><list><bean parent="template" factory-method="Open"/><value type="a.Value[]">1</value></list></property>
		</bean>
		<bean id="needed" class="a.Needed" lazy-init="true"/>
		<bean id="lazy" class="a.Lazy" lazy-init="true"/>
		<bean id="fresh" class="a.Fresh" scope="prototype" factory-method="new"/>
		<bean id="template" class="database/sql" abstract="true"/>
		<beans profile="x"><bean id="eager" class="a.X"/></beans>
		<beans profile="y"><bean id="eager" class="a.Y"/></beans>`)
	assert.Equal(t, map[string]urgency{
		"a.Eager": certain, "a.Needed": certain, "math Pi": certain, "database/sql Open": certain, "a.Value": certain,
		"a.Lazy": dormant, "a.Fresh": dormant, "a.X": dormant, "a.Y": dormant,
		"a.Parameter": guessed, "database/sql": guessed,
	}, urgencies(r))
}

func TestGatherFollowsPlaceholders(t *testing.T) {
	const body = `<bean id="store" class="${store}"/>
		<beans profile="dev"><context:property-placeholder location="dev.properties"/></beans>
		<beans profile="prod"><context:property-placeholder location="prod.properties"/></beans>`
	dev := beans.Environment{Profiles: []string{"dev"}}

	found := urgencies(gather(t, Source{Environment: dev}, body))
	assert.Equal(t, certain, found["a.Memory"])
	assert.NotContains(t, found, "a.Disk")

	found = urgencies(gather(t, Source{Environment: dev, Thorough: true}, body))
	assert.Equal(t, certain, found["a.Memory"])
	assert.Equal(t, dormant, found["a.Disk"])

	unfinished := gather(t, Source{}, body).Unfinished
	require.Len(t, unfinished, 1)
	assert.ErrorContains(t, unfinished[0], `bean "store": "${store}" is not known before the run`)
}

func TestWiringAndValuesDoNotChangeTheWants(t *testing.T) {
	before := gather(t, Source{}, `<bean id="a" class="x.A"/><bean id="b" class="x.B"><property name="p" value="1"/></bean>`)
	after := gather(t, Source{}, `<bean id="c" class="x.B" lazy-init="true"><property name="q" ref="d"/></bean><bean id="d" class="x.A"/><bean class="x.A"/>`)
	assert.Equal(t, before.wants(), after.wants())
}
