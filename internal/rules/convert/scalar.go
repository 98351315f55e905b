package convert

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

var (
	errRange    = errors.New("it is out of range")
	errNotWhole = errors.New("want a whole number")
	errNotReal  = errors.New("want a number")
	errNotBool  = errors.New("want true or false (or yes, no, on, off, 1, 0)")
)

func parseScalar(text string, to typedesc.Type, dst reflect.Value) error {
	kind := to.Kind()
	if char, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) && !unicode.IsDigit(char) && typedesc.Is(to, "", "int32") {
		set(dst, char) // a rune cannot be told from an int32
		return nil
	}
	text = strings.TrimSpace(text)
	switch {
	case kind == reflect.Bool:
		value, err := ParseBool(text)
		return store(dst, reflect.Value.SetBool, value, err, errNotBool)
	case isInt(kind):
		digits, base := splitBase(text)
		value, err := strconv.ParseInt(digits, base, bits(kind))
		return store(dst, reflect.Value.SetInt, value, err, errNotWhole)
	case isUint(kind):
		digits, base := splitBase(text)
		magnitude, negative := strings.CutPrefix(digits, "-")
		if !negative {
			magnitude = strings.TrimPrefix(digits, "+")
		}
		value, err := strconv.ParseUint(magnitude, base, bits(kind))
		if negative && value > 0 {
			return errRange
		}
		return store(dst, reflect.Value.SetUint, value, err, errNotWhole)
	case isFloat(kind):
		value, err := strconv.ParseFloat(WithoutJavaSuffix(text), bits(kind))
		return store(dst, reflect.Value.SetFloat, value, err, errNotReal)
	default:
		value, err := strconv.ParseComplex(text, bits(kind))
		return store(dst, reflect.Value.SetComplex, value, err, errNotReal)
	}
}

// store replaces strconv's errors, which repeat the text.
func store[T any](dst reflect.Value, assign func(reflect.Value, T), value T, err, malformed error) error {
	switch {
	case err == nil:
		if dst.IsValid() {
			assign(dst, value)
		}
		return nil
	case errors.Is(err, strconv.ErrRange):
		return errRange
	default:
		return malformed
	}
}

// ParseBool knows the words that Spring takes for true and false, in any case.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	default:
		return false, errNotBool
	}
}

// splitBase takes 0x, #, 0o and 0b off a number. A mere leading zero does not make it octal.
func splitBase(text string) (digits string, base int) {
	unsigned := strings.TrimLeft(text, "+-")
	var rest string
	switch {
	case len(unsigned) > 1 && unsigned[0] == '#':
		rest, base = unsigned[1:], 16
	case len(unsigned) > 2 && unsigned[0] == '0':
		rest, base = unsigned[2:], baseOf(unsigned[1])
	}
	if base == 0 || rest[0] == '-' || rest[0] == '+' {
		return text, 10
	}
	return text[:len(text)-len(unsigned)] + rest, base
}

func baseOf(letter byte) int {
	switch letter {
	case 'x', 'X':
		return 16
	case 'o', 'O':
		return 8
	case 'b', 'B':
		return 2
	default:
		return 0
	}
}

// WithoutJavaSuffix turns "1.5f" into "1.5".
func WithoutJavaSuffix(text string) string {
	if n := len(text); n > 1 && strings.ContainsRune("fFdD", rune(text[n-1])) && strings.ContainsRune("0123456789.", rune(text[n-2])) {
		return text[:n-1]
	}
	return text
}

func bits(kind reflect.Kind) int {
	switch kind {
	case reflect.Int8, reflect.Uint8:
		return 8
	case reflect.Int16, reflect.Uint16:
		return 16
	case reflect.Int32, reflect.Uint32, reflect.Float32:
		return 32
	case reflect.Int, reflect.Uint, reflect.Uintptr:
		return strconv.IntSize
	case reflect.Complex128:
		return 128
	default:
		return 64
	}
}

// number converts between kinds of number through their decimal text, so that the range is checked
// in one place. A fraction is cut off for a whole-number target, as Java does.
func number(from reflect.Value, to typedesc.Type, dst reflect.Value) error {
	if from.CanFloat() && !isFloat(to.Kind()) {
		return parseScalar(strconv.FormatFloat(math.Trunc(from.Float())+0, 'f', 0, 64), to, dst)
	}
	return parseScalar(format(from), to, dst)
}

func format(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		text := strconv.FormatFloat(v.Float(), 'f', -1, bits(v.Kind()))
		if !strings.ContainsAny(text, ".IN") {
			text += ".0"
		}
		return text
	default:
		return strconv.FormatBool(v.Bool())
	}
}
