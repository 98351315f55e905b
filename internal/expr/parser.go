package expr

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// parser descends through the operators, loosest first. The first error is kept and turns the rest
// of the input into its end, so the rules need not check for one.
type parser struct {
	lexer
	token    token
	err      error
	uses     *uses
	isClass  bool // T(X) alone is the name X
	depth    int
	branches int // how many of the enclosing operands may be skipped
}

// parseExpression reads the #{...} at start, and returns where it ends.
func parseExpression(source string, start int, uses *uses, isClass bool) (node, int, error) {
	p := &parser{lexer: lexer{source: source, pos: start + len(opening)}, uses: uses, isClass: isClass}
	p.advance()
	n := p.expression()
	switch {
	case p.token.kind == tokenEnd:
		p.fail(start, failure(`"#{" has no closing "}"`))
	case !p.is("}"):
		p.unexpected(`an operator or "}"`)
	}
	return n, p.pos, p.err
}

func (p *parser) fail(pos int, problem *fault.Problem) {
	if p.err == nil {
		p.err = atColumn(p.source, pos, problem)
	}
	p.token = token{kind: tokenEnd}
}

// advance returns the current token and moves to the next.
func (p *parser) advance() token {
	current := p.token
	if p.err == nil {
		var problem *fault.Problem
		if p.token, problem = p.next(); problem != nil {
			p.fail(p.token.pos, problem)
		}
	}
	return current
}

// operatorWords maps the operators that are words, in any case, to their usual spelling.
var operatorWords = map[string]string{
	"or": "||", "and": "&&", "not": "!", "div": "/", "mod": "%",
	"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">=",
	"matches": "matches", "between": "between", "instanceof": "instanceof",
}

// unsupported names the parts of Spring's language that are left out, by the operator that starts them.
var unsupported = map[string]string{
	"=": "assignment", "++": "assignment", "--": "assignment", "#": "a #variable or #function",
	"?[": "selection", "^[": "selection", "$[": "selection", "![": "projection", "instanceof": "instanceof",
}

// operator returns the current token as a symbol, or "".
func (p *parser) operator() string {
	switch p.token.kind {
	case tokenSymbol:
		return p.token.text
	case tokenName:
		return operatorWords[strings.ToLower(p.token.text)]
	default:
		return ""
	}
}

func (p *parser) is(operators ...string) bool { return slices.Contains(operators, p.operator()) }

func (p *parser) eat(operator string) bool {
	found := p.is(operator)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(operator string) {
	if !p.eat(operator) {
		p.unexpected(`"` + operator + `"`)
	}
}

func (p *parser) unexpected(wanted string) {
	if what, ok := unsupported[p.operator()]; ok {
		p.fail(p.token.pos, failure("%s is not supported", what))
		return
	}
	p.fail(p.token.pos, failure("expected %s, found %s", wanted, p.token.describe()))
}

// nested applies a rule one level further down. Every recursion of the grammar goes through it.
func (p *parser) nested(rule func() node) node {
	if p.depth == maxDepth {
		p.fail(p.token.pos, tooDeep())
		return nil
	}
	p.depth++
	defer func() { p.depth-- }()
	return rule()
}

// branch applies a rule to an operand that an evaluation may skip.
func (p *parser) branch(rule func() node) node {
	p.branches++
	defer func() { p.branches-- }()
	return rule()
}

func (p *parser) expression() node { return p.nested(p.conditional) }

func (p *parser) conditional() node {
	first := p.disjunction()
	pos := p.token.pos
	switch {
	case p.eat("?:"):
		return elvis{first, p.branch(p.expression)}
	case p.eat("?"):
		then := p.branch(p.expression)
		p.expect(":")
		return ternary{pos, first, then, p.branch(p.expression)}
	default:
		return first
	}
}

func (p *parser) disjunction() node { return p.logic("||", p.conjunction) }
func (p *parser) conjunction() node { return p.logic("&&", p.comparison) }

func (p *parser) logic(operator string, operand func() node) node {
	first := part{pos: p.token.pos}
	first.node = operand()
	if !p.is(operator) {
		return first.node
	}
	n := logic{decidedBy: operator == "||", operands: []part{first}}
	for p.eat(operator) {
		pos := p.token.pos
		n.operands = append(n.operands, part{pos, p.branch(operand)})
	}
	return n
}

// As in Spring, comparisons and powers do not chain: 1 < 2 < 3 and 2 ^ 3 ^ 2 are errors.
func (p *parser) comparison() node {
	return p.binary(p.sum, false, "==", "!=", "<", "<=", ">", ">=", "matches", "between")
}
func (p *parser) sum() node     { return p.binary(p.product, true, "+", "-") }
func (p *parser) product() node { return p.binary(p.power, true, "*", "/", "%") }
func (p *parser) power() node   { return p.binary(p.unary, false, "^") }

// binary keeps a run of operators flat, so that its length does not count as depth.
func (p *parser) binary(operand func() node, chains bool, operators ...string) node {
	first := operand()
	var rest []operation
	for p.is(operators...) && (chains || rest == nil) {
		operator := p.operator()
		rest = append(rest, operation{p.advance().pos, operator, operand()})
	}
	if rest == nil {
		return first
	}
	return binary{first, rest}
}

func (p *parser) unary() node {
	if !p.is("!", "+", "-") {
		return p.path()
	}
	operator := p.operator()
	return unary{p.advance().pos, operator, p.nested(p.unary)}
}
