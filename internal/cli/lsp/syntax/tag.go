package syntax

import (
	"regexp"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/text"
)

var (
	subsetEnd = regexp.MustCompile(`\]\s*>`)
	// nextAttribute is how a value ends that has taken the opening quote of the next for its closing one.
	nextAttribute = regexp.MustCompile(`\s+[\w:.-]+\s*=\s*$`)
)

// inName has the bytes that may be part of a name.
var inName = func() (in [256]bool) {
	for c := range in {
		in[c] = text.IsWordByte(byte(c)) || c == '-' || c == ':' || c == '.'
	}
	return in
}()

func (p *parser) name() text.Span {
	rest, n := p.Text[p.at:], 0
	for n < len(rest) && inName[rest[n]] {
		n++
	}
	p.at += n
	return p.since(p.at - n)
}

func (p *parser) startTag() {
	e := p.elements.New()
	e.Start, p.attrs = p.at, p.attrs[:0]
	p.at++
	e.Name = p.Slice(p.name())
	isOpen := p.attributes(e)
	e.Tag, e.End, e.Attrs = p.since(e.Start), p.at, append(p.kept.Room(len(p.attrs)), p.attrs...)
	switch {
	case e.Name == "":
		p.breaks(e, text.Span{Start: e.Start, End: e.Start + 1}, `"<" starts no tag`)
	case e.Unfinished:
		p.breaks(e, e.NameSpan(), `the tag <%s has no ">"`, e.Name)
	}
	p.add(e, isOpen && e.Name != "")
}

// breaks records the first mistake in a start tag.
func (p *parser) breaks(e *Element, at text.Span, format string, args ...any) {
	if !e.Broken {
		p.mistake(at, format, args...)
	}
	e.Broken = true
}

// attributes reads to the end of a start tag, and reports whether content may follow.
func (p *parser) attributes(e *Element) (isOpen bool) {
	for {
		switch p.skipSpace(); {
		case p.accept("/>"):
			return false
		case p.accept(">"):
			return true
		case p.at == len(p.Text), p.Text[p.at] == '<':
			e.Unfinished = true
			return true
		case inName[p.Text[p.at]]:
			p.attrs = append(p.attrs, p.attribute(e))
		default:
			p.at++
			p.breaks(e, p.since(p.at-1), "%q has no place in a tag", p.Text[p.at-1])
		}
	}
}

func (p *parser) attribute(e *Element) Attr {
	name := p.name()
	attr := Attr{Name: p.Slice(name), NameSpan: name}
	p.skipSpace()
	hasValue := p.accept("=")
	if p.skipSpace(); !hasValue || !p.has(`"`) && !p.has("'") {
		p.breaks(e, name, "the attribute %q has no value in quotes", attr.Name)
		return attr
	}
	attr.Quote = p.Text[p.at]
	p.at++
	length, closed := valueLength(p.Text[p.at:], attr.Quote)
	attr.ValueSpan = text.Span{Start: p.at, End: p.at + length}
	if attr.Value, p.at = p.Slice(attr.ValueSpan), p.at+length; closed {
		p.at++
	} else {
		p.breaks(e, name, "the value of %q has no closing quote", attr.Name)
	}
	return attr
}

// valueLength finds the end of the value with which a text starts. Where the closing quote has not
// been typed yet, that is before the next attribute, the end of the tag or the end of the line.
func valueLength(rest string, quote byte) (length int, closed bool) {
	for length < len(rest) && rest[length] != quote && (rest[length] != '<' || isLessThan(rest[length+1:])) {
		length++
	}
	value := rest[:length]
	if closed = length < len(rest) && rest[length] == quote; closed {
		after := rest[length+1:]
		if after == "" || strings.IndexByte(spaces+"><", after[0]) >= 0 || strings.HasPrefix(after, "/>") {
			return length, true
		}
		next := nextAttribute.FindStringIndex(value)
		if next == nil {
			return length, true
		}
		value = value[:next[0]]
	}
	if end := strings.IndexAny(value, "\r\n"); end >= 0 {
		value = value[:end]
	}
	if inside, ended := strings.CutSuffix(strings.TrimRight(value, spaces), ">"); ended {
		value = strings.TrimSuffix(inside, "/")
	}
	return len(value), false
}

// isLessThan tells the "<" of a comparison, by what follows it, from that of a tag.
func isLessThan(after string) bool {
	return after != "" && strings.IndexByte(" =0123456789", after[0]) >= 0
}
