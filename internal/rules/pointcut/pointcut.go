// Package pointcut parses the expressions that select methods for advice, and matches them against
// type descriptions. The language is a part of AspectJ's:
//
//	execution([public] RESULT [TYPE.]NAME(PARAMS))   within(TYPE)   target(TYPE)   args(PARAMS)   bean(NAME)
//
// joined by and, or, not, their signs &&, ||, !, and parentheses.
package pointcut

import (
	"slices"
	"strings"
)

// Pointcut is a parsed expression. It is immutable.
type Pointcut struct {
	source string
	root   node
	beans  []beanNode // in the order of the source
	types  []*typePattern
}

// node is one of the types below.
type node interface {
	match(m *Matcher, s subject) Verdict
}

type (
	allNode  []node
	anyNode  []node
	notNode  struct{ node }
	typeNode struct{ pattern *typePattern } // within, or with subtypes target
	argsNode struct{ params []*typePattern }
	beanNode struct {
		pattern    string
		start, end int // of the whole designator
	}
	executionNode struct {
		result *typePattern
		owner  *typePattern // nil for any
		name   string
		params []*typePattern
	}
)

// String returns the expression on one line.
func (p *Pointcut) String() string { return strings.Join(strings.Fields(p.source), " ") }

// For returns the expression as it applies to a bean with these names: each bean(...) is settled, as
// bean(*) or its negation. Beans whose names make no difference get the same text.
func (p *Pointcut) For(names []string) string {
	text := p.source
	for _, b := range slices.Backward(p.beans) {
		settled := "(!bean(*))"
		if MatchesBean(b.pattern, names) {
			settled = "(bean(*))"
		}
		text = text[:b.start] + settled + text[b.end:]
	}
	return text
}

// MayName reports whether one of the expression's type patterns can stand for a type in particular.
// The linker registers the interfaces for which it holds, since only those are known to a [Matcher].
func (p *Pointcut) MayName(importPath, typeName string) bool {
	return slices.ContainsFunc(p.types, func(t *typePattern) bool {
		return t.text != "*" && (t.matchesInFull(importPath, typeName) || t.matchesEnding(t.mostDropped(), importPath, typeName))
	})
}

// Classes lists the qualified names without wildcards in the expression.
func (p *Pointcut) Classes() []string {
	var names []string
	for _, t := range p.types {
		if t.isLiteral() && len(t.parts) > 1 {
			names = append(names, t.text)
		}
	}
	return names
}

// Verdict is whether a pointcut selects a method, as far as the bean is known.
type Verdict uint8

// The verdicts, in rising order.
const (
	No Verdict = iota
	Maybe
	Yes
)

func verdict(holds bool) Verdict {
	if holds {
		return Yes
	}
	return No
}
