package builtin

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// Configurer describes a placeholder or an override configurer.
type Configurer struct {
	Bean      string
	Pos       beans.Position
	Overrides bool // it is a PropertyOverrideConfigurer, and has no Resolver

	// Locations are as they are written: each may have placeholders, and commas between several.
	Locations              []string
	Properties             map[string]string // those that its definition gives
	FileEncoding           string
	IgnoreResourceNotFound bool
	LocalOverride          bool // Properties beat the files
	// Computed is set if one of its options came from an expression or from a file, and so may be
	// another where the application runs.
	Computed bool

	// Entries are what it has read here and now, weakest first. Resolver has the syntax, and draws on them.
	Entries  []keyval.Entry
	Resolver placeholder.Resolver
	// The environment beats the files and Properties, unless it comes last or is not asked at all.
	EnvironmentLast, NoEnvironment bool
	NoVariables                    bool // of the environment, only the given properties count
	TrimValues                     bool
	NullValue                      *string
}

// configurer is a placeholder or an override configurer.
type configurer interface {
	beans.Ordered
	entries(ctx context.Context) ([]keyval.Entry, error)
	describe() Configurer
}

// builtConfigurer is a configurer with what building it has shown.
type builtConfigurer struct {
	configurer
	computed bool
}

// Configure applies the built-in placeholder and override configurers among the definitions, in the
// order of a refresh. It goes on past errors, and reports each.
//
// It returns false if a configurer failed to load, or was left out because building it could run the
// user's code. Placeholders without a value then stay in the definitions unreported, since their
// value may just not be known. The same holds under [AllowUnset].
func (s *Sandbox) Configure(ctx context.Context, report func(*beans.Error)) (complete bool) {
	reportAll := func(err error) {
		for _, failure := range locate.Split(err) {
			report(failure)
		}
	}
	defer s.Changed()
	ctx = settings.EnsureLog(ctx) // a caller that wants the warnings brings its own
	s.allowUnset = allowsUnset(ctx)
	configurers, complete := s.buildConfigurers(ctx, reportAll)
	for _, built := range configurers {
		entries, err := built.entries(ctx)
		reportAll(err)
		described := built.describe()
		described.Entries, described.Computed = entries, built.computed
		switch c := built.configurer.(type) {
		case *placeholderConfigurer:
			described.Resolver = c.resolver(keyval.NewTable(entries))
			complete = complete && err == nil
			c.IgnoreUnresolvablePlaceholders = c.IgnoreUnresolvablePlaceholders || !complete || s.allowUnset
			c.keepValues, c.resolvedNames = s.KeepValues, &s.resolvedNames
			reportAll(c.apply(entries))
		case *overrideConfigurer:
			if described.Overrides = true; !s.KeepValues {
				// Whether a bean has an optional property shows only when it is built.
				reportAll(c.apply(entries, func(beans.Property) bool { return false }))
			}
		}
		s.configurers = append(s.configurers, described)
	}
	if s.allowUnset && s.resolvesPlaceholders() {
		s.markUnset()
		return false
	}
	return complete
}

// Keeps reports whether a value's text has something that Configure has left to a configurer.
func (s *Sandbox) Keeps(text string) bool {
	return s.KeepValues && slices.ContainsFunc(s.configurers, func(c Configurer) bool { return !c.Overrides && hasPrefix(c.Resolver, text) })
}

func hasPrefix(resolver placeholder.Resolver, text string) bool {
	return strings.Contains(text, cmp.Or(resolver.Prefix, "${"))
}

func (s *Sandbox) buildConfigurers(ctx context.Context, report func(error)) (built []builtConfigurer, complete bool) {
	complete = true
	family := newLineage(s)
	for _, name := range s.DefinitionNames() {
		switch family.inherited(name, func(def *beans.Definition) string { return def.Class }) {
		case sourcesConfigurerClass, legacyConfigurerClass, overrideClass:
		default:
			continue
		}
		if s.Definition(name).Abstract {
			continue
		}
		b := s.newBuilder(ctx)
		bean, err := b.attempt(name, s.Definition(name))
		report(err)
		if c, ok := bean.(configurer); ok {
			built = append(built, builtConfigurer{c, b.computed})
		} else {
			complete = false
		}
	}
	slices.SortStableFunc(built, func(a, b builtConfigurer) int { return cmp.Compare(a.BeanOrder(), b.BeanOrder()) })
	return built, complete
}

func (l *propertyLoader) describe() Configurer {
	c := Configurer{
		Bean: l.name, Pos: l.position(""), Properties: map[string]string{},
		FileEncoding: l.FileEncoding, IgnoreResourceNotFound: l.IgnoreResourceNotFound, LocalOverride: l.LocalOverride,
	}
	for _, location := range slices.Concat(spread(l.Location), spread(l.Locations)) {
		if text, ok := location.(string); ok {
			c.Locations = append(c.Locations, text)
		}
	}
	for _, source := range append([]any{l.Properties}, l.PropertiesArray...) {
		entries, _ := localEntries(source) // entries has reported it
		for _, entry := range entries {
			c.Properties[entry.Key] = entry.Value
		}
	}
	return c
}

func (c *placeholderConfigurer) describe() Configurer {
	described := c.propertyLoader.describe()
	described.NoEnvironment, described.NoVariables = c.mode == modeNever, !c.SearchSystemEnvironment
	described.EnvironmentLast, described.TrimValues, described.NullValue = c.environmentLast(), c.TrimValues, c.NullValue
	return described
}
