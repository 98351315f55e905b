// Package expr parses and evaluates the #{...} of bean files: the part of the Spring Expression
// Language that docs/expressions.md lists.
//
// Parse turns a text into a Template and runs nothing. Eval walks the template, and reaches beans,
// registered members and the environment through a Host only. Java's int is a Go int that wraps at
// 32 bits, long is int64, float and double are float32 and float64, a list is []any and a map is
// map[string]any, or map[any]any if a key is no string.
//
// A text may hold a secret, so an error gives a column and never quotes a literal.
package expr

import (
	"context"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
)

const opening = "#{"

// Has reports whether text holds an expression.
func Has(text string) bool { return strings.Contains(text, opening) }

// Template is a parsed text with expressions in it. It is immutable and safe for concurrent use.
type Template struct {
	source string
	parts  []part
	uses   uses
	secret bool // an expression has a word such as "password"
}

// part is a stretch of plain text or one expression.
type part struct {
	pos  int
	node node
}

// Member is the T(Owner).Name of an expression: a constant, variable or function.
type Member struct {
	Owner, Name string
}

// Mention is a name that may be a bean's, where it stands.
type Mention struct {
	Name     string
	Offset   int  // in the text, of the name or of the mark before it
	MayBeKey bool // it stands bare in an index, where it is text if a map is indexed
}

// uses is what a template takes from outside itself, in order of appearance and with repeats.
type uses struct {
	names       []Mention
	beans       []string
	members     []Member
	outside     bool
	placeholder bool
}

// Parse reads a text. A ${...} that is still inside an expression passes for a value, so that tools
// can read a file whose placeholders they cannot resolve; evaluating it is an error.
func Parse(text string) (*Template, error) { return parse(text, false) }

func parse(text string, isClass bool) (*Template, error) {
	if len(text) > limit.Expansion {
		return nil, atColumn(text, 0, tooLong("the text"))
	}
	t := &Template{source: text}
	for pos := 0; pos < len(text) || len(t.parts) == 0; {
		plain, _, _ := strings.Cut(text[pos:], opening)
		if plain != "" || text == "" {
			t.parts = append(t.parts, part{pos, literal{plain}})
			pos += len(plain)
			continue
		}
		n, end, err := parseExpression(text, pos, &t.uses, isClass)
		if err != nil {
			return nil, err
		}
		t.parts = append(t.parts, part{pos, n})
		t.secret = t.secret || looksSecret(text[pos:end])
		pos = end
	}
	return t, nil
}

// Eval returns the value of a text that is one expression and nothing else. Any other text gives a
// string, to which a null adds nothing.
//
// An error of Host.Bean is returned as it is, and one of a called function is wrapped. All others
// are a *fault.Problem of the kind ErrExpression or ErrLimit.
func (t *Template) Eval(ctx context.Context, host Host) (any, error) {
	e := &evaluator{ctx: ctx, host: host, source: t.source, concealing: host.Conceal != nil && (t.secret || host.Secret)}
	value, err := t.eval(e)
	if e.concealing {
		e.noted = 0
		e.noteSecret(value, 0)
		host.Conceal(e.secrets)
	}
	return value, err
}

func (t *Template) eval(e *evaluator) (any, error) {
	if len(t.parts) == 1 {
		value, err := t.parts[0].node.eval(e)
		return export(value), err
	}
	var text strings.Builder
	for _, p := range t.parts {
		value, err := p.node.eval(e)
		if err != nil {
			return nil, err
		}
		if value == nil {
			continue
		}
		if err := (printer{e: e, out: &text}).print(value, 0); err != nil {
			return nil, e.at(p.pos, err)
		}
	}
	return text.String(), nil
}

// Names lists, once each, the names that may be beans. That of a FactoryBean itself starts with "&".
func (t *Template) Names() []string {
	var names []string
	for _, m := range t.uses.names {
		names = append(names, m.Name)
	}
	return distinct(names)
}

// Mentions lists each place of each of the Names.
func (t *Template) Mentions() []Mention { return slices.Clone(t.uses.names) }

// Beans lists the Names without which no evaluation succeeds. It leaves out those in a branch that
// may not be taken, those that may be a map's key, and the built-in ones such as "environment".
func (t *Template) Beans() []string { return distinct(t.uses.beans) }

// Members lists, once each, what the T(...) name. T(Math) has the owner "java.lang.Math".
func (t *Template) Members() []Member { return distinct(t.uses.members) }

// Constant reports whether the value depends on the text alone. Such a template runs no user code
// and may be evaluated with the zero Host.
func (t *Template) Constant() bool { return !t.uses.outside }

func distinct[T comparable](all []T) []T {
	seen := make(map[T]bool, len(all))
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}
