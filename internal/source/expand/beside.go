package expand

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Precedence says when a configurer asks the environment. The zero value asks it first.
type Precedence struct {
	Last, Never bool
	NoVariables bool // only the given properties count
}

// Beside returns a resolver that draws on the environment and on a configurer's own entries.
func (e Environment) Beside(own keyval.Table, when Precedence) Resolver {
	outside := e.Find
	if when.NoVariables {
		outside = e.FindGiven
	}
	r := Over(outside, own.Find)
	if when.Never {
		r = Over(own.Find)
	} else if when.Last {
		r = Over(own.Find, outside)
	}
	r.Keys = sync.OnceValue(func() []string { return slices.AppendSeq(own.Keys(), maps.Keys(e)) })
	return r
}

// Locations returns the settings files that a text names. Its placeholders have only the environment
// to draw on, and may stand for several. If one has no value, an optional text names none.
func (e Environment) Locations(written string, optional bool) (locations []string, err error) {
	resolved, err := e.Resolver().Expand(written, false)
	switch {
	case errors.Is(err, fault.ErrPlaceholder) && optional:
		return nil, nil
	case errors.Is(err, fault.ErrPlaceholder):
		return nil, fault.New(fault.ErrNoSuchResource, "cannot find %s: %v", redact.Quote(written), err).
			Hint("a location is resolved before the files are read: set the property with -D or an environment variable")
	}
	for one := range strings.SplitSeq(resolved.Text, ",") {
		if one = strings.TrimSpace(one); one != "" {
			locations = append(locations, one)
		}
	}
	return locations, err
}

// Plain undoes [Result.Template], and reports whether the text has any other expression.
func Plain(template string) (text string, hasExpression bool) {
	var plain strings.Builder
	for {
		before, rest, found := strings.Cut(template, "#{")
		if plain.WriteString(before); !found {
			return plain.String(), false
		}
		if len(rest) < len("'?'}") || rest[0] != '\'' || rest[2:4] != "'}" {
			return template, true
		}
		plain.WriteByte(rest[1])
		template = rest[4:]
	}
}
