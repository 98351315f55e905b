package appctx_test

import (
	"slices"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// appFile puts elements into app.xml, where they start on line 2.
func appFile(elements string) appctx.Option {
	const root = `<beans xmlns:go="urn:beanrun:go" xmlns:p="http://www.springframework.org/schema/p"` +
		` xmlns:c="http://www.springframework.org/schema/c" xmlns:util="http://www.springframework.org/schema/util"` +
		` xmlns:context="http://www.springframework.org/schema/context">`
	return appctx.WithClasspath(fstest.MapFS{"app.xml": {Data: []byte(root + "\n" + elements + "\n</beans>")}})
}

// tryBoot loads elements with the sample types. The bean "diary" is there for them to write in.
func tryBoot(t *testing.T, elements string, options ...appctx.Option) (*appctx.Context, *Diary, error) {
	t.Helper()
	quiet := appctx.WithWarnings(func(*beans.Error) {})
	app, diary := appctx.New(sampleTypes(), append([]appctx.Option{appFile(elements), quiet}, options...)...), new(Diary)
	t.Cleanup(func() { _ = app.Close() })
	require.NoError(t, app.Factory().RegisterSingleton("diary", diary))
	_ = app.Read("app.xml") // Refresh returns the error
	return app, diary, app.Refresh(t.Context())
}

func mustBoot(t *testing.T, elements string, options ...appctx.Option) (*appctx.Context, *Diary) {
	t.Helper()
	app, diary, err := tryBoot(t, elements, options...)
	require.NoError(t, err)
	return app, diary
}

func mustGet[T any](t *testing.T, c beans.Container, name string) T {
	t.Helper()
	bean, err := beans.Get[T](c, name)
	require.NoError(t, err)
	return bean
}

// bootOne returns the bean "it".
func bootOne[T any](t *testing.T, elements string) T {
	t.Helper()
	app, _ := mustBoot(t, elements)
	return mustGet[T](t, app, "it")
}

// Diary records what beans do.
type Diary struct {
	mu    sync.Mutex
	lines []string
}

func (d *Diary) Note(line string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lines = append(d.lines, line)
}

// Take returns the lines since it was last called.
func (d *Diary) Take() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	lines := slices.Clone(d.lines)
	d.lines = nil
	return lines
}

// Observe makes a diary an observer that notes all that a step says.
func (d *Diary) Observe(step beans.Step) {
	line := string(step.Kind) + " " + step.Bean + ": " + step.Detail
	if step.Err != nil {
		line += " " + step.Err.Error()
	}
	d.Note(line)
}
