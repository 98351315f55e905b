package proxy_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/probe/jobs"
)

type silence struct{}

func (silence) Did(string, ...any) {}
func (silence) Kind(error) string  { return "" }

// Tally is an aspect with a method of each shape.
type Tally struct{ calls atomic.Int64 }

func (t *Tally) Plain()                                  { t.calls.Add(1) }
func (t *Tally) Text(context.Context, *aop.Call, string) { t.calls.Add(1) }
func (t *Tally) Refused(jobs.Refusal)                    { t.calls.Add(1) }

func (*Tally) Skip(*aop.Call) error { return nil }

// Echo answers with the argument, in place of the method.
func (t *Tally) Echo(call *aop.Call) error {
	t.calls.Add(1)
	return call.SetResult(0, call.Args()[0])
}

const worker = `<bean id="w" class="jobs.Worker" p:witness-ref="silence"/>`

func aspect(advice string) string {
	return `<aop:config><aop:aspect ref="tally">` + advice + `</aop:aspect></aop:config>`
}

func loadAdvised(t *testing.T, body string, options ...appctx.Option) (*appctx.Context, error) {
	t.Helper()
	types := beans.NewTypeRegistry()
	jobs.RegisterTypes(types)
	beans.Register[Tally](types, beans.Named("Tally"))
	beans.Register[strings.Builder](types, beans.Named("Handmade")) // it has no generated proxy
	beans.Register[silence](types, beans.Named("Silence"))
	file := `<beans><bean id="silence" class="Silence"/><bean id="tally" class="Tally"/>` + body + `</beans>`
	options = append(options, appctx.WithClasspath(fstest.MapFS{"a.xml": {Data: []byte(file)}}))
	app, err := appctx.Load(t.Context(), types, "classpath:a.xml", options...)
	if err == nil {
		t.Cleanup(func() { assert.NoError(t, app.Close()) })
	}
	return app, err
}

// advisedJob boots a file, and returns its bean "w" and its aspect.
func advisedJob(t *testing.T, body string) (*appctx.Context, jobs.Job, *Tally) {
	t.Helper()
	app, err := loadAdvised(t, body)
	require.NoError(t, err)
	job, jobErr := beans.Get[jobs.Job](app, "w")
	tally, tallyErr := beans.Get[*Tally](app, "tally")
	require.NoError(t, errors.Join(jobErr, tallyErr))
	return app, job, tally
}

func TestAdviceRunsForValuesOfItsType(t *testing.T) {
	const returned, threw = `<aop:after-returning method="text" returning="r" pointcut="bean(w)"/>`, `<aop:after-throwing method="refused" throwing="e" pointcut="bean(w)"/>`
	for _, c := range []struct {
		advice, fails, method string
		want                  int64
	}{
		{returned, "", "saveOrder", 1}, {returned, "", "countOrders", 0}, {returned, "failure", "saveOrder", 0},
		{threw, "refusal", "saveOrder", 1}, {threw, "failure", "saveOrder", 0},
	} {
		_, job, tally := advisedJob(t, worker+aspect(c.advice))
		aop.Target(job).(*jobs.Worker).Fails = c.fails
		_, err := jobs.Call(t.Context(), job, c.method)
		assert.Equal(t, c.fails != "", err != nil, c)
		assert.Equal(t, c.want, tally.calls.Load(), c)
	}
}

func TestConcurrentCallsKeepTheirOwnValues(t *testing.T) {
	_, job, tally := advisedJob(t, worker+aspect(`<aop:before method="plain" pointcut="bean(w)"/><aop:around method="echo" pointcut="bean(w)"/>`))
	var calls sync.WaitGroup
	for _, id := range []string{"a", "b", "c", "d"} {
		calls.Go(func() {
			for range 200 {
				got, err := job.FindOrder(t.Context(), id)
				assert.NoError(t, err)
				assert.Equal(t, id, got)
			}
		})
	}
	calls.Wait()
	assert.EqualValues(t, 2*4*200, tally.calls.Load())
}

func TestAnAdvisedCallAllocatesOnce(t *testing.T) {
	_, job, _ := advisedJob(t, worker+aspect(`<aop:around method="skip" pointcut="bean(w)"/>`))
	ctx := t.Context()
	assert.InDelta(t, 1, testing.AllocsPerRun(100, func() { _, _ = job.FindOrder(ctx, "a") }), 0)
}

func TestAScopedProxyFollowsTheCallsContext(t *testing.T) {
	for _, name := range []string{"w", "scopedTarget.w"} {
		app, job, tally := advisedJob(t, `<bean id="w" class="jobs.Worker" scope="request" p:witness-ref="silence"><aop:scoped-proxy/></bean>`+
			aspect(`<aop:before method="plain" pointcut="bean(`+name+`)"/>`))
		first, endFirst := app.BeginRequest(t.Context())
		second, endSecond := app.BeginRequest(t.Context())
		var counts []int
		for _, ctx := range []context.Context{first, second, first} {
			n, err := job.CountOrders(ctx)
			require.NoError(t, err)
			counts = append(counts, n)
		}
		require.NoError(t, errors.Join(endFirst(), endSecond()))
		assert.Equal(t, []int{1, 1, 2}, counts)
		assert.EqualValues(t, 3, tally.calls.Load())

		_, err := job.CountOrders(t.Context())
		require.ErrorIs(t, err, beans.ErrScopeInactive)
		assert.ErrorContains(t, err, "through the call's context")
	}
}

func TestALookupOfTheConcreteType(t *testing.T) {
	app, _, _ := advisedJob(t, worker+aspect(`<aop:before method="plain" pointcut="bean(w)"/>`))
	_, err := beans.Get[*jobs.Worker](app, "w")
	require.ErrorIs(t, err, beans.ErrWrongType)
	assert.Regexp(t, `(?s)it is the proxy of a \*jobs.Worker.*depend on an interface`, err.Error())
}

func TestMistakesInAdviceFailTheStart(t *testing.T) {
	const factory = worker + `<bean id="p" class="org.springframework.aop.framework.ProxyFactoryBean" `
	for body, want := range map[string]string{
		`<bean id="h" class="Handmade"/>` + aspect(`<aop:before method="plain" pointcut="bean(h)"/>`): "beanrun gen",
		`<bean id="h" class="Handmade" scope="request"><aop:scoped-proxy/></bean>`:                    "beanrun gen",
		worker + aspect(`<aop:before method="plian" pointcut="bean(w)"/>`):                            "did you mean",
		worker + aspect(`<aop:around method="plain" pointcut="bean(w)"/>`):                            "func(call *aop.Call) error",
		worker + aspect(`<aop:after-returning method="text" pointcut="bean(w)"/>`):                    `the attribute "returning"`,
		worker + aspect(`<aop:before method="plain" pointcut-ref="w"/>`):                              "is no pointcut",
		worker + `<aop:config><aop:advisor advice-ref="tally" pointcut="bean(w)"/></aop:config>`:      "no aop.Interceptor",
		factory + `/>`: `"target" and "targetName"`,
		factory + `p:target-ref="w" p:interceptorNames="taly"/>`:                               `did you mean "tally"?`,
		factory + `p:target-ref="w" p:exposeProxy="true"/>`:                                    "refers to itself",
		`<bean class="org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator"/>`: `"beanNames"`,
	} {
		_, err := loadAdvised(t, body)
		assert.ErrorContains(t, err, want, body)
	}
}

func TestWarningsAtTheStart(t *testing.T) {
	for body, want := range map[string]string{
		`<bean id="h" class="Handmade" scope="prototype"/>`: "beanrun gen",
		worker: "selects no method",
	} {
		var warnings []string
		_, err := loadAdvised(t, body+aspect(`<aop:before method="plain" pointcut="bean(h)"/>`),
			appctx.WithWarnings(func(warning *beans.Error) { warnings = append(warnings, warning.Error()) }))
		require.NoError(t, err)
		require.Len(t, warnings, 1, body)
		assert.Contains(t, warnings[0], want)
	}
}
