package expr

import "strings"

// path reads an operand and the properties, calls and indexes that follow it.
func (p *parser) path() node {
	start := p.operand()
	var steps []step
	for p.is(".", "?.", "[") {
		steps = append(steps, p.step())
	}
	if steps == nil {
		return start
	}
	return path{start, steps}
}

func (p *parser) step() step {
	s := step{safe: p.is("?.")}
	if s.safe {
		p.branches++
		defer func() { p.branches-- }()
	}
	if !p.is("[") {
		p.advance()
	}
	s.pos = p.token.pos
	if p.eat("[") {
		s.index = p.key("]")
		p.expect("]")
	} else {
		s.selector = p.selector("")
	}
	return s
}

// selector reads the name of a member, and its arguments if it is called.
func (p *parser) selector(typeArguments string) selector {
	if p.token.kind != tokenName {
		p.unexpected("the name of a property or method")
	}
	s := selector{name: p.advance().text + typeArguments}
	if s.called = p.eat("("); s.called && !p.eat(")") {
		s.args = p.items(p.expression(), ")")
	}
	return s
}

// items reads the rest of a list with commas, and its closing bracket.
func (p *parser) items(first node, closing string) []node {
	all := []node{first}
	for p.eat(",") {
		all = append(all, p.expression())
	}
	p.expect(closing)
	return all
}

// key reads an index, or with ":" the key of an inline map. There, a bare name is text. In an index
// it is text if a map is indexed and a bean otherwise, which only evaluation can tell.
func (p *parser) key(closing string) node {
	ahead := p.lexer
	if _, isKeyword := keyword(p.token.text); p.token.kind != tokenName || isKeyword || !ahead.skip(closing) {
		return p.expression()
	}
	t := p.advance()
	if closing == ":" {
		return literal{t.text}
	}
	p.uses.names, p.uses.outside = append(p.uses.names, Mention{t.text, t.pos, true}), true
	return bareKey{reference{pos: t.pos, name: t.text}}
}

func keyword(name string) (value any, ok bool) {
	switch strings.ToLower(name) {
	case "true":
		return true, true
	case "false":
		return false, true
	case "null":
		return nil, true
	default:
		return nil, false
	}
}

func (p *parser) operand() node {
	switch {
	case p.token.kind == tokenLiteral:
		return literal{p.advance().value}
	case p.token.kind == tokenPlaceholder:
		p.uses.outside, p.uses.placeholder = true, true
		return unresolved{p.advance().pos}
	case p.token.kind == tokenType:
		return p.static()
	case p.token.kind == tokenName:
		return p.named()
	case p.is("@", "&"):
		return p.markedBean()
	case p.is("{"):
		return p.collection()
	case p.eat("("):
		inner := p.expression()
		p.expect(")")
		return inner
	default:
		p.unexpected("a value")
		return nil
	}
}

func (p *parser) named() node {
	t := p.advance()
	if value, ok := keyword(t.text); ok {
		return literal{value}
	}
	switch {
	case strings.EqualFold(t.text, "new") && p.token.kind == tokenName:
		p.fail(t.pos, failure("new is not supported").Hint("use an inner bean, or call a function: T(package).NewThing(...)"))
	case p.is("("):
		p.fail(t.pos, failure("a call needs a bean or T(...) before it"))
	}
	return p.refer(t.pos, t.text)
}

// markedBean reads @name, &name or either with the name in quotes.
func (p *parser) markedBean() node {
	mark := p.advance()
	name, isString := p.token.value.(string)
	if p.token.kind == tokenName {
		name = p.token.text
	} else if !isString {
		p.unexpected("the name of a bean")
	}
	p.advance()
	return p.refer(mark.pos, strings.TrimPrefix(mark.text, "@")+name)
}

func (p *parser) refer(pos int, name string) node {
	p.uses.names, p.uses.outside = append(p.uses.names, Mention{Name: name, Offset: pos}), true
	if p.branches == 0 && !isBuiltIn(name) {
		p.uses.beans = append(p.uses.beans, name)
	}
	return reference{pos, name}
}

// static reads T(owner).member.
func (p *parser) static() node {
	t := p.advance()
	if p.isClass && !p.is(".", "?.") {
		return literal{javaLang(t.text)}
	}
	if !p.eat(".") && !p.eat("?.") {
		p.fail(t.pos, failure("T(...) must be followed by a constant or a function, as in T(time).Second"))
	}
	n := static{pos: t.pos, owner: javaLang(t.text), selector: p.selector(p.typeArguments())}
	p.uses.members, p.uses.outside = append(p.uses.members, Member{n.owner, n.name}), true
	return n
}

// typeArguments reads those after the name that is the current token. Brackets are an index unless a
// call follows them.
func (p *parser) typeArguments() string {
	ahead := p.lexer
	text := ahead.typeArguments()
	if end := ahead.pos; p.token.kind == tokenName && ahead.skip("(") {
		p.pos = end
		return text
	}
	return ""
}

// javaLang completes the short name of a class of java.lang, which needs no package in Java.
func javaLang(owner string) string {
	switch owner {
	case "Math", "System", "String", "Boolean", "Character", "Byte", "Short", "Integer", "Long", "Float", "Double":
		return "java.lang." + owner
	default:
		return owner
	}
}

// collection reads {}, {a, b}, {:} or {k: v, ...}.
func (p *parser) collection() node {
	pos := p.advance().pos
	switch {
	case p.eat("}"):
		return inlineList{pos: pos}
	case p.eat(":"):
		p.expect("}")
		return inlineMap{pos: pos}
	}
	first := p.key(":")
	if !p.eat(":") {
		return inlineList{pos, p.items(first, "}")}
	}
	n := inlineMap{pos, []node{first, p.expression()}}
	for p.eat(",") {
		key := p.key(":")
		p.expect(":")
		n.keysAndValues = append(n.keysAndValues, key, p.expression())
	}
	p.expect("}")
	return n
}
