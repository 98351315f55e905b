package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
)

// Repaired is a well-formed text with all that could be made of a tree. Elements stay on their lines,
// so that messages which name a line stay right.
type Repaired struct {
	Text string
	// Origins has the offset in the tree's file of each element and text, by its line and column here.
	Origins map[beans.Position]int
}

type repairer struct {
	*Tree
	out     strings.Builder
	next    beans.Position // of what is written next
	origins map[beans.Position]int
}

// Repair leaves out comments, nameless tags and attributes without a value, and closes what is open.
// The tree must have a root.
func (t *Tree) Repair() Repaired {
	r := &repairer{Tree: t, next: beans.Position{Line: 1, Column: 1}, origins: make(map[beans.Position]int, len(t.Elements))}
	r.out.Grow(len(t.Text))
	r.write(strings.ReplaceAll(t.Slice(t.doctype), "\r", ""))
	r.element(t.Root)
	return Repaired{r.out.String(), r.origins}
}

func (r *repairer) write(pieces ...string) {
	for _, piece := range pieces {
		r.out.WriteString(piece)
		if last := strings.LastIndexByte(piece, '\n'); last >= 0 {
			r.next, piece = beans.Position{Line: r.next.Line + strings.Count(piece, "\n"), Column: 1}, piece[last+1:]
		}
		r.next.Column += utf8.RuneCountInString(piece)
	}
}

func (r *repairer) element(e *Element) {
	if !isName(e.Name) {
		return
	}
	for line := r.LineOf(e.Start) + 1; r.next.Line < line; {
		r.write("\n")
	}
	r.origins[r.next] = e.Start
	r.write("<", e.Name)
	for i := range e.Attrs {
		if attr := &e.Attrs[i]; attr.Quote != 0 && isName(attr.Name) && e.Attr(attr.Name) == attr {
			r.write(" ", attr.Name, `="`, r.escaped(attr.Value, false), `"`)
		}
	}
	if len(e.Children)+len(e.Texts) == 0 {
		r.write("/>")
		return
	}
	r.write(">")
	texts := e.Texts
	for _, child := range e.Children {
		for ; len(texts) > 0 && texts[0].Start < child.Start; texts = texts[1:] {
			r.text(texts[0])
		}
		r.element(child)
	}
	for _, t := range texts {
		r.text(t)
	}
	r.write("</", e.Name, ">")
}

func (r *repairer) text(t Text) {
	solid := strings.TrimLeft(r.Slice(t.Span), spaces)
	start := t.End - len(solid)
	r.write(r.escaped(r.Text[t.Start:start], false))
	r.origins[r.next] = start
	r.write(r.escaped(solid, t.CDATA))
}

// escaped keeps a reference that a DOCTYPE may have declared.
func (r *repairer) escaped(written string, literal bool) string {
	if !strings.ContainsFunc(written, func(c rune) bool { return c < ' ' || c > '~' || c == '&' || c == '<' || c == '>' || c == '"' }) {
		return written
	}
	if !literal {
		written = Decode(written)
	}
	var out strings.Builder
	for i, c := range written {
		switch {
		case c == '&' && !literal && r.isDeclared(written[i+1:]):
			out.WriteRune(c)
		case c == '>':
			out.WriteString("&gt;")
		case c >= ' ' && c != 0xFFFE && c != 0xFFFF, c == '\n', c == '\t':
			out.WriteString(Escape(string(c)))
		}
	}
	return out.String()
}

func (r *repairer) isDeclared(reference string) bool {
	if r.doctype.End == 0 {
		return false
	}
	name, _, ended := strings.Cut(reference, ";")
	return ended && slices.Contains(strings.Fields(r.Slice(r.doctype)), name)
}

// isName reports whether XML allows the name for an element or an attribute.
func isName(name string) bool {
	prefix, local := SplitName(name)
	return isPlainName(local) && (local == name || isPlainName(prefix))
}

func isPlainName(name string) bool {
	for i, c := range name {
		if !unicode.IsLetter(c) && c != '_' && (i == 0 || !unicode.IsDigit(c) && c != '-' && c != '.') {
			return false
		}
	}
	return name != ""
}
