// Package profile evaluates the profile attribute of <beans>.
//
// An attribute lists conditions, of which one must hold. Commas, semicolons and spaces part them. A
// condition is a profile's name, or is made of others with "!", "&", "|" and parentheses. As in
// Spring's @Profile, "&" and "|" do not mix without parentheses.
package profile

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

const (
	spaces    = " \t\r\n"
	operators = "!&|(),;"
)

// Matches reports whether the expression holds for the active profiles. An empty one always does.
func Matches(expression string, active []string) (bool, error) {
	p := parser{expression: expression, rest: expression, active: active}
	matched, empty := false, true
	for p.advance(); p.token != "" && p.problem == nil; {
		if p.token == "," || p.token == ";" {
			p.advance()
			continue
		}
		matched, empty = p.chain() || matched, false
	}
	if p.problem != nil {
		return false, p.problem
	}
	return matched || empty, nil
}

type parser struct {
	expression string
	active     []string
	token      string // "" at the end
	rest       string
	depth      int
	problem    *fault.Problem
}

func (p *parser) advance() {
	p.rest = strings.TrimLeft(p.rest, spaces)
	size := strings.IndexAny(p.rest, spaces+operators)
	if size < 0 {
		size = len(p.rest)
	} else {
		size = max(size, 1)
	}
	p.token, p.rest = p.rest[:size], p.rest[size:]
}

// chain reads operands that one kind of operator joins.
func (p *parser) chain() bool {
	holds, operator := p.operand(), p.token
	for p.problem == nil && (p.token == "&" || p.token == "|") {
		if p.token != operator {
			p.fail(`"&" and "|" need parentheses to be mixed`)
		}
		p.advance()
		if next := p.operand(); operator == "&" {
			holds = holds && next
		} else {
			holds = holds || next
		}
	}
	return holds
}

func (p *parser) operand() bool {
	negated := false
	for ; p.token == "!"; p.advance() {
		negated = !negated
	}
	holds := false
	switch {
	case p.token == "(":
		holds = p.group()
	case p.token == "":
		p.fail("a profile name is missing at the end")
	case strings.Contains(operators, p.token):
		p.fail("a profile name is missing before " + redact.Quote(p.token))
	default:
		holds = slices.Contains(p.active, p.token)
	}
	p.advance()
	return holds != negated
}

// group stops at its closing parenthesis.
func (p *parser) group() bool {
	if p.depth++; p.depth > limit.ElementDepth {
		p.problem = fault.New(fault.ErrLimit, "profile: parentheses nest deeper than the limit of %d", limit.ElementDepth)
		return false
	}
	p.advance()
	holds := p.chain()
	if p.token != ")" {
		p.fail(`a ")" is missing`)
	}
	p.depth--
	return holds
}

func (p *parser) fail(reason string) {
	if p.problem == nil {
		p.problem = fault.New(fault.ErrBadDefinition, "profile %s: %s", redact.Quote(p.expression), reason)
	}
}
