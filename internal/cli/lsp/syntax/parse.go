package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/base/slab"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
)

const (
	spaces       = " \t\r\n"
	mostMistakes = 100
)

type parser struct {
	*Tree
	at   int
	open []*Element

	elements slab.Of[Element]
	kept     slab.Of[Attr]
	children slab.Of[*Element]
	attrs    []Attr // of the current tag
}

// Parse never fails.
func Parse(file *text.File) *Tree {
	p := &parser{Tree: &Tree{File: file, Elements: make([]*Element, 0, strings.Count(file.Text, "<"))}}
	for p.at < len(p.Text) {
		switch {
		case p.Text[p.at] != '<':
			p.characters()
		case p.has("<!--"):
			p.comment("<!--", "-->")
		case p.has("<?"):
			p.comment("<?", "?>")
		case p.has("<![CDATA["):
			p.cdata()
		case p.has("<!"):
			p.declaration()
		case p.has("</"):
			p.endTag()
		default:
			p.startTag()
		}
	}
	p.abandon(0, len(p.Text))
	return p.Tree
}

func (p *parser) has(prefix string) bool { return strings.HasPrefix(p.Text[p.at:], prefix) }

func (p *parser) accept(prefix string) bool {
	found := p.has(prefix)
	if found {
		p.at += len(prefix)
	}
	return found
}

func (p *parser) skipSpace() {
	for p.at < len(p.Text) && p.Text[p.at] <= ' ' {
		p.at++
	}
}

// skipTo moves to the next of the characters, or to the end.
func (p *parser) skipTo(characters string) {
	if n := strings.IndexAny(p.Text[p.at:], characters); n >= 0 {
		p.at += n
	} else {
		p.at = len(p.Text)
	}
}

func (p *parser) since(start int) text.Span { return text.Span{Start: start, End: p.at} }

func (p *parser) mistake(at text.Span, format string, args ...any) {
	if len(p.Mistakes) < mostMistakes {
		p.Mistakes = append(p.Mistakes, Mistake{at, fmt.Sprintf(format, args...)})
	}
}

func (p *parser) innermost() *Element {
	if len(p.open) == 0 {
		return nil
	}
	return p.open[len(p.open)-1]
}

func (p *parser) characters() {
	start := p.at
	if p.skipSpace(); p.at == len(p.Text) || p.Text[p.at] == '<' {
		return
	}
	p.skipTo("<")
	p.addText(Text{Span: p.since(start)})
}

func (p *parser) addText(t Text) {
	if e := p.innermost(); e != nil {
		e.Texts = append(e.Texts, t)
	}
}

// section passes over markup with an opening and a closing. Without a closing it ends with its line,
// so that the rest of the file stays in sight.
func (p *parser) section(opening, closing string) (inside text.Span) {
	start := p.at
	p.at += len(opening)
	if len(p.Mistakes) < mostMistakes { // each search in vain reads to the end of the file
		if n := strings.Index(p.Text[p.at:], closing); n >= 0 {
			p.at += n + len(closing)
			return text.Span{Start: start + len(opening), End: p.at - len(closing)}
		}
	}
	p.mistake(p.since(start), "%q is never closed by %q", opening, closing)
	p.skipTo("\r\n")
	return p.since(start + len(opening))
}

func (p *parser) comment(opening, closing string) {
	inside := p.section(opening, closing)
	p.comments = append(p.comments, text.Span{Start: inside.Start - len(opening), End: max(p.at, inside.End+1)})
}

func (p *parser) cdata() { p.addText(Text{Span: p.section("<![CDATA[", "]]>"), CDATA: true}) }

// declaration passes over a DOCTYPE, with what it has in brackets.
func (p *parser) declaration() {
	start, isDoctype := p.at, p.has("<!DOCTYPE") && p.Root == nil
	p.at += len("<!")
	if p.skipTo("[<>"); isDoctype && p.has("[") {
		if end := subsetEnd.FindStringIndex(p.Text[p.at:]); end != nil {
			p.at += end[1] - 1
		}
	}
	if p.accept(">") && isDoctype {
		p.doctype = p.since(start)
	} else {
		p.mistake(text.Span{Start: start, End: start + len("<!")}, `"<!" starts no comment`)
	}
}

func (p *parser) endTag() {
	start := p.at
	p.at += len("</")
	name := p.name()
	if p.skipSpace(); !p.accept(">") {
		p.at = name.End
		p.mistake(p.since(start), `the end tag has no ">"`)
	}
	i := p.closedBy(p.Slice(name), start)
	if i < 0 {
		p.mistake(p.since(start), "</%s> closes no element", p.Slice(name))
		return
	}
	e := p.open[i]
	p.abandon(i+1, start)
	e.End, e.EndName, p.open = p.at, name, p.open[:i]
}

// closedBy returns the index of the open element that an end tag is for, or -1. An unfinished tag
// does not take the end tag that lines up with an outer element.
func (p *parser) closedBy(name string, at int) int {
	found := -1
	for i, e := range slices.Backward(p.open) {
		switch {
		case e.Name != name || name == "":
		case found < 0 && !e.Unfinished, p.column(e.Start) == p.column(at):
			return i
		case found < 0:
			found = i
		}
	}
	return found
}

func (p *parser) column(offset int) int { return offset - p.Line(p.LineOf(offset)).Start }

// abandon ends the open elements from an index on, which have no end tag. Each keeps the children
// that are indented under it; the others are its siblings.
func (p *parser) abandon(from, end int) {
	for len(p.open) > from {
		e := p.innermost()
		e.End, e.Unclosed, p.open = end, true, p.open[:len(p.open)-1]
		if !e.Unfinished {
			p.mistake(e.NameSpan(), "<%s> is never closed", e.Name)
		}
		first := slices.IndexFunc(e.Children, func(child *Element) bool { return !p.isUnder(child, e) })
		if first < 0 || e.Parent == nil {
			continue
		}
		siblings := e.Children[first:]
		for _, sibling := range siblings {
			sibling.Parent = e.Parent
		}
		e.End, e.Children, e.Parent.Children = siblings[0].Start, e.Children[:first], append(e.Parent.Children, siblings...)
		e.Texts = slices.DeleteFunc(e.Texts, func(t Text) bool { return t.Start >= e.End })
	}
}

func (p *parser) isUnder(child, e *Element) bool {
	if p.LineOf(child.Start) == p.LineOf(e.Start) {
		return !e.Unfinished
	}
	return p.column(child.Start) > p.column(e.Start)
}

func (p *parser) add(e *Element, isOpen bool) {
	if e.Parent = p.innermost(); e.Parent != nil {
		if e.Parent.Children == nil {
			e.Parent.Children = p.children.Room(4) // enough for most beans
		}
		e.Parent.Children = append(e.Parent.Children, e)
	} else if p.Root == nil && e.Name != "" {
		p.Root = e
	}
	if p.Elements = append(p.Elements, e); isOpen && len(p.open) < limit.ElementDepth {
		p.open = append(p.open, e)
	}
}
