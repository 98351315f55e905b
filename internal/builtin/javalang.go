package builtin

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// registerScalars adds the classes of java.lang whose beans are plain Go values.
func registerScalars(types *beans.TypeRegistry) {
	register[object](types, []string{"java.lang.Object"})
	registerString(types)
	registerBoolean(types)
	registerInteger[int8](types, "Byte", "parseByte", math.MinInt8, math.MaxInt8)
	registerInteger[int16](types, "Short", "parseShort", math.MinInt16, math.MaxInt16)
	registerInteger[int](types, "Integer", "parseInt", math.MinInt32, math.MaxInt32)
	registerInteger[int64](types, "Long", "parseLong", math.MinInt64, math.MaxInt64)
	registerFloat[float32](types, "Float", math.SmallestNonzeroFloat32, math.MaxFloat32)
	registerFloat[float64](types, "Double", math.SmallestNonzeroFloat64, math.MaxFloat64)
	registerScalar(types, "Character", parseCharacter)
	registerRange[rune](types, "Character", 0, math.MaxUint16)
}

// object is a java.lang.Object. It has a size so that each has an address of its own.
type object struct{ _ byte }

func same[T any](value T) T { return value }

// registerScalar adds a class that is made, by its constructor or by valueOf, from text or from a T.
func registerScalar[T any](types *beans.TypeRegistry, class string, parse func(string) (T, error)) {
	beans.Register[T](types, beans.Named("java.lang."+class), beans.ExactName(),
		beans.Constructor(parse, "s"), beans.Constructor(same[T], "value"))
	beans.RegisterFunc(types, "java.lang."+class+".valueOf", parse, "s")
	beans.RegisterFunc(types, "java.lang."+class+".valueOf", same[T], "value")
	beans.RegisterFunc(types, "java.lang."+class+".toString", func(value T) string { return javaText(value) }, "value")
}

func registerRange[T any](types *beans.TypeRegistry, class string, lowest, highest T) {
	beans.RegisterConst(types, "java.lang."+class+".MIN_VALUE", lowest)
	beans.RegisterConst(types, "java.lang."+class+".MAX_VALUE", highest)
}

func registerString(types *beans.TypeRegistry) {
	beans.Register[string](types, beans.Named("java.lang.String"), beans.ExactName(),
		beans.Constructor(func() string { return "" }), beans.Constructor(same[string], "original"))
	beans.RegisterFunc(types, "java.lang.String.valueOf", javaText, "value")
}

func registerBoolean(types *beans.TypeRegistry) {
	parse := func(text string) (bool, error) { return strings.EqualFold(text, "true"), nil }
	registerScalar(types, "Boolean", parse)
	beans.RegisterFunc(types, "java.lang.Boolean.parseBoolean", parse, "s")
	beans.RegisterConst(types, "java.lang.Boolean.TRUE", true)
	beans.RegisterConst(types, "java.lang.Boolean.FALSE", false)
}

func registerInteger[T int8 | int16 | int | int64](types *beans.TypeRegistry, class, parser string, lowest, highest T) {
	parseIn := func(text string, radix int) (T, error) {
		if radix < 2 || radix > 36 {
			return 0, fault.New(fault.ErrConversion, "the radix must be from 2 to 36, not %d", radix)
		}
		n, err := strconv.ParseInt(strings.TrimSpace(text), radix, 64)
		if err == nil && (n < int64(lowest) || n > int64(highest)) {
			err = strconv.ErrRange
		}
		return T(n), notA(class, text, err)
	}
	parse := func(text string) (T, error) { return parseIn(text, 10) }
	registerScalar(types, class, parse)
	registerRange(types, class, lowest, highest)
	beans.RegisterFunc(types, "java.lang."+class+".valueOf", parseIn, "s", "radix")
	beans.RegisterFunc(types, "java.lang."+class+"."+parser, parseIn, "s", "radix")
	beans.RegisterFunc(types, "java.lang."+class+"."+parser, parse, "s")
}

func registerFloat[T float32 | float64](types *beans.TypeRegistry, class string, smallest, highest T) {
	parse := func(text string) (T, error) {
		f, err := strconv.ParseFloat(convert.WithoutJavaSuffix(strings.TrimSpace(text)), reflect.TypeFor[T]().Bits())
		return T(f), notA(class, text, err)
	}
	registerScalar(types, class, parse)
	registerRange(types, class, smallest, highest)
	beans.RegisterFunc(types, "java.lang."+class+".parse"+class, parse, "s")
	beans.RegisterConst(types, "java.lang."+class+".NaN", T(math.NaN()))
	beans.RegisterConst(types, "java.lang."+class+".POSITIVE_INFINITY", T(math.Inf(1)))
	beans.RegisterConst(types, "java.lang."+class+".NEGATIVE_INFINITY", T(math.Inf(-1)))
}

func parseCharacter(text string) (rune, error) {
	if runes := []rune(text); len(runes) == 1 {
		return runes[0], nil
	}
	return 0, notA("Character", text, strconv.ErrSyntax)
}

func notA(class, text string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, strconv.ErrRange):
		return fault.New(fault.ErrConversion, "the text %s is out of range for a java.lang.%s", redact.Quote(text), class)
	default:
		return fault.New(fault.ErrConversion, "the text %s is not a java.lang.%s", redact.Quote(text), class)
	}
}

// javaText prints a value as String.valueOf does, where that differs from Go in everyday use.
func javaText(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case float32, float64:
		text := fmt.Sprint(v)
		if !strings.ContainsAny(text, ".eIN") {
			text += ".0"
		}
		return text
	default:
		return fmt.Sprint(v)
	}
}
