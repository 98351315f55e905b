package expand

import (
	"slices"
	"strings"
)

// Literal returns the result of a text that is one literal value.
func Literal(text string) Result {
	return Result{Text: text, Secret: true, literals: []stretch{{0, len(text)}}}
}

// Template returns the text for a definition, where another configurer may search it for placeholders
// and its #{...} is then evaluated. The literal values are spelt so that they come through both as they
// are: a#{b} becomes a#{'#'}{b}, and inside an expression a value is a string or a part of one.
func (r Result) Template() string {
	if len(r.literals) == 0 {
		return r.Text
	}
	t := template{text: r.Text}
	done := 0
	for _, s := range r.literals {
		t.own(done, s.from)
		t.literal(s.from, s.to)
		done = s.to
	}
	t.own(done, len(r.Text))
	return string(t.out)
}

// template follows just enough of the expression syntax to know where a value stands.
type template struct {
	text    string
	out     []byte
	braces  int  // that are open; 0 outside an expression
	quote   byte // of the string that is open, or 0
	opened  int  // where that string starts in out
	spliced bool // that string has been cut in pieces, which need parentheses
}

// opens reports whether the byte at i may start an expression or a placeholder, in the usual syntax or
// one like it, or escapes one.
func (t *template) opens(i int) bool {
	rest := strings.TrimPrefix(t.text[i:], `\`)
	return len(rest) > 1 && strings.ContainsAny(rest[:1], "#$%@") && strings.ContainsAny(rest[1:2], "{[(")
}

// own copies text that is no literal value, up to the start of one or the end.
func (t *template) own(from, to int) {
	for i := from; i < to; i++ {
		c := t.text[i]
		switch {
		case i == to-1 && t.opens(i) && (t.braces == 0 || t.quote != 0): // with the value's first byte
			t.plain(i)
			continue
		case t.braces == 0:
			if c == '{' && i > from && t.text[i-1] == '#' {
				t.braces = 1
			}
		case c == t.quote && i+1 < to && t.text[i+1] == c: // a doubled quote stands for one
			t.out, i = append(t.out, c), i+1
		case c == t.quote && c != 0:
			t.closeString()
			continue
		case t.quote != 0:
		case c == '\'' || c == '"':
			t.quote, t.opened = c, len(t.out)
		case c == '{':
			t.braces++
		case c == '}':
			t.braces--
		}
		t.out = append(t.out, c)
	}
}

func (t *template) literal(from, to int) {
	bare := t.braces > 0 && t.quote == 0
	if value := t.text[from:to]; bare && isConstant(value) && !t.alone(from, to) {
		t.out = append(t.out, value...)
		return
	}
	if bare {
		t.quote, t.opened, t.out = '\'', len(t.out), append(t.out, '\'')
	}
	for i := from; i < to; i++ {
		t.plain(i)
	}
	if bare {
		t.closeString()
	}
}

// alone reports whether a stretch is all of its expression. Then nothing needs it to be a number.
func (t *template) alone(from, to int) bool {
	return strings.HasSuffix(strings.TrimRight(t.text[:from], " "), "#{") && strings.HasPrefix(strings.TrimLeft(t.text[to:], " "), "}")
}

// plain writes the byte at i, outside an expression or in a string, so that it stands for itself.
func (t *template) plain(i int) {
	switch c := t.text[i]; {
	case t.opens(i) && t.quote == 0:
		t.out = append(t.out, '#', '{', '\'', c, '\'', '}')
	case t.opens(i):
		t.out, t.spliced = append(t.out, c, t.quote, '+', t.quote), true
	case c == t.quote && c != 0:
		t.out = append(t.out, c, c)
	default:
		t.out = append(t.out, c)
	}
}

func (t *template) closeString() {
	if t.out = append(t.out, t.quote); t.spliced {
		t.out = append(slices.Insert(t.out, t.opened, '('), ')')
	}
	t.quote, t.spliced = 0, false
}

// isConstant reports whether a value is a boolean or a decimal number, so that #{${token.ttl} * 60}
// multiplies. Digits after a leading zero are a code rather than a number.
func isConstant(value string) bool {
	digits := func(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
	whole, fraction, hasFraction := strings.Cut(strings.TrimPrefix(value, "-"), ".")
	return value == "true" || value == "false" ||
		digits(whole) && (whole == "0" || whole[0] != '0') && (!hasFraction || digits(fraction))
}
