package builtin

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// prioritized puts a configurer ahead of the other factory post-processors, so that those can have
// placeholders.
type prioritized struct{ Order int }

// lowestPriority is Spring's, so that a file can name it and sort after it.
const lowestPriority = math.MaxInt32

func (p prioritized) BeanOrder() int { return p.Order }
func (prioritized) BeanHasPriority() {}

// systemMode says when a configurer asks the environment. The numbers are Spring's.
type systemMode int

const (
	modeUnset systemMode = iota - 1
	modeNever
	modeFallback
	modeOverride
)

const modePrefix = "SYSTEM_PROPERTIES_MODE_"

// modeNames starts at modeUnset.
var modeNames = [...]string{"ENVIRONMENT", "NEVER", "FALLBACK", "OVERRIDE"}

// placeholderConfigurer is both of Spring's placeholder configurers.
type placeholderConfigurer struct {
	propertyLoader
	prioritized
	PlaceholderPrefix, PlaceholderSuffix string
	// ValueSeparator and EscapeCharacter are switched off by an empty text or by null.
	ValueSeparator, EscapeCharacter string
	NullValue                       *string
	TrimValues                      bool
	IgnoreUnresolvablePlaceholders  bool
	SearchSystemEnvironment         bool

	mode          systemMode
	keepValues    bool            // as Sandbox.KeepValues
	resolvedNames *[]ResolvedName // is added to under keepValues
}

func newPlaceholderConfigurer() *placeholderConfigurer {
	return &placeholderConfigurer{
		prioritized:    prioritized{lowestPriority},
		ValueSeparator: ":", EscapeCharacter: `\`, SearchSystemEnvironment: true, mode: modeUnset,
	}
}

func (c *placeholderConfigurer) SetSystemPropertiesMode(mode int) error {
	if mode < int(modeNever) || mode > int(modeOverride) {
		return fault.New(fault.ErrBadDefinition, "the mode must be 0 (never), 1 (fallback) or 2 (override), not %d", mode)
	}
	c.mode = systemMode(mode)
	return nil
}

func (c *placeholderConfigurer) SetSystemPropertiesModeName(name string) error {
	short := strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(name)), modePrefix)
	i := slices.Index(modeNames[:], short)
	if i < 0 {
		return fault.New(fault.ErrBadDefinition, "unknown mode %s", redact.Quote(name)).
			Hint(suggest.Hint(short, modeNames[:]), "the modes are "+suggest.List(modeNames[:])+", with or without "+modePrefix)
	}
	c.mode = modeUnset + systemMode(i)
	return nil
}

// PostProcessFactory replaces the placeholders in every other definition, and in the aliases.
func (c *placeholderConfigurer) PostProcessFactory(ctx context.Context, factory beans.ConfigurableFactory) error {
	c.factory = factory
	entries, err := c.entries(ctx)
	if err != nil {
		return err
	}
	return c.apply(entries)
}

func (c *placeholderConfigurer) apply(entries []keyval.Entry) error {
	resolver := c.resolver(keyval.NewTable(entries))
	c.factory.AddPlaceholderResolver(func(text beans.Text) (beans.Text, error) {
		text, err := resolver.Resolve(text)
		if err == nil && c.tidy(&text) {
			text.Value = ""
		}
		return text, err
	})
	pass := replacement{configurer: c, resolver: resolver}
	pass.definitions()
	pass.aliases()
	return join(pass.errs)
}

func (c *placeholderConfigurer) resolver(own keyval.Table) placeholder.Resolver {
	resolver := expand.Environment(c.factory.Environment().Properties).Beside(own, expand.Precedence{
		Last: c.environmentLast(), Never: c.mode == modeNever, NoVariables: !c.SearchSystemEnvironment,
	})
	resolver.Prefix, resolver.Suffix = c.PlaceholderPrefix, c.PlaceholderSuffix
	resolver.Separator, resolver.NoSeparator = c.ValueSeparator, c.ValueSeparator == ""
	resolver.Escape, resolver.NoEscape = c.EscapeCharacter, c.EscapeCharacter == ""
	resolver.IgnoreUnresolvable = c.IgnoreUnresolvablePlaceholders
	return placeholder.Resolver(resolver)
}

func (c *placeholderConfigurer) environmentLast() bool {
	return c.mode == modeFallback || c.mode == modeUnset && c.LocalOverride
}

// tidy trims a resolved text, if that is asked for, and reports whether it stands for null.
func (c *placeholderConfigurer) tidy(text *beans.Text) (null bool) {
	if c.TrimValues {
		text.Value = strings.TrimFunc(text.Value, func(r rune) bool { return r <= ' ' })
	}
	return c.NullValue != nil && text.Value == *c.NullValue
}
