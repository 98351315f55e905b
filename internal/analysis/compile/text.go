package compile

import (
	"fmt"
	"maps"
	"math"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// text writes a text as the Go value that it has been parsed to.
func (f *function) text(v *analysis.Value) operand {
	quoted := strconv.Quote(v.Text)
	switch v.Conversion.Form {
	case convert.NoText, convert.AsString:
		return operand{code: quoted, typ: v.To, untyped: true}
	case convert.AsScalar:
		return f.scalar(v.Constant, v.To)
	case convert.AsBytes:
		return operand{code: f.converted(v.To, quoted), typ: v.To}
	case convert.AsLibraryType:
		return f.libraryValue(v)
	case convert.AsPointer:
		if v.Items == nil {
			return f.zero(v.To)
		}
		return f.pointerTo(f.text(v.Items[0]), v.To)
	case convert.AsList:
		return f.list(v, v.To)
	case convert.AsPairs:
		return f.table(v, v.To)
	case convert.ViaUnmarshaler:
		parsed := operand{code: f.local(f.hint), typ: v.To, temporary: true}
		f.line("var %s %s", parsed.code, f.name(v.To))
		f.line("if err := %s.UnmarshalText([]byte(%s)); err != nil {\n%s\n}", parsed.code, quoted, f.conversionFailure())
		return parsed
	default:
		f.refuse("it takes a converter that is registered by hand", "give the type an UnmarshalText method")
		return f.zero(v.To)
	}
}

func (f *function) conversionFailure() string {
	return f.failure(fmt.Sprintf("&%s{Kind: %s, Message: err.Error(), Err: err}", f.beans("Error"), f.beans("ErrConversion")))
}

// scalar writes a bool or a number.
func (f *function) scalar(value any, t typedesc.Type) operand {
	op := operand{code: fmt.Sprint(value), typ: t, untyped: true}
	switch v := reflect.ValueOf(value); {
	case v.CanFloat():
		op.code, op.untyped = f.float(v.Float(), t.Kind() == reflect.Float32)
	case v.CanComplex():
		re, _ := f.float(real(v.Complex()), false)
		im, _ := f.float(imag(v.Complex()), false)
		op.code, op.untyped = call("complex", re, im), false
	case typedesc.Is(t, "io/fs", "FileMode"):
		op.code = fmt.Sprintf("%O", value)
	}
	if !op.untyped {
		op.code = f.converted(t, op.code)
	}
	return op
}

func (f *function) float(x float64, single bool) (code string, constant bool) {
	switch {
	case math.IsNaN(x):
		return f.std("math", "NaN") + "()", false
	case math.IsInf(x, 0):
		return fmt.Sprintf("%s(%.0f)", f.std("math", "Inf"), math.Copysign(1, x)), false
	case x == 0 && math.Signbit(x):
		return f.std("math", "Copysign") + "(0, -1)", false
	case single:
		return strconv.FormatFloat(x, 'g', -1, 32), true
	default:
		return strconv.FormatFloat(x, 'g', -1, 64), true
	}
}

// libraryValue writes a value of one of the standard types that the interpreter parses itself.
func (f *function) libraryValue(v *analysis.Value) operand {
	text := strconv.Quote(strings.TrimSpace(v.Text))
	switch value := v.Constant.(type) {
	case time.Duration:
		return f.duration(value, v.To)
	case time.Time:
		code := fmt.Sprintf("%s(%d, %d, %d, %d, %d, %d, %d, %s)", f.std("time", "Date"),
			value.Year(), value.Month(), value.Day(), value.Hour(), value.Minute(), value.Second(), value.Nanosecond(), f.std("time", "UTC"))
		if value.Location() != time.UTC {
			return f.temporary(v.To, call(f.std("time", "Parse"), f.std("time", "RFC3339"), text), true)
		}
		return operand{code: code, typ: v.To}
	case *time.Location:
		return f.temporary(v.To, call(f.std("time", "LoadLocation"), text), true)
	case url.URL:
		return operand{code: "*" + f.define(f.hint, call(f.std("net/url", "Parse"), text), true), typ: v.To}
	default:
		return f.convertLater(operand{code: strconv.Quote(v.Text), typ: typedesc.For[string]()}, v.To)
	}
}

func (f *function) duration(d time.Duration, t typedesc.Type) operand {
	if d == 0 {
		return f.zero(t)
	}
	names := []string{"Hour", "Minute", "Second", "Millisecond", "Microsecond", "Nanosecond"}
	units := []time.Duration{time.Hour, time.Minute, time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}
	i := slices.IndexFunc(units, func(unit time.Duration) bool { return d%unit == 0 })
	return operand{code: fmt.Sprintf("%d * %s", int64(d/units[i]), f.std("time", names[i])), typ: t}
}

// constantValue writes the result of an expression that needs nothing else, as a value of a type.
func (f *function) constantValue(value any, to typedesc.Type) operand {
	if value == nil {
		return f.zero(to)
	}
	v := reflect.ValueOf(value)
	own := typedesc.Of(v.Type())
	if route := f.rules().Route(own, to); route == convert.Number || route == convert.Format || route == convert.Retype {
		if known, err := f.rules().Value(value, basicType(to.Kind())); err == nil && to.Kind() == reflect.String {
			return operand{code: strconv.Quote(known.String()), typ: to, untyped: true}
		} else if err == nil {
			return f.scalar(known.Interface(), to)
		}
	}
	anything := typedesc.For[any]()
	switch value := value.(type) {
	case string:
		return f.convert(operand{code: strconv.Quote(value), typ: own}, to)
	case []any:
		return f.convert(operand{code: "[]any" + braces(mapped(value, func(item any) string { return f.constantValue(item, anything).code })), typ: own}, to)
	}
	switch {
	case v.Kind() == reflect.Map:
		entries := map[string]string{}
		for key, item := range v.Seq2() {
			entries[f.constantValue(key.Interface(), anything).code] = f.constantValue(item.Interface(), anything).code
		}
		lines := mapped(slices.Sorted(maps.Keys(entries)), func(key string) string { return key + ": " + entries[key] })
		return f.convert(operand{code: f.name(own) + braces(lines), typ: own}, to)
	case v.Kind() > reflect.Complex128 || own.PkgPath() != "":
		f.refuse("its value, "+typedesc.WithArticle(own)+", cannot be written in Go", "write it with elements such as <list>, or name a Go variable")
		return f.zero(to)
	default:
		return f.convert(f.scalar(value, own), to)
	}
}

// basicType returns the predeclared type of a kind of number, bool or string.
func basicType(kind reflect.Kind) reflect.Type {
	samples := []any{false, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0), uintptr(0), float32(0), 0.0}
	for _, sample := range samples {
		if t := reflect.TypeOf(sample); t.Kind() == kind {
			return t
		}
	}
	return reflect.TypeFor[string]()
}
