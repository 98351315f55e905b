// Package beanstest boots an application context in a test.
//
//	app := beanstest.Load(t, types, "applicationContext.xml",
//		beanstest.Fake("mailer", &fakeMailer{}),
//		beanstest.Only("shop"),
//		beanstest.With(appctx.WithProfiles("memory")))
//
// [Load] fails the test if the context does not start, and closes it when the test ends. [GoldenLog]
// and [Golden] compare its lifecycle, or any text, with a file.
package beanstest

import (
	"context"
	"testing"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// Option is an option of [Load]. Each may be given more than once.
type Option struct {
	apply func(*settings)
}

type settings struct {
	context []appctx.Option
	fakes   []fake
	roots   []string
	goldens []string
}

// With passes options on to the context, such as [appctx.WithProfiles], [appctx.WithProperties] and
// [appctx.WithClasspath].
func With(options ...appctx.Option) Option {
	return Option{func(s *settings) { s.context = append(s.context, options...) }}
}

// Load reads the bean files at location and refreshes a context from them, or else ends the test.
// When the test ends, it closes the context and reports any error of that. Warnings go to the
// test's log.
func Load(t testing.TB, types *beans.TypeRegistry, location string, options ...Option) *appctx.Context {
	t.Helper()
	s := settings{context: []appctx.Option{
		appctx.WithWarnings(func(warning *beans.Error) { t.Logf("beanstest: warning: %v", warning) }),
	}}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&s)
		}
	}
	var log lifecycleLog
	if len(s.goldens) > 0 {
		s.context = append(s.context, appctx.WithObserver(&log))
	}

	app := appctx.New(types, s.context...)
	// The test's context ends before its clean-up, which must find the beans still running.
	err := s.boot(context.WithoutCancel(t.Context()), app, location)
	t.Cleanup(func() {
		t.Helper()
		if err := app.Close(); err != nil {
			t.Errorf("beanstest: closing: %v", err)
		}
		if err == nil {
			for _, path := range s.goldens {
				Golden(t, path, log.String())
			}
		}
	})
	if err != nil {
		t.Fatalf("beanstest: %v", err)
	}
	return app
}

func (s *settings) boot(ctx context.Context, app *appctx.Context, location string) error {
	if err := app.Read(location); err != nil {
		return err
	}
	helpers := helpers{factory: app.Factory()}
	if err := helpers.fake(s.fakes); err != nil {
		return err
	}
	if err := helpers.narrow(s.roots); err != nil {
		return err
	}
	if err := app.Refresh(ctx); err != nil {
		return plainly(err)
	}
	return helpers.remove()
}
