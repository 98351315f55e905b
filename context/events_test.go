package appctx_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func earBean(id, attributes string) string {
	return `<bean id="` + id + `" class="Ear" p:diary-ref="diary" ` + attributes + `/>`
}

func TestListenersHearEventsInTheirOrder(t *testing.T) {
	app, diary := mustBoot(t, earBean("last", `p:order="2"`)+earBean("lazy", `p:order="1" lazy-init="true" p:refuse="bad"`)+
		earBean("first", `scope="prototype"`)+`<bean id="motor" class="Motor" p:diary-ref="diary"/>`)
	assert.Equal(t, []string{"motor start", "first hears appctx.Refreshed", "lazy hears appctx.Refreshed", "last hears appctx.Refreshed"}, diary.Take())

	require.NoError(t, app.Publish(t.Context(), "news"))
	assert.Equal(t, []string{"first hears news", "lazy hears news", "last hears news"}, diary.Take())

	err := app.Publish(t.Context(), "bad")
	require.ErrorIs(t, err, errSample)
	require.ErrorContains(t, err, `bean "lazy": OnApplicationEvent: the sample failed`)
	assert.Equal(t, []string{"first hears bad", "lazy hears bad"}, diary.Take())

	require.NoError(t, app.Close())
	assert.Equal(t, []string{"first hears appctx.Closed", "lazy hears appctx.Closed", "last hears appctx.Closed", "motor stop"}, diary.Take())
	assert.ErrorIs(t, app.Publish(t.Context(), "late"), beans.ErrClosed)
}

func TestABeanMayPublishWhileItIsBuilt(t *testing.T) {
	_, diary := mustBoot(t, earBean("speaker", `p:says="hello"`)+earBean("later", `p:order="1"`))
	assert.Equal(t, []string{"speaker hears hello", "later hears hello"}, diary.Take()[:2])
}

func TestInnerAndRegisteredListenersHearEarlyEvents(t *testing.T) {
	app, diary := appctx.New(sampleTypes(), appFile(`<bean class="Knobs"><property name="any">`+earBean("inner", "")+`</property></bean>`)), new(Diary)
	require.NoError(t, app.Factory().RegisterSingleton("diary", diary))
	require.NoError(t, app.Factory().RegisterSingleton("ready", &Ear{Noted: Noted{Diary: diary, name: "ready"}, Order: -1}))
	require.NoError(t, app.Read("app.xml"))
	require.NoError(t, app.Publish(t.Context(), "early"))
	assert.Empty(t, diary.Take())

	require.NoError(t, app.Refresh(t.Context()))
	assert.Equal(t, []string{"ready hears early", "ready hears appctx.Refreshed", "inner hears appctx.Refreshed"}, diary.Take())
	require.NoError(t, app.Close())
}

func TestAListenerCanFailTheRefresh(t *testing.T) {
	_, diary, err := tryBoot(t, earBean("ear", `p:refuse="appctx.Refreshed"`)+`<bean id="motor" class="Motor" p:diary-ref="diary"/>`)
	require.ErrorIs(t, err, errSample)
	assert.Equal(t, []string{"motor start", "ear hears appctx.Refreshed", "motor stop"}, diary.Take())
}

func TestAChildContext(t *testing.T) {
	parent, parentDiary := mustBoot(t, earBean("ear", "")+`<bean id="en" class="English" p:name="parent"/><bean id="fr" class="French"/>
		<bean id="latch" class="Latch" p:diary-ref="diary"/>`,
		appctx.WithProfiles("dev"), appctx.WithProperties(map[string]string{"a": "1", "b": "1"}))
	parentDiary.Take()
	child, _ := mustBoot(t, `<context:property-placeholder/>
		<bean id="en" parent="en" p:name="${a}${b}"/><bean id="lobby" class="Lobby" p:greeter-ref="en" autowire="byType"/>
		<beans profile="dev"><bean id="hidden" class="Knobs"><property name="any"><ref parent="en"/></property></bean></beans>`,
		appctx.WithParent(parent), appctx.WithProperties(map[string]string{"b": "2"}))

	assert.Equal(t, "hello 12", mustGet[Greeter](t, child, "en").Greet())
	assert.Same(t, mustGet[any](t, parent, "en"), mustGet[*Knobs](t, child, "hidden").Any)
	assert.Same(t, mustGet[any](t, parent, "fr"), mustGet[*Lobby](t, child, "lobby").host)
	assert.Len(t, mustGet[*Lobby](t, child, "lobby").All, 2)
	assert.True(t, child.ContainsBean("latch"))
	assert.False(t, parent.ContainsBean("lobby"))

	require.NoError(t, child.Close())
	assert.Equal(t, []string{"ear hears appctx.Refreshed", "ear hears appctx.Closed"}, parentDiary.Take())
	mustGet[*Latch](t, parent, "latch")
}
