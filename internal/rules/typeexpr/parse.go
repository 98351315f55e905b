package typeexpr

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// mostParts limits how many types one may be made of, and so how deep they nest.
const mostParts = 200

// Parse reads a whole text as a type.
func Parse(text string) (*Expr, error) {
	p := &parser{text: text, rest: text}
	e := p.expr()
	if p.skipSpace(); p.rest != "" {
		p.want("the end")
	}
	if p.mistake != "" {
		return nil, fault.New(fault.ErrNoSuchClass, "cannot read %s: %s", redact.Quote(text), p.mistake)
	}
	return e, nil
}

// parser keeps the first mistake, after which nothing is left to read.
type parser struct {
	text    string
	rest    string
	parts   int
	mistake string
}

func (p *parser) fail(mistake string) {
	if p.mistake == "" {
		p.mistake, p.rest = mistake, ""
	}
}

func (p *parser) want(what string) {
	if p.skipSpace(); p.rest == "" {
		p.fail("it ends where " + what + " should be")
	} else {
		// A part of the text could be part of a secret, and would not be masked.
		p.fail(fmt.Sprintf("want %s at character %d", what, utf8.RuneCountInString(p.text[:len(p.text)-len(p.rest)])+1))
	}
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace) }

func (p *parser) take(token string) (found bool) {
	p.skipSpace()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) need(token string) {
	if !p.take(token) {
		p.want(strconv.Quote(token))
	}
}

// word reads a keyword, a number or a qualified name. It is empty if there is none.
func (p *parser) word() string {
	p.skipSpace()
	rest := strings.TrimLeftFunc(p.rest, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("/.-_~+%$·", r)
	})
	word := p.rest[:len(p.rest)-len(rest)]
	p.rest = rest
	return word
}

func (p *parser) around(kind Kind) *Expr { return &Expr{Kind: kind, Parts: []*Expr{p.expr()}} }

func (p *parser) expr() *Expr {
	if p.parts++; p.parts > mostParts {
		p.fail(fmt.Sprintf("it passes the limit of %d types", mostParts))
	}
	switch {
	case p.take("*"):
		return p.around(Pointer)
	case p.take("("):
		defer p.need(")")
		return p.expr()
	case p.take("<-"):
		if p.word() != "chan" {
			p.fail(`"<-" must stand beside "chan"`)
		}
		return p.around(RecvChan)
	case p.take("["):
		return p.sliceOrArray()
	default:
		return p.afterWord(p.word())
	}
}

func (p *parser) sliceOrArray() *Expr {
	if p.take("]") {
		return p.around(Slice)
	}
	length, err := strconv.ParseUint(p.word(), 10, 31)
	if err != nil {
		p.fail("the length of an array must be a number")
	}
	p.need("]")
	e := p.around(Array)
	e.Len = int(length)
	return e
}

func (p *parser) afterWord(word string) *Expr {
	switch word {
	case "":
		p.want("a type")
	case "chan":
		if p.take("<-") {
			return p.around(SendChan)
		}
		return p.around(Chan)
	case "map":
		p.need("[")
		key := p.expr()
		p.need("]")
		return &Expr{Kind: Map, Parts: []*Expr{key, p.expr()}}
	case "func":
		return p.signature()
	case "struct", "interface":
		if !p.take("{") || !p.take("}") {
			p.fail("only an empty " + word + " can be spelt out: declare the type in Go, and name it")
		}
		if word == "struct" {
			return &Expr{Name: EmptyStruct}
		}
		word = "any"
	case "byte":
		word = "uint8"
	case "rune":
		word = "int32"
	}
	// Within type arguments, reflect escapes the dots in an import path's last element.
	e := &Expr{Name: strings.ReplaceAll(word, "%2e", ".")}
	if p.take("[") {
		if p.list(e, "]"); len(e.Parts) == 0 {
			p.fail("there are no type arguments between the brackets")
		}
	}
	return e
}

// list adds to e's parts up to the closing token.
func (p *parser) list(e *Expr, end string) {
	for p.mistake == "" && !p.take(end) {
		if e.Kind == Func && e.Len < 0 && p.take("...") {
			e.Parts, e.Variadic = append(e.Parts, p.around(Slice)), true
			p.need(end)
			return
		}
		if e.Parts = append(e.Parts, p.expr()); !p.take(",") {
			p.need(end)
			return
		}
	}
}

// signature reads a func type, whose parameters have no names.
func (p *parser) signature() *Expr {
	e := &Expr{Kind: Func, Len: -1} // until the parameters are counted
	p.need("(")
	p.list(e, ")")
	e.Len = len(e.Parts)
	if p.take("(") {
		p.list(e, ")")
	} else if p.rest != "" && !strings.ContainsAny(p.rest[:1], ",])") {
		e.Parts = append(e.Parts, p.expr())
	}
	return e
}
