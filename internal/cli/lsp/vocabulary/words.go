package vocabulary

import (
	"regexp"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/expr"
)

// Word is a name in a bean file.
type Word struct {
	text.Span
	Role    Role
	Name    string // decoded
	Element *syntax.Element
	Attr    *syntax.Attr // nil in the element's text
	// Bare is set inside an expression, where a name without quotes must be an identifier.
	Bare bool
}

var (
	placeholderKey = regexp.MustCompile(`\$\{([^${}:]+)`)
	staticMember   = regexp.MustCompile(`\bT\(\s*([^()\s]+)\s*\)\.(\w+)`)
	pointcutBean   = regexp.MustCompile(`\bbean\(\s*([^()\s]+)\s*\)`)
)

// Words lists the names in an element's attributes and text.
func Words(tree *syntax.Tree, e *syntax.Element) []Word {
	var words []Word
	for i := range e.Attrs {
		attr := &e.Attrs[i]
		if role, name := Shortcut(e, attr.Name); role != Plain {
			start := attr.NameSpan.Start + strings.IndexByte(attr.Name, ':') + 1
			words = append(words, Word{Span: text.Span{Start: start, End: start + len(name)}, Role: role, Name: strings.ReplaceAll(name, "-", ""), Element: e, Attr: attr})
		}
		words = newValue(tree, e, attr, attr.ValueSpan, false).appendWords(words)
	}
	if len(e.Texts) > 0 && Kind(e) != "description" {
		for _, t := range e.Texts {
			words = newValue(tree, e, nil, t.Span, t.CDATA).appendWords(words)
		}
	}
	return words
}

// WordAt returns the name that a cursor touches.
func WordAt(tree *syntax.Tree, offset int) (Word, bool) {
	if e := tree.At(offset); e != nil {
		words := Words(tree, e)
		if i := slices.IndexFunc(words, func(w Word) bool { return w.Touches(offset) }); i >= 0 {
			return words[i], true
		}
	}
	return Word{}, false
}

// value is that of an attribute, or a run of text.
type value struct {
	element *syntax.Element
	attr    *syntax.Attr
	decoded string
	start   int
	origin  func(int) int
}

func newValue(tree *syntax.Tree, e *syntax.Element, attr *syntax.Attr, span text.Span, literal bool) value {
	v := value{element: e, attr: attr, decoded: tree.Slice(span), start: span.Start, origin: func(offset int) int { return offset }}
	if !literal {
		v.decoded, v.origin = syntax.DecodeWithOffsets(v.decoded)
	}
	return v
}

func (v value) word(role Role, from, to int) Word {
	span := text.Span{Start: v.start + v.origin(from), End: v.start + v.origin(to)}
	return Word{Span: span, Role: role, Name: v.decoded[from:to], Element: v.element, Attr: v.attr}
}

func (v value) appendWords(words []Word) []Word {
	if strings.Contains(v.decoded, "{") {
		words = v.appendExpressions(v.appendKeys(words))
	}
	switch meaning := MeaningOf(v.element, v.attr); meaning.Role {
	case Plain:
		return words
	case Pointcut:
		for _, at := range pointcutBean.FindAllStringSubmatchIndex(v.decoded, -1) {
			words = append(words, v.word(Reference, at[2], at[3]))
		}
		return words
	default:
		return v.appendList(words, meaning)
	}
}

func (v value) appendList(words []Word, meaning Meaning) []Word {
	if expr.Has(v.decoded) {
		return words
	}
	for from := 0; from < len(v.decoded); {
		piece := v.decoded[from:]
		if end := strings.IndexAny(piece, meaning.Separators); end >= 0 {
			piece = piece[:end]
		}
		name := strings.TrimSpace(piece)
		if meaning.Role == Reference {
			name = strings.TrimLeft(name, "&")
		}
		// A name with a placeholder is not known yet, but for a file's, which the environment completes.
		if start := from + strings.Index(piece, name); name != "" && (meaning.Role == File || !strings.ContainsAny(name, "{}")) {
			words = append(words, v.word(meaning.Role, start, start+len(name)))
		}
		if from += len(piece) + 1; meaning.FirstOnly {
			break
		}
	}
	return words
}

func (v value) appendKeys(words []Word) []Word {
	for _, at := range placeholderKey.FindAllStringSubmatchIndex(v.decoded, -1) {
		escaped, built := strings.HasSuffix(v.decoded[:at[0]], `\`), strings.HasPrefix(v.decoded[at[1]:], "$")
		if !escaped && !built {
			words = append(words, v.word(Key, at[2], at[3]))
		}
	}
	return words
}

func (v value) appendExpressions(words []Word) []Word {
	if !expr.Has(v.decoded) {
		return words
	}
	for _, at := range staticMember.FindAllStringSubmatchIndex(v.decoded, -1) {
		member := v.word(Member, at[2], at[5])
		member.Name = v.decoded[at[2]:at[3]] + "." + v.decoded[at[4]:at[5]]
		words = append(words, member)
	}
	template, err := expr.Parse(v.decoded)
	if err != nil {
		return words
	}
	for _, mention := range template.Mentions() {
		name := strings.TrimLeft(mention.Name, "&")
		start := mention.Offset + strings.Index(v.decoded[mention.Offset:], name)
		if start < mention.Offset || name == "" {
			continue
		}
		word := v.word(Reference, start, start+len(name))
		if word.Bare = !strings.ContainsAny(v.decoded[mention.Offset:start], `'"`); mention.MayBeKey {
			word.Role = KeyOrReference
		}
		words = append(words, word)
	}
	return words
}
