package appctx_test

import (
	"context"
	"errors"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func TestCallbacks(t *testing.T) {
	const (
		aware = "SetTypeRegistry SetBeanFactory SetApplicationContext AfterPropertiesSet "
		runs  = "AfterSingletonsInstantiated StartBean StopBean "
	)
	for attributes, want := range map[string]string{
		`class="Hinge"`: "",
		`class="Hinge" init-method="plain" destroy-method="WithError"`:        "Plain WithError",
		`class="Hinge" init-method="WITHCONTEXT" destroy-method="withBoth"`:   "WithContext WithBoth",
		`class="Hinge" init-method="withResult" destroy-method="withOptions"`: "WithResult WithOptions",
		`class="Hinge" destroy-method="(inferred)"`:                           "Shutdown",
		`class="Latch"`:                              "Close",
		`class="Latch" destroy-method=""`:            "",
		`class="Latch" destroy-method="close"`:       "Close",
		`class="Latch" destroy-method="release"`:     "Release",
		`class="Latch" scope="prototype"`:            "",
		`class="Faucet"`:                             "",
		`class="Faucet" destroy-method="(inferred)"`: "Close",
		`class="Valve"`:                              aware + runs + "DestroyBean",
		`class="Valve" destroy-method=""`:            aware + runs + "DestroyBean",
		`class="Valve" init-method="afterPropertiesSet" destroy-method="destroy"`: aware + runs + "DestroyBean",
		`class="Valve" init-method="prepare" destroy-method="close"`:              aware + "Prepare " + runs + "DestroyBean Close",
	} {
		t.Run(attributes, func(t *testing.T) {
			app, diary := mustBoot(t, `<bean id="it" p:diary-ref="diary" `+attributes+`/>`)
			mustGet[any](t, app, "it")
			require.NoError(t, app.Close())
			assert.Equal(t, want, strings.ReplaceAll(strings.Join(diary.Take(), " "), "it ", ""))
		})
	}
}

func TestBeansThatCannotBeComparedAreClosed(t *testing.T) {
	app, diary := mustBoot(t, `<bean id="a" class="Hook" c:_0-ref="diary"/><bean id="b" class="Hook" c:_0-ref="diary"/>
		<bean class="Knobs"><property name="any"><set><ref bean="a"/><ref bean="b"/></set></property></bean>`)
	require.NoError(t, app.Close())
	assert.Equal(t, []string{"hook Close", "hook Close"}, diary.Take())
}

func TestClosingGoesOnAndJoinsTheErrors(t *testing.T) {
	app, diary := mustBoot(t, `<bean id="user" class="Latch" p:diary-ref="diary" p:uses-ref="used"/>
		<bean id="used" class="Latch" p:diary-ref="diary"/>
		<bean id="a" class="Hinge" destroy-method="fail"/><bean id="b" class="Hinge" destroy-method="typedNil"/>`)
	err := app.Close()
	require.ErrorIs(t, err, errSample)
	assert.ErrorContains(t, err, `app.xml:4:3: bean "a": Fail: the sample failed`)
	assert.ErrorContains(t, err, `bean "b": TypedNil: it returned a nil *fs.PathError as its error`)
	assert.Equal(t, []string{"user Close", "used Close"}, diary.Take())
}

func TestAFailedRefreshIsUndone(t *testing.T) {
	app, diary, err := tryBoot(t, `<bean id="first" class="Latch" p:diary-ref="diary"/>
		<bean id="late" class="Motor" p:diary-ref="diary" p:phase="2" p:stall="true"/>
		<bean id="early" class="Motor" p:diary-ref="diary" p:phase="-1"/><bean id="middle" class="Motor" p:diary-ref="diary"/>`)
	require.ErrorIs(t, err, errSample)
	assert.Equal(t, []string{"early start", "middle start", "late start", "middle stop", "early stop", "first Close"}, diary.Take())
	_, err = app.GetBean("first")
	assert.ErrorIs(t, err, beans.ErrClosed)
}

func TestTheFirstFailingSetterStopsTheBean(t *testing.T) {
	steps := new(Diary)
	_, _, err := tryBoot(t, `<bean id="it" class="Crate"><property name="checked" value="bad"/><property name="both" value="x"/></bean>`, appctx.WithObserver(steps))
	require.ErrorIs(t, err, errSample)
	lines := steps.Take()
	assert.Contains(t, lines, `set it: checked = "bad"`)
	assert.NotContains(t, lines, `set it: both = "x"`)
}

// Tap is a lifecycle bean that is no pointer.
type Tap chan string

func (t Tap) StartBean() { t <- "start" }
func (t Tap) StopBean()  { t <- "stop" }

func TestAServiceUnderTwoNamesRunsOnce(t *testing.T) {
	app, diary, tap := appctx.New(nil), new(Diary), make(Tap, 4)
	one, another := &Motor{Noted: Noted{Diary: diary, name: "one"}}, &Motor{Noted: Noted{Diary: diary, name: "another"}}
	for i, bean := range []any{one, tap, another, one, tap} {
		require.NoError(t, app.Factory().RegisterSingleton(strconv.Itoa(i), bean))
	}
	require.NoError(t, app.Refresh(t.Context()))
	require.NoError(t, app.Close())
	assert.Equal(t, []string{"one start", "another start", "one stop", "another stop"}, diary.Take())
	assert.Len(t, tap, 2)
}

// Fitter gives a Hinge what only post-processing reveals.
type Fitter struct{}

func (Fitter) PostProcessMergedDefinition(_ context.Context, merged *beans.Definition, _ reflect.Type, name string) error {
	if name == "adapted" {
		merged.Service = &beans.Service{StopMethod: "plain"}
	}
	return nil
}

func (Fitter) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	if name == "replaced" {
		return &Valve{Latch{bean.(*Hinge).Noted}}, nil
	}
	return bean, nil
}

func TestCallbacksThatNoDefinitionShows(t *testing.T) {
	for name, want := range map[string][]string{
		"adapted":  {"adapted Plain"},
		"replaced": {"replaced AfterSingletonsInstantiated", "replaced StartBean", "replaced StopBean"},
	} {
		t.Run(name, func(t *testing.T) {
			app, diary := appctx.New(sampleTypes(), appFile(`<bean id="`+name+`" class="Hinge" destroy-method="" p:diary-ref="diary"/>`)), new(Diary)
			require.NoError(t, errors.Join(app.Factory().RegisterSingleton("diary", diary), app.Factory().RegisterSingleton("fitter", Fitter{})))
			require.NoError(t, errors.Join(app.Read("app.xml"), app.Refresh(t.Context()), app.Close()))
			assert.Equal(t, want, diary.Take())
		})
	}
}
