// Package expand replaces ${key} and ${key:default} in text. It knows neither beans nor files.
//
// Keys, defaults and the values that are found may hold placeholders themselves. A backslash before
// the prefix, or before the separator, makes that plain text. A prefix that is never closed is
// plain text too.
package expand

import (
	"cmp"
	"strings"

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
	// Find gives the value of a key. If it is nil, no key has one. A literal value is not searched for
	// placeholders, and Result.Template keeps it from expressions.
	Find Source
	// Keys, if set, lists the keys that a misspelt one may have been meant for.
	Keys func() []string
}

// Result is a text with its placeholders replaced.
type Result struct {
	Text string
	// Secret says that the text was a secret, or draws on one.
	Secret   bool
	literals []stretch
}

// Expand replaces the placeholders in a text, which may be a secret itself. An error is a
// *fault.Problem that names every key without a value.
func (r Resolver) Expand(text string, secret bool) (Result, error) {
	if !strings.Contains(text, cmp.Or(r.Prefix, "${")) {
		return Result{Text: text, Secret: secret}, nil
	}
	e := expansion{Resolver: r.withDefaults()}
	out := buffer{room: limit.Expansion, outermost: true}
	err := e.expandText(&out, text, secret)
	return e.result(&out, secret, err)
}

// Value returns what the placeholder of a key stands for, if the key has a value.
func (r Resolver) Value(name string) (value Result, found bool, err error) {
	e := expansion{Resolver: r.withDefaults()}
	out := buffer{room: limit.Expansion}
	found, err = e.writeValue(&out, key{name: name}, looksSecret(name))
	value, err = e.result(&out, false, err)
	return value, found, err
}

func (e *expansion) result(out *buffer, secret bool, err error) (Result, error) {
	if err == nil && len(e.missing) > 0 {
		err = e.unresolved()
	}
	if err != nil {
		return Result{}, err
	}
	return Result{Text: string(out.bytes), Secret: secret || out.secret, literals: out.literals}, nil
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
