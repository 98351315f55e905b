package settings

import (
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Configurer is a <context:property-placeholder>. What is left zero has its usual value.
type Configurer struct {
	Source

	Prefix, Suffix, Separator, Escape string
	NoSeparator, NoEscape             bool
	IgnoreUnresolvable                bool

	// The environment beats the source, unless it comes last or is not asked at all.
	EnvironmentLast, NoEnvironment bool
	NoVariables                    bool // of the environment, only the given properties count
	TrimValues                     bool
	NullValue                      *string
}

// Source is some settings files, and entries that stand in the bean file.
type Source struct {
	Place string
	// Locations may have placeholders, which draw on the environment, and commas between several.
	Locations []string
	Formats   []Format // that the locations may have
	Encoding  string
	Optional  bool // a file may be missing

	Properties    map[string]string
	LocalOverride bool // Properties beat the files
}

// Format reads one kind of settings file. The packages below this one have one each.
type Format = *config.Format

// Load returns the entries of a <util:properties>.
func (v *Values) Load(source Source) (map[string]string, error) {
	entries, err := v.entries(&source)
	for _, entry := range entries {
		if entry.Literal || redact.IsSecret(entry.Key) {
			v.config.Conceal(entry.Value)
		}
	}
	return keyval.Map(entries), err
}

// entries returns those of a source, weakest first.
func (v *Values) entries(s *Source) ([]keyval.Entry, error) {
	var local, read []keyval.Entry
	for _, key := range slices.Sorted(maps.Keys(s.Properties)) {
		local = append(local, keyval.Entry{Key: key, Value: s.Properties[key]})
	}
	var errs []error
	fail := func(err error) { errs = append(errs, locate.At(config.Position(s.Place), "", "", err)) }
	for _, written := range s.Locations {
		locations, err := expand.Environment(v.config.Properties).Locations(written, s.Optional)
		if err != nil {
			fail(err)
		}
		for _, location := range locations {
			entries, err := s.Formats[0].Read(v.config, s.Formats, location, s.Encoding)
			if read = append(read, entries...); err != nil && (!s.Optional || !errors.Is(err, fs.ErrNotExist)) {
				fail(err)
			}
		}
	}
	if s.LocalOverride {
		return append(read, local...), errors.Join(errs...)
	}
	return append(local, read...), errors.Join(errs...)
}

// resolver is a configurer that has read its source.
type resolver struct {
	*Configurer
	expand expand.Resolver
}

func (v *Values) resolver(c *Configurer) (resolver, error) {
	entries, err := v.entries(&c.Source)
	own, environment := keyval.NewTable(entries), expand.Environment(v.config.Properties)
	r := environment.Beside(own, expand.Precedence{Last: c.EnvironmentLast, Never: c.NoEnvironment, NoVariables: c.NoVariables})
	r.Prefix, r.Suffix, r.Separator, r.Escape = c.Prefix, c.Suffix, c.Separator, c.Escape
	r.NoSeparator, r.NoEscape, r.IgnoreUnresolvable = c.NoSeparator, c.NoEscape, c.IgnoreUnresolvable
	return resolver{c, r}, err
}

// resolve passes a text through each configurer in turn.
func resolve(use Use, resolvers []resolver) (config.Text, error) {
	text := config.Text{Template: use.Text, Secret: use.Secret}
	for _, r := range resolvers {
		result, err := r.expand.Expand(text.Template, text.Secret)
		if err != nil {
			return text, err
		}
		if text.Template, text.Secret = result.Template(), result.Secret; r.TrimValues {
			text.Template = strings.TrimFunc(text.Template, func(r rune) bool { return r <= ' ' })
		}
		if text.Null = r.NullValue != nil && text.Template == *r.NullValue; text.Null {
			return text, nil
		}
	}
	text.Value, text.HasExpression = expand.Plain(text.Template)
	return text, nil
}
