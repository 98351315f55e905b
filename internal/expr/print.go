package expr

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// printer turns values into text, within the limits.
type printer struct {
	e   *evaluator
	out *strings.Builder
	// java asks for toString()'s "[1, 2]". Spring's conversion, which "+" and templates use, gives "1,2".
	java bool
}

// text joins the values as "+" does.
func (e *evaluator) text(values ...any) (string, error) { return e.sprint(false, values...) }

func (e *evaluator) sprint(java bool, values ...any) (string, error) {
	p := printer{e, new(strings.Builder), java}
	for _, value := range values {
		if err := p.print(value, 0); err != nil {
			return "", err
		}
	}
	return p.out.String(), nil
}

func (p printer) write(text string) error {
	if p.out.Len()+len(text) > limit.Expansion {
		return tooLong("the result")
	}
	p.out.WriteString(text)
	return p.e.spend(int64(len(text)) + 1)
}

func (p printer) print(value any, depth int) error {
	if depth > maxDepth {
		return tooDeep()
	}
	value = nullable(value)
	if stringer, ok := value.(fmt.Stringer); ok {
		return fault.Try(func() error { return p.write(stringer.String()) })
	}
	switch v := indirect(value); {
	case value == nil:
		return p.write("null")
	case v.Kind() == reflect.String:
		return p.write(v.String())
	case v.CanFloat():
		return p.write(formatFraction(v.Float(), v.Type().Bits()))
	case v.CanInt() || v.CanUint() || v.Kind() == reflect.Bool:
		return p.write(fmt.Sprint(v.Interface()))
	case isList(v) && p.java:
		return p.join("[", ", ", "]", v.Len(), func(i int) error { return p.print(v.Index(i).Interface(), depth+1) })
	case isList(v):
		return p.join("", ",", "", v.Len(), func(i int) error { return p.print(v.Index(i).Interface(), depth+1) })
	case v.Kind() == reflect.Map:
		return p.printMap(v, depth)
	default:
		return failure("cannot turn %s into text: it has no String method", describe(value))
	}
}

func (p printer) printMap(m reflect.Value, depth int) error {
	entries, err := p.e.entries(m)
	if err != nil {
		return err
	}
	p.java = true
	return p.join("{", ", ", "}", len(entries), func(i int) error {
		pair := [...]any{entries[i].key, entries[i].value}
		return p.join("", "=", "", len(pair), func(j int) error { return p.print(pair[j], depth+1) })
	})
}

func (p printer) join(prefix, separator, suffix string, count int, item func(int) error) error {
	if err := p.write(prefix); err != nil {
		return err
	}
	for i := range count {
		if i > 0 {
			if err := p.write(separator); err != nil {
				return err
			}
		}
		if err := item(i); err != nil {
			return err
		}
	}
	return p.write(suffix)
}

// formatFraction spells a float or double as Java does: 1.0, 0.001, 1.0E7, Infinity.
func formatFraction(f float64, bits int) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || 1e-3 <= size && size < 1e7:
		return withPoint(strconv.FormatFloat(f, 'f', -1, bits))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, bits), "e")
	return withPoint(digits) + "E" + strings.TrimPrefix(exponent[:1], "+") + strings.TrimLeft(exponent[1:], "0")
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}
