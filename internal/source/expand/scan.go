package expand

import "strings"

// source is a text and its placeholders, in the order in which they start.
type source struct {
	text   string
	spans  []span
	secret bool // the text is a secret, so the keys in it may be parts of one
}

// span is where a placeholder stands.
type span struct {
	start   int // of the prefix
	end     int // of the content, where the suffix starts; 0 if there is none
	next    int // the index of the first span after the suffix
	escaped bool
}

func (s span) closed() bool { return s.end > 0 }

// section is a stretch of a source, with the index of the first span that may lie in it.
type section struct {
	from, to, first int
}

// scan pairs prefixes with suffixes in one pass. Plain brackets inside a placeholder pair up too,
// so that a default may be JSON or an expression.
func (e *expansion) scan(text string) (source, error) {
	type opened struct{ span, brackets int }
	src, bracket := source{text: text}, e.bracket()
	open := make([]opened, 0, 8)
	for i := 0; i < len(text); {
		if len(open) == 0 {
			skip := strings.Index(text[i:], e.Prefix)
			if skip < 0 {
				break
			}
			i += skip
		}
		switch top := len(open) - 1; {
		case top >= 0 && strings.HasPrefix(text[i:], e.Suffix):
			if open[top].brackets--; open[top].brackets < 0 {
				s := &src.spans[open[top].span]
				s.end, s.next, open = i, len(src.spans), open[:top]
			}
			i += len(e.Suffix)
		case strings.HasPrefix(text[i:], e.Prefix):
			if len(open) >= deepest {
				return src, tooDeep()
			}
			if err := e.spend(spanCost); err != nil {
				return src, err
			}
			open = append(open, opened{span: len(src.spans)})
			src.spans = append(src.spans, span{start: i, escaped: e.isEscaped(text[:i])})
			i += len(e.Prefix)
		default:
			if bracket != "" && text[i] == bracket[0] {
				open[top].brackets++
			}
			i++
		}
	}
	return src, nil
}

// bracket returns the opening bracket that ends the prefix and that the suffix closes, or "".
func (r *Resolver) bracket() string {
	for _, pair := range [...]string{"{}", "[]", "()"} {
		if strings.HasSuffix(r.Prefix, pair[:1]) && r.Suffix == pair[1:] {
			return pair[:1]
		}
	}
	return ""
}

// isEscaped reports whether what follows the text is escaped by it.
func (r *Resolver) isEscaped(before string) bool {
	return r.Escape != "" && strings.HasSuffix(before, r.Escape)
}

// split cuts a placeholder's content at the first separator that is neither escaped nor part of a
// placeholder inside it.
func (r *Resolver) split(src *source, content section) (key, fallback section, found bool) {
	if r.Separator == "" {
		return content, section{}, false
	}
	from, i := content.from, content.first
	for ; i < len(src.spans) && src.spans[i].start < content.to; i = src.spans[i].next {
		if at := r.findSeparator(src.text, from, src.spans[i].start); at >= 0 {
			break
		}
		from = src.spans[i].end + len(r.Suffix)
	}
	at := r.findSeparator(src.text, from, content.to)
	if at < 0 {
		return content, section{}, false
	}
	return section{content.from, at, content.first}, section{at + len(r.Separator), content.to, i}, true
}

func (r *Resolver) findSeparator(text string, from, to int) int {
	for at := from; ; at += len(r.Separator) {
		skip := strings.Index(text[at:to], r.Separator)
		if skip < 0 {
			return -1
		}
		if at += skip; !r.isEscaped(text[from:at]) {
			return at
		}
	}
}
