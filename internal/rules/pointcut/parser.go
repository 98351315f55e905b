package pointcut

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

const (
	maxLength = 16 << 10 // bytes
	maxDepth  = 64       // of parentheses and negations
)

var designators = []string{"execution", "within", "target", "args", "bean"}

// Parse reads an expression. Its error is a *fault.Problem that names the column.
func Parse(source string) (*Pointcut, error) {
	if len(source) > maxLength {
		return nil, fault.New(fault.ErrLimit, "the pointcut passes the limit of %d KiB", maxLength>>10)
	}
	if source == Transactional {
		return &Pointcut{source: source, root: markNode{}}, nil
	}
	p := &parser{Pointcut: &Pointcut{source: source}}
	p.root = p.alternatives(p.designator)
	if p.skipSpace(); p.pos < len(source) {
		p.expected(`"and", "or" or the end`)
	}
	if p.problem != nil {
		return nil, p.problem
	}
	return p.Pointcut, nil
}

// parser keeps its first problem, and then sees only the end of the source.
type parser struct {
	*Pointcut
	pos, depth int
	problem    *fault.Problem
}

func (p *parser) fail(pos int, message string, hints ...string) {
	if p.problem == nil {
		p.problem = fault.New(fault.ErrBadDefinition, "pointcut, column %d: %s", utf8.RuneCountInString(p.source[:pos])+1, message).Hint(hints...)
	}
	p.pos = len(p.source)
}

func (p *parser) expected(what string) {
	found := "the end"
	if p.skipSpace(); p.pos < len(p.source) {
		found = redact.Quote(strings.Fields(p.source[p.pos:])[0])
	}
	p.fail(p.pos, fmt.Sprintf("expected %s, found %s", what, found))
}

func (p *parser) skipSpace() {
	p.pos = len(p.source) - len(strings.TrimLeftFunc(p.source[p.pos:], unicode.IsSpace))
}

// take consumes a sign if it comes next.
func (p *parser) take(sign string) bool {
	p.skipSpace()
	found := strings.HasPrefix(p.source[p.pos:], sign)
	if found {
		p.pos += len(sign)
	}
	return found
}

func (p *parser) need(sign string) {
	if !p.take(sign) {
		p.expected(`"` + sign + `"`)
	}
}

// word consumes letters, digits and the other runes given, and returns them with their place.
func (p *parser) word(others string) (text string, start int) {
	p.skipSpace()
	start = p.pos
	p.pos = len(p.source) - len(strings.TrimLeftFunc(p.source[start:], func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(others, r)
	}))
	return p.source[start:p.pos], start
}

// operator consumes an operator in either of its spellings.
func (p *parser) operator(sign, name string) bool {
	if p.take(sign) {
		return true
	}
	text, start := p.word("_")
	if !strings.EqualFold(text, name) {
		p.pos = start
	}
	return p.pos > start
}

// alternatives reads operands that are joined by operators: designators, or the types inside one.
func (p *parser) alternatives(operand func() node) node {
	some := anyNode{p.conditions(operand)}
	for p.operator("||", "or") {
		some = append(some, p.conditions(operand))
	}
	return some
}

func (p *parser) conditions(operand func() node) node {
	all := allNode{p.condition(operand)}
	for p.operator("&&", "and") {
		all = append(all, p.condition(operand))
	}
	return all
}

func (p *parser) condition(operand func() node) node {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > maxDepth && p.problem == nil:
		p.fail(p.pos, fmt.Sprintf("the nesting passes the limit of %d levels", maxDepth))
		p.problem.Kind = fault.ErrLimit
		return nil
	case p.operator("!", "not"):
		return notNode{p.condition(operand)}
	case p.take("("):
		defer p.need(")")
		return p.alternatives(operand)
	default:
		return operand()
	}
}

func (p *parser) designator() node {
	name, start := p.word("@_.")
	switch name {
	case "":
		p.expected(`a designator such as "execution"`)
		return nil
	case "args":
		return argsNode{p.params(true)}
	case "bean":
		p.need("(")
		pattern, _ := p.word("*_.-#$/:&")
		if pattern == "" {
			p.expected("a bean's name")
		}
		p.need(")")
		p.beans = append(p.beans, beanNode{pattern, start, p.pos})
		return p.beans[len(p.beans)-1]
	case "within", "target":
		p.need("(")
		defer p.need(")")
		return p.alternatives(func() node { return typeNode{p.typePattern(name == "target")} })
	case "execution":
		p.need("(")
		defer p.need(")")
		return p.execution()
	}
	hint := suggest.Hint(name, designators)
	if name == "this" {
		hint = "write target(...): a proxy has the interfaces of its target"
	}
	p.fail(start, redact.Quote(name)+" is not supported", hint, "a pointcut is made of "+strings.Join(designators, ", "))
	return nil
}

func (p *parser) execution() node {
	switch modifier, start := p.word(typeRunes); modifier {
	case "public":
	case "private", "protected", "static", "final", "synchronized":
		p.fail(start, "the modifier "+redact.Quote(modifier)+" is not supported", `only exported methods are advised: write "public", or nothing`)
	default:
		p.pos = start
	}
	e := executionNode{result: p.signatureType(false)}
	text, start := p.word(typeRunes)
	if text == "" && strings.HasPrefix(p.source[p.pos:], "(") {
		p.fail(start, "expected a result type and then a method's name", `write "*" for any result, as in execution(* save*(..))`)
	}
	dot := strings.LastIndexByte(text, '.')
	if owner := text[:max(dot, 0)]; strings.HasSuffix(owner, ".") { // "shop..*" is every method below shop
		e.owner = p.typeFrom(owner+".*", start, false)
	} else if dot >= 0 {
		e.owner = p.typeFrom(owner, start, false)
	}
	if e.name = text[dot+1:]; e.name == "" || strings.ContainsAny(e.name, "/-~+[]") {
		p.pos = min(start+dot+1, p.pos)
		p.expected("a method's name")
	}
	e.params = p.params(false)
	return e
}

// params reads a list in parentheses. Nil stands for "..".
func (p *parser) params(withSubtypes bool) []*typePattern {
	p.need("(")
	if p.take(")") {
		return nil
	}
	var params []*typePattern
	for more := true; more; more = p.take(",") {
		text, start := p.word(typeRunes)
		if text == ".." {
			params = append(params, nil)
			continue
		}
		p.pos = start
		params = append(params, p.signatureType(withSubtypes))
		if withSubtypes && isVariable(text) {
			p.fail(start, redact.Quote(text)+" is no type, and arguments cannot be bound to names", `write its type or "*", and read it from the *aop.Call`)
		}
	}
	p.need(")")
	return params
}

// signatureType reads the pattern of a result or a parameter, which may be negated.
func (p *parser) signatureType(withSubtypes bool) *typePattern {
	negated := p.take("!")
	t := p.typePattern(withSubtypes)
	t.negated = negated
	return t
}

func (p *parser) typePattern(withSubtypes bool) *typePattern {
	text, start := p.word(typeRunes)
	if text == "" {
		p.expected("a type")
	}
	return p.typeFrom(text, start, withSubtypes)
}

func (p *parser) typeFrom(text string, start int, withSubtypes bool) *typePattern {
	t, ok := newTypePattern(text)
	if !ok {
		p.fail(start, redact.Quote(text)+" is not a type pattern", `examples: shop.Store, example.com/shop/dao.*, shop..*Service, shop.Store+`)
	}
	t.subtypes = t.subtypes || withSubtypes
	p.types = append(p.types, t)
	return t
}
