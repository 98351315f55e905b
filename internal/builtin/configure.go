package builtin

import (
	"cmp"
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// configurer is a placeholder or an override configurer.
type configurer interface {
	beans.Ordered
	entries(ctx context.Context) ([]keyval.Entry, error)
}

// Configure applies the built-in placeholder and override configurers among a factory's definitions,
// in the order of a refresh, for tools that must run none of the user's code. It goes on past errors,
// and reports each as a *beans.Error.
//
// It returns false if a configurer failed to load, or was left out because building it could run the
// user's code. Placeholders without a value then stay in the definitions unreported, since their
// value may just not be known.
func Configure(ctx context.Context, factory beans.ConfigurableFactory, report func(error)) (complete bool) {
	ctx = settings.EnsureLog(ctx)
	reportAll := func(err error) {
		for _, failure := range locate.Split(err) {
			report(failure)
		}
	}
	configurers, complete := buildConfigurers(ctx, factory, reportAll)
	for _, configurer := range configurers {
		entries, err := configurer.entries(ctx)
		reportAll(err)
		switch c := configurer.(type) {
		case *placeholderConfigurer:
			complete = complete && err == nil
			c.IgnoreUnresolvablePlaceholders = c.IgnoreUnresolvablePlaceholders || !complete
			reportAll(c.apply(entries))
		case *overrideConfigurer:
			// Whether a bean has an optional property shows only when it is built.
			reportAll(c.apply(entries, func(beans.Property) bool { return false }))
		}
	}
	return complete
}

func buildConfigurers(ctx context.Context, factory beans.ConfigurableFactory, report func(error)) (built []configurer, complete bool) {
	complete = true
	family := newLineage(factory)
	for _, name := range factory.DefinitionNames() {
		switch family.inherited(name, func(def *beans.Definition) string { return def.Class }) {
		case sourcesConfigurerClass, legacyConfigurerClass, overrideClass:
		default:
			continue
		}
		if factory.Definition(name).Abstract {
			continue
		}
		bean, err := buildInert(ctx, factory, family, name)
		report(err)
		if c, ok := bean.(configurer); ok {
			built = append(built, c)
		} else {
			complete = false
		}
	}
	slices.SortStableFunc(built, func(a, b configurer) int { return cmp.Compare(a.BeanOrder(), b.BeanOrder()) })
	return built, complete
}
