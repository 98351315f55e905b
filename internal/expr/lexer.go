package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenLiteral
	tokenSymbol
	tokenType        // T(text)
	tokenPlaceholder // ${...}
)

type token struct {
	kind  tokenKind
	pos   int
	text  string // of a name, symbol or type
	value any    // of a literal
}

// describe names a token without giving away what it says.
func (t token) describe() string {
	switch t.kind {
	case tokenEnd:
		return "the end of the text"
	case tokenSymbol:
		return `"` + t.text + `"`
	case tokenName:
		return "a name"
	default:
		return "a value"
	}
}

// lexer cuts tokens on demand, since only the parser knows where an expression ends and text resumes.
type lexer struct {
	source   string
	pos      int
	afterDot bool // a name here is a member, even T
}

var pairs = [...]string{"==", "!=", "<=", ">=", "&&", "||", "?:", "?.", "++", "--", "?[", "![", "^[", "$["}

const singles = "+-*/%^<>!?:.,()[]{}@&#="

func (l *lexer) next() (token, *fault.Problem) {
	l.take(unicode.IsSpace)
	t := token{pos: l.pos}
	rest := l.source[l.pos:]
	first, _ := utf8.DecodeRuneInString(rest)
	var problem *fault.Problem
	switch {
	case rest == "":
	case first == '\'' || first == '"':
		t.kind = tokenLiteral
		t.value, problem = l.quoted(rest[:1])
	case isDigit(first):
		t.kind = tokenLiteral
		t.value, problem = l.number()
	case strings.HasPrefix(rest, "${"):
		t.kind, problem = tokenPlaceholder, l.placeholder()
	case isNameRune(first) && !strings.HasPrefix(rest, "$["):
		t.kind, t.text = tokenName, l.take(isNameRune)
		if t.text == "T" && !l.afterDot && l.skip("(") {
			t.kind = tokenType
			t.text, problem = l.typeName()
		}
	default:
		t.kind = tokenSymbol
		t.text, problem = l.symbol()
	}
	l.afterDot = t.kind == tokenSymbol && strings.HasSuffix(t.text, ".")
	return t, problem
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNameRune(r rune) bool {
	return r == '_' || r == '$' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

func (l *lexer) take(wanted func(rune) bool) string {
	rest := l.source[l.pos:]
	taken := rest[:len(rest)-len(strings.TrimLeftFunc(rest, wanted))]
	l.pos += len(taken)
	return taken
}

// skip passes over spaces, and over text if that comes next.
func (l *lexer) skip(text string) bool {
	l.take(unicode.IsSpace)
	found := strings.HasPrefix(l.source[l.pos:], text)
	if found {
		l.pos += len(text)
	}
	return found
}

func (l *lexer) symbol() (string, *fault.Problem) {
	rest := l.source[l.pos:]
	for _, pair := range pairs {
		if strings.HasPrefix(rest, pair) {
			l.pos += len(pair)
			return pair, nil
		}
	}
	if !strings.Contains(singles, rest[:1]) {
		return "", failure("this character has no meaning in an expression")
	}
	l.pos++
	return rest[:1], nil
}

// quoted reads a string, in which a doubled quote stands for one and a backslash for itself.
func (l *lexer) quoted(quote string) (string, *fault.Problem) {
	start := l.pos + 1
	for l.pos = start; ; l.pos++ {
		length := strings.Index(l.source[l.pos:], quote)
		if length < 0 {
			return "", failure("the string has no closing quote")
		}
		l.pos += length + 1
		if !strings.HasPrefix(l.source[l.pos:], quote) {
			return strings.ReplaceAll(l.source[start:l.pos-1], quote+quote, quote), nil
		}
	}
}

func (l *lexer) placeholder() *fault.Problem {
	for depth := 0; l.pos < len(l.source); {
		c := l.source[l.pos]
		l.pos++
		switch c {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return nil
			}
		}
	}
	return failure(`the placeholder has no closing "}"`)
}

// typeName reads the rest of T(...): a dotted name or an import path, perhaps with type arguments.
func (l *lexer) typeName() (string, *fault.Problem) {
	l.take(unicode.IsSpace)
	name := l.take(func(r rune) bool { return isNameRune(r) || strings.ContainsRune("./-~", r) })
	if name != "" {
		name += l.typeArguments()
	}
	if name == "" || !l.skip(")") {
		return "", failure("T(...) takes a class name or an import path, as in T(log/slog)")
	}
	return name, nil
}

// typeArguments reads the brackets that come next, unless they are not closed or hold a string.
func (l *lexer) typeArguments() string {
	rest, depth := l.source[l.pos:], 0
	for i := range len(rest) {
		switch c := rest[i]; {
		case c == '[':
			depth++
		case depth == 0 || c == '\'' || c == '"':
			return ""
		case c == ']':
			if depth--; depth == 0 {
				l.pos += i + 1
				return rest[:i+1]
			}
		}
	}
	return ""
}
