package builtin_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

type box struct {
	Text  string
	Size  int
	Any   any
	Fetch func() (any, error)
}

func (b *box) Sum(_ context.Context, numbers ...int) int {
	for _, n := range numbers {
		b.Size += n
	}
	return b.Size
}

func (*box) Panic() { panic("boom") }

type names []string

// singleScope keeps the first bean of each name.
type singleScope struct{ held map[string]any }

func newSingleScope(context.Context) (*singleScope, error) {
	return &singleScope{held: map[string]any{}}, nil
}

func (s *singleScope) GetScoped(_ context.Context, name string, create func() (any, error)) (bean any, err error) {
	if s.held[name] == nil {
		s.held[name], err = create()
	}
	return s.held[name], err
}

func (*singleScope) OnScopeEnd(context.Context, string, func(context.Context) error) {}

var errRefused = errors.New("refused")

func testTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[box](types, beans.Named("Box"))
	beans.Register[names](types, beans.Named("Names"))
	beans.Register[singleScope](types, beans.Named("Single"), beans.Constructor(newSingleScope))
	beans.RegisterFunc(types, "strings.Repeat", strings.Repeat)
	beans.RegisterFunc(types, "test.Refuse", func() error { return errRefused })
	return types
}

// files returns a classpath in which line n of body is line n+1 of app.xml. In body, "@." stands for
// the package of Spring's helper classes.
func files(body, properties string) fstest.MapFS {
	const root = `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:p="http://www.springframework.org/schema/p"` +
		` xmlns:util="http://www.springframework.org/schema/util" xmlns:context="http://www.springframework.org/schema/context">`
	body = strings.ReplaceAll(strings.TrimSpace(body), "@.", "org.springframework.beans.factory.config.")
	return fstest.MapFS{
		"app.xml":        {Data: []byte(root + "\n" + body + "\n</beans>")},
		"app.properties": {Data: []byte(properties)},
	}
}

func load(t *testing.T, body, properties string, options ...appctx.Option) (*appctx.Context, error) {
	t.Helper()
	app, err := appctx.Load(t.Context(), testTypes(), "app.xml", append(options, appctx.WithClasspath(files(body, properties)))...)
	if err == nil {
		t.Cleanup(func() { require.NoError(t, app.Close()) })
	}
	return app, err
}

func boot(t *testing.T, body, properties string, options ...appctx.Option) *appctx.Context {
	t.Helper()
	app, err := load(t, body, properties, options...)
	require.NoError(t, err)
	return app
}

func get[T any](t *testing.T, c beans.Container, name string) T {
	t.Helper()
	bean, err := beans.Get[T](c, name)
	require.NoError(t, err)
	return bean
}
