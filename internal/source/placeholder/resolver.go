// Package placeholder replaces ${key} and ${key:default} in text and in bean definitions.
//
// Keys, defaults and the values that are found may hold placeholders themselves. A backslash before
// the prefix, or before the separator, makes that plain text. A prefix that is never closed is
// plain text too.
package placeholder

import (
	"cmp"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
)

// Resolver replaces placeholders. It keeps no state, and is as safe for concurrent use as its
// functions are.
type Resolver struct {
	// Prefix, Suffix, Separator and Escape are "${", "}", ":" and `\` when empty.
	Prefix, Suffix, Separator, Escape string
	// NoSeparator and NoEscape switch defaults and escapes off.
	NoSeparator, NoEscape bool
	// IgnoreUnresolvable leaves a placeholder that has no value in the text.
	IgnoreUnresolvable bool
	// Lookup finds the value of a key. If it is nil, no key has one.
	Lookup func(key string) (string, bool)
	// Keys, if set, lists the keys that a misspelt one may have been meant for.
	Keys func() []string
}

// Resolve returns text with its placeholders replaced, marked as secret if one of the keys looks
// like that of a secret. On failure it returns text unchanged, and a *fault.Problem that names every
// key without a value.
func (r Resolver) Resolve(text beans.Text) (beans.Text, error) {
	if !strings.Contains(text.Value, cmp.Or(r.Prefix, "${")) {
		return text, nil
	}
	e := expansion{Resolver: r.withDefaults()}
	out := buffer{room: limit.Expansion, outermost: true}
	err := e.expandText(&out, text.Value, text.Secret)
	if err == nil && len(e.missing) > 0 {
		err = e.unresolved()
	}
	if err != nil {
		return text, err
	}
	text.Value, text.Secret = string(out.bytes), text.Secret || out.secret
	return text, nil
}

// Has reports whether text holds a placeholder, in the usual syntax, that is not escaped.
func Has(text string) bool {
	if !strings.Contains(text, "${") {
		return false
	}
	e := expansion{Resolver: Resolver{}.withDefaults()}
	src, err := e.scan(text)
	for _, s := range src.spans {
		if s.closed() && !s.escaped {
			return true
		}
	}
	return err != nil
}

// withDefaults spells the syntax out: afterwards, an empty Separator or Escape means none.
func (r Resolver) withDefaults() Resolver {
	r.Prefix, r.Suffix = cmp.Or(r.Prefix, "${"), cmp.Or(r.Suffix, "}")
	r.Separator, r.Escape = cmp.Or(r.Separator, ":"), cmp.Or(r.Escape, `\`)
	if r.NoSeparator {
		r.Separator = ""
	}
	if r.NoEscape {
		r.Escape = ""
	}
	return r
}
