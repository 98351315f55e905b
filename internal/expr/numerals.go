package expr

import (
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// number reads 1, 1L, 0xFF, 0xFFL, 1.5, 1e3, 1d or 1.5f. A leading zero does not mean octal.
func (l *lexer) number() (any, *fault.Problem) {
	start := l.pos
	if rest := l.source[start:]; strings.HasPrefix(rest, "0x") || strings.HasPrefix(rest, "0X") {
		l.pos += len("0x")
		return l.whole(l.take(func(r rune) bool { return strings.ContainsRune("0123456789abcdefABCDEF", r) }), 16)
	}
	digits := l.take(isDigit)
	// A dot without a digit after it starts a call: 1.toString().
	if rest := l.source[l.pos:]; len(rest) > 1 && rest[0] == '.' && isDigit(rune(rest[1])) {
		l.pos++
		l.take(isDigit)
	}
	if l.accept("eE") {
		l.accept("+-")
		l.take(isDigit)
	}
	switch text := l.source[start:l.pos]; {
	case l.accept("fF"):
		value, problem := fraction(text, 32)
		return float32(value), problem
	case l.accept("dD") || text != digits:
		return fraction(text, 64)
	default:
		return l.whole(digits, 10)
	}
}

// accept passes over one of the characters, if one comes next.
func (l *lexer) accept(characters string) bool {
	found := l.pos < len(l.source) && strings.IndexByte(characters, l.source[l.pos]) >= 0
	if found {
		l.pos++
	}
	return found
}

func (l *lexer) whole(digits string, base int) (any, *fault.Problem) {
	value, err := strconv.ParseInt(digits, base, 64)
	switch {
	case digits == "":
		return nil, failure("the number has no digits")
	case err != nil:
		return nil, failure("the number is too large for a long")
	case l.accept("lL"):
		return value, nil
	case !fitsInt(value):
		return nil, failure("the number is too large for an int").Hint("write L after it to make it a long")
	default:
		return int(value), nil
	}
}

func fraction(text string, bits int) (float64, *fault.Problem) {
	value, err := strconv.ParseFloat(text, bits)
	if err != nil {
		return 0, failure("the number is malformed or too large")
	}
	return value, nil
}
