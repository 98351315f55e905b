package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
)

// Repaired is a well-formed text with all that could be made of a tree. Elements stay on their lines,
// so that messages which name a line stay right.
type Repaired struct {
	Text    string
	origins []origin // in the order of Text
}

// origin is the place of an element or a text in the repaired text, and its offset in the tree's file.
type origin struct{ line, column, offset int }

// Origin returns the offset in the tree's file of the element or text that starts at a place, unless
// it has been copied and so has not moved.
func (r Repaired) Origin(pos beans.Position) (offset int, ok bool) {
	i, ok := slices.BinarySearchFunc(r.origins, pos, func(o origin, pos beans.Position) int { return cmp.Or(o.line-pos.Line, o.column-pos.Column) })
	if !ok {
		return 0, false
	}
	return r.origins[i].offset, true
}

type repairer struct {
	*Tree
	thorough     bool
	out          strings.Builder
	counted      int // the length of out that line and column stand after
	line, column int
	origins      []origin
}

// Repair leaves out comments, nameless tags and attributes without a value, and closes what is open.
// The tree must have a root. Unless it is thorough, it copies those of the root's children in which
// the tree has no mistake: that is quicker, but a stricter parser may find one.
func (t *Tree) Repair(thorough bool) Repaired {
	r := &repairer{Tree: t, thorough: thorough, line: 1, column: 1}
	r.out.Grow(len(t.Text))
	r.write(strings.ReplaceAll(t.Slice(t.doctype), "\r", ""))
	r.element(t.Root)
	return Repaired{r.out.String(), r.origins}
}

func (r *repairer) write(pieces ...string) {
	for _, piece := range pieces {
		r.out.WriteString(piece)
	}
}

// count moves line and column to the end of what is written.
func (r *repairer) count() {
	fresh := r.out.String()[r.counted:]
	if n := strings.Count(fresh, "\n"); n > 0 {
		r.line, r.column, fresh = r.line+n, 1, fresh[strings.LastIndexByte(fresh, '\n')+1:]
	}
	r.column, r.counted = r.column+utf8.RuneCountInString(fresh), r.out.Len()
}

// mark notes that what is written next comes from an offset.
func (r *repairer) mark(offset int) {
	r.count()
	r.origins = append(r.origins, origin{r.line, r.column, offset})
}

func (r *repairer) element(e *Element) {
	if !isName(e.Name) {
		return
	}
	r.count()
	r.write(strings.Repeat("\n", max(r.LineOf(e.Start)+1-r.line, 0)))
	if r.copied(e) {
		return
	}
	r.mark(e.Start)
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

// copied writes an element with its indentation if it can stay at its place, so that it needs no origins.
func (r *repairer) copied(e *Element) bool {
	if r.thorough || e.Parent != r.Root || e.Unclosed || len(r.Mistakes) == mostMistakes {
		return false
	}
	r.count()
	line := r.LineOf(e.Start)
	written := r.Text[r.Line(line).Start:e.End]
	if r.line != line+1 || r.column != 1 || len(written) != len(r.Indent(e.Start))+e.End-e.Start ||
		strings.Count(written, "\n") != r.LineOf(e.End-1)-line || // a line ends with a bare CR
		slices.ContainsFunc(r.Mistakes, func(m Mistake) bool { return e.Start <= m.Start && m.Start < e.End }) {
		return false
	}
	r.write(written)
	return true
}

func (r *repairer) text(t Text) {
	solid := strings.TrimLeft(r.Slice(t.Span), spaces)
	start := t.End - len(solid)
	r.write(r.escaped(r.Text[t.Start:start], false))
	if escaped := r.escaped(solid, t.CDATA); escaped != "" {
		r.mark(start)
		r.write(escaped)
	}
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
