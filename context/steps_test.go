package appctx_test

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func TestStepsOutOfOrderAreRefused(t *testing.T) {
	app, _ := mustBoot(t, `<bean id="it" class="Blank"/>`)
	require.EqualError(t, app.Refresh(t.Context()), "cannot refresh: the context has been refreshed already")
	require.EqualError(t, app.Read("app.xml"), "cannot read files: the context has been refreshed already")
	mustGet[*Blank](t, app, "it")

	require.NoError(t, app.Close())
	require.ErrorIs(t, app.Refresh(t.Context()), beans.ErrClosed)
	_, err := app.GetBean("it")
	require.ErrorIs(t, err, beans.ErrClosed)
	_, err = beans.GetByType[*Blank](app)
	assert.ErrorIs(t, err, beans.ErrClosed)
}

func TestLoadFails(t *testing.T) {
	mistaken := sampleTypes()
	beans.Register[Blank](mistaken, beans.Named("English"))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	const cycle = `<bean id="a" class="Knobs" p:any-ref="b"/><bean id="b" class="Knobs" p:any-ref="a"/>`
	for name, c := range map[string]struct {
		ctx      context.Context
		types    *beans.TypeRegistry
		location string
		elements string
		option   appctx.Option
		kind     error
	}{
		"missing file":   {t.Context(), sampleTypes(), "classpath:other.xml", "", appctx.Option{}, beans.ErrNoSuchResource},
		"malformed file": {t.Context(), sampleTypes(), "app.xml", "<bean", appctx.Option{}, beans.ErrBadDefinition},
		"no registry":    {t.Context(), nil, "app.xml", cycle, appctx.Option{}, beans.ErrNoSuchClass},
		"bad registry":   {t.Context(), mistaken, "app.xml", "", appctx.Option{}, beans.ErrBadDefinition},
		"cancelled":      {cancelled, sampleTypes(), "app.xml", cycle, appctx.Option{}, beans.ErrCanceled},
		"no cycles":      {t.Context(), sampleTypes(), "app.xml", cycle, appctx.WithoutCycles(), beans.ErrInCreation},
		"no overriding":  {t.Context(), sampleTypes(), "app.xml", cycle + `<beans><bean id="a" class="Blank"/></beans>`, appctx.WithoutOverriding(), beans.ErrBadDefinition},
	} {
		t.Run(name, func(t *testing.T) {
			app, err := appctx.Load(c.ctx, c.types, c.location, appFile(c.elements), c.option)
			assert.Nil(t, app)
			require.ErrorIs(t, err, c.kind)
			assert.ErrorAs(t, err, new(*beans.Error))
		})
	}
}

func TestTheDefaultClasspathIsTheFirstFilesFolder(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"app.xml":   `<beans><import resource="classpath:more.xml"/></beans>`,
		"more.xml":  `<beans><bean id="it" class="English"/><bean id="kept" class="French"/></beans>`,
		"later.xml": `<beans><bean id="it" class="French"/></beans>`,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	var warned []string
	app := appctx.New(sampleTypes(), appctx.WithWarnings(func(w *beans.Error) { warned = append(warned, w.Bean) }))
	require.NoError(t, app.Read(filepath.Join(dir, "app.xml"), "classpath:later.xml"))
	require.NoError(t, app.Refresh(t.Context()))
	assert.IsType(t, &French{}, mustGet[any](t, app, "it"))
	assert.Equal(t, []string{"it", "kept"}, app.Factory().DefinitionNames())
	assert.Equal(t, []string{"it"}, warned)
	require.NoError(t, app.Close())
}

func TestOlderAttributesAndProfileExpressions(t *testing.T) {
	app, _ := mustBoot(t, `<beans profile="a &amp; !(b | c)"><bean id="en" class="English" singleton="false"/></beans>
		<beans profile="a &amp; b"><bean id="fr" class="French"/></beans>
		<bean id="it" class="Knobs"><property name="any"><ref local="en"/></property></bean>`, appctx.WithProfiles("a"))
	assert.NotSame(t, mustGet[*Knobs](t, app, "it").Any, mustGet[any](t, app, "en"))
	assert.False(t, app.ContainsBean("fr"))
}

func TestAnUnknownNamespaceStopsTheRefresh(t *testing.T) {
	_, _, err := tryBoot(t, `<jms:listener xmlns:jms="http://www.springframework.org/schema/jms"/>`)
	require.ErrorIs(t, err, beans.ErrBadDefinition)
	assert.ErrorContains(t, err, "jms:listener")
	assert.ErrorContains(t, err, "WithNamespace")
}

func TestTheObserverSeesEachStep(t *testing.T) {
	steps := new(Diary)
	mustBoot(t, `<bean id="it" class="Hinge" p:diary-ref="diary" init-method="plain"/>`, appctx.WithObserver(steps))
	assert.Subset(t, steps.Take(), []string{
		"phase : build the singletons", "create it: singleton", "instantiate it: new *appctx_test.Hinge", "get diary: ",
		"set it: diary = ref diary", "call it: SetBeanName", "init it: Plain", "created it: ", "event : appctx.Refreshed",
	})
}
