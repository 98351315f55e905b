package report

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

type Part struct {
	Next, Other *Part
	Delay       time.Duration
	Fail        string
}

func (p *Part) AfterPropertiesSet(context.Context) error {
	time.Sleep(p.Delay)
	if p.Fail != "" {
		return errors.New(p.Fail)
	}
	return nil
}

type Login struct{ User string }

// boot starts the beans on a fake clock, and returns the page with the data in it.
func boot(t *testing.T, body string, options ...support.Option) (page string, data model) {
	t.Helper()
	types := beans.NewTypeRegistry()
	beans.Register[Part](types, beans.Named("Part"))
	beans.RegisterFunc(types, "auth.SignIn", func(*Login, string) {}, "login", "password")
	beans.Register[Login](types, beans.Named("Login"), beans.Constructor(func(user, _ string) *Login { return &Login{user} }, "user", "password"))
	const start = `<beans xmlns:go="urn:beanrun:go" xmlns:p="http://www.springframework.org/schema/p">`
	files := fstest.MapFS{"app.xml": {Data: []byte(start + body + "</beans>")}}
	var out strings.Builder
	synctest.Test(t, func(t *testing.T) {
		recorder := NewRecorder()
		factory := support.NewFactory(types, append(options, support.WithObserver(recorder))...)
		err := xmlconfig.NewReader(factory, xmlconfig.WithClasspath(files)).Read("app.xml")
		if err == nil {
			err = factory.PreInstantiateSingletons(t.Context())
		}
		if err != nil {
			require.NoError(t, factory.Close())
		}
		require.NoError(t, Write(&out, Boot{factory, recorder, []string{"<app>.xml"}, err}))
		require.NoError(t, factory.Close())
	})
	_, text, _ := strings.Cut(out.String(), `type="application/json">`)
	text, _, _ = strings.Cut(text, "</script>")
	require.NoError(t, json.Unmarshal([]byte(text), &data))
	return out.String(), data
}

func TestCriticalPath(t *testing.T) {
	const body = `
		<bean id="top" class="Part" p:delay="1ms" p:next-ref="hen" p:other-ref="slow"/>
		<bean id="slow" class="Part" p:delay="9ms"/>
		<bean id="hen" class="Part" p:delay="4ms" p:next-ref="egg"/>
		<bean id="egg" class="Part" p:delay="3ms" p:next-ref="hen" autowire="byName"/>
		<bean id="other" class="Part" p:delay="2ms"><property name="next"><bean id="slow" class="Part" p:delay="3ms"/></property></bean>
		<bean id="unused" class="Part" lazy-init="true" p:next-ref="top"/>`
	for _, lanes := range []int{1, 3} {
		_, data := boot(t, body, support.WithParallel(lanes))
		var own []micros
		for _, bean := range data.Beans {
			own = append(own, bean.Own)
		}
		assert.Equal(t, []micros{1000, 9000, 4000, 3000, 5000, 0}, own)
		assert.Equal(t, []int{0, 2, 3, 4}, data.CriticalPath)
		assert.Equal(t, micros(13000), data.CriticalTime)
		assert.Equal(t, lanes > 1, data.Lanes > 1)
		assert.Contains(t, data.Edges, edgeView{From: 3, To: 4, Kind: "autowired", Label: "autowired"})
		assert.Equal(t, unbuilt, data.Beans[5].State)
	}
}

func TestFailureOutlastsTheRollback(t *testing.T) {
	_, data := boot(t, `
		<bean id="fine" class="Part"/>
		<bean id="top" class="Part" autowire="byName"/>
		<bean id="next" class="Part"><property name="other"><bean class="Part" p:fail="no disk"/></property></bean>
		<bean id="late" class="Part" p:next-ref="gone"/>`)
	var states []state
	for _, bean := range data.Beans {
		states = append(states, bean.State)
	}
	assert.Equal(t, []state{built, blocked, failed, unbuilt, missing}, states)
	assert.Equal(t, "*report.Part", data.Beans[0].Type)
	require.Len(t, data.Failures, 1)
	assert.Equal(t, 2, data.Failures[0].Bean)
	assert.Contains(t, data.Failures[0].Text, "no disk")
	assert.Contains(t, data.Edges, edgeView{From: 1, To: 2, Kind: "requested", Label: "requested"})
}

func TestRequestsForAnotherBeansDependsOnAreNoEdges(t *testing.T) {
	_, data := boot(t, `<bean id="a" class="Part" p:next-ref="b"/><bean id="b" class="Part" depends-on="c"/><bean id="c" class="Part"/>`)
	assert.Len(t, data.Edges, 2)
}

func TestBootWithoutAFactory(t *testing.T) {
	var page strings.Builder
	require.NoError(t, Write(&page, Boot{Err: errors.Join(errors.New("first mistake"), errors.New("second mistake"))}))
	assert.Contains(t, page.String(), `"failures":[{"text":"first mistake","bean":-1},{"text":"second mistake","bean":-1}]`)
	assert.NotContains(t, page.String(), `":null`)
}

func TestNamesStayText(t *testing.T) {
	page, data := boot(t, `<bean id="&lt;/script>&lt;!--&quot;&#10;&#155;" class="Part" p:fail="&lt;/script>&lt;img>"/>`)
	assert.Equal(t, `</script><!--"\n\u009b`, data.Beans[0].Name)
	assert.Equal(t, 2, strings.Count(page, "</script"))
	assert.NotRegexp(t, "<!--|<img|<app>|\u009b", page)
}
