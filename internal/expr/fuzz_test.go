package expr_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// FuzzEvaluate checks that any text gives a value or an error with a column, and that a template
// asks for no bean that it has not announced.
func FuzzEvaluate(f *testing.F) {
	for _, c := range recorded(f) {
		f.Add(c[0])
	}
	f.Add("#{shop.timeout * shop.small ?: shop.byID[shop.port].x(shop.query, &shop)}")
	shared := springHost()
	_, s := goHost()
	f.Fuzz(func(t *testing.T, text string) {
		template, err := expr.Parse(text)
		if err == nil {
			host := shared
			host.HasBean = func(name string) bool {
				require.Contains(t, template.Names(), name)
				require.False(t, template.Constant())
				return name == "shop" || shared.HasBean(name)
			}
			host.Bean = func(name string) (any, error) {
				if name == "shop" {
					return &struct{ Timeout, Small, ByID, Port, Query, Opened any }{s.Timeout, s.Small, s.ByID, s.Port, s.Query, s.Opened}, nil
				}
				return shared.Bean(name)
			}
			_, err = template.Eval(t.Context(), host)
		}
		if err != nil {
			require.Regexp(t, `^expression, column \d+: `, err.Error())
		}
		if problem, ok := err.(*fault.Problem); ok { //nolint:errorlint // a wrapped one is a called function's
			require.Contains(t, []error{beans.ErrExpression, beans.ErrLimit}, problem.Kind)
		}
	})
}

// term is an expression and its value, worked out in Go's own 32-bit arithmetic.
type term struct {
	source  string
	value   int32
	binding int // how tightly its outermost operator binds
	byZero  bool
}

func (x term) within(binding int) string {
	if x.binding < binding {
		return "(" + x.source + ")"
	}
	return x.source
}

func drawTerm(t *rapid.T, depth int) term {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "leaf") == 4 {
		n := rapid.Int32Min(-1<<31+1).Draw(t, "int")
		return term{source: fmt.Sprint(n), value: n, binding: 3}
	}
	x, y := drawTerm(t, depth-1), drawTerm(t, depth-1)
	result := term{binding: 2, byZero: x.byZero || y.byZero}
	operator := rapid.SampledFrom([]string{"+", "-", "*", "/", "div", "%", "mod"}).Draw(t, "operator")
	switch {
	case operator == "+":
		result.value, result.binding = x.value+y.value, 1
	case operator == "-":
		result.value, result.binding = x.value-y.value, 1
	case operator == "*":
		result.value = x.value * y.value
	case y.value == 0:
		result.byZero = true
	case operator == "/" || operator == "div":
		result.value = x.value / y.value
	default:
		result.value = x.value % y.value
	}
	result.source = x.within(result.binding) + " " + operator + " " + y.within(result.binding+1)
	return result
}

func TestIntArithmeticIsThatOf32Bits(t *testing.T) {
	terms := rapid.Custom(func(t *rapid.T) term { return drawTerm(t, 4) })
	for seed := range 500 {
		x := terms.Example(seed)
		got, err := expr.Evaluate("#{"+x.source+"}", expr.Host{})
		if x.byZero {
			require.ErrorContains(t, err, "division by zero", x.source)
		} else {
			require.NoError(t, err, x.source)
			require.Equal(t, int(x.value), got, x.source)
		}
	}
}

func TestAnyTextSurvivesQuoting(t *testing.T) {
	texts := rapid.StringOf(rapid.RuneFrom([]rune(`'"#${}()\ aé😀` + "\n")))
	for seed := range 500 {
		text := texts.Example(seed)
		for _, quote := range []string{"'", `"`} {
			got, err := expr.Evaluate("<#{"+quote+strings.ReplaceAll(text, quote, quote+quote)+quote+"}>", expr.Host{})
			require.NoError(t, err, text)
			require.Equal(t, "<"+text+">", got)
		}
	}
}
