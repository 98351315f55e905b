package expr_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// shown is an error as a user sees it, hints included.
func shown(err error) string { return locate.At(beans.Position{}, "", "", err).Error() }

func TestErrorsHaveTheirColumn(t *testing.T) {
	host, _ := goHost()
	for text, want := range map[string]string{
		"#{1 +}":                    `column 6: expected a value, found "}"`,
		"éé #{1 2}":                 `column 8: expected an operator or "}", found a value`,
		"a #{1":                     `column 3: "#{" has no closing "}"`,
		"#{'a}":                     "column 3: the string has no closing quote",
		"#{1 ; 2}":                  "column 5: this character has no meaning",
		"#{3000000000}":             "column 3: the number is too large for an int\n    write L",
		"#{new java.util.Date()}":   "column 3: new is not supported",
		"#{{1}.?[#this > 0]}":       "column 7: selection is not supported",
		"#{{1}.$[true]}":            "column 7: selection is not supported",
		"#{{1}.![1]}":               "column 7: projection is not supported",
		"#{#root}":                  "column 3: a #variable or #function is not supported",
		"#{shop.name = 'x'}":        "column 13: assignment is not supported",
		"#{1 instanceof T(String)}": "column 5: instanceof is not supported",
		"#{T(time)}":                "column 3: T(...) must be followed by a constant or a function",
		"#{T(a b).c}":               "column 3: T(...) takes a class name or an import path",
		"#{max(1, 2)}":              "column 3: a call needs a bean or T(...) before it",
		"#{2 * ${n:${m}}}":          "column 7: a ${...} placeholder has not been replaced",
		"#{4 / (2 - 2)}":            "column 5: division by zero",
		"#{'1' - 1}":                `column 7: cannot apply "-" to a string and an int`,
		"#{true and 1}":             "column 12: expected true or false, found an int",
		"#{shpo}":                   "column 3: no bean is named \"shpo\"\n    did you mean \"shop\"?",
		"#{shop.nme}":               "column 8: *expr_test.shop has no property \"nme\"\n    did you mean \"name\"?",
		"#{shop.gret()}":            "column 8: *expr_test.shop has no exported method \"gret\"\n    did you mean \"greet\"?",
		"#{'a'.lngth()}":            "column 7: a string has no method \"lngth\"\n    did you mean \"length\"?",
		"#{'a'.substring()}":        "column 7: substring takes 1 or 2 arguments, not 0",
		"#{shop.next.name}":         `column 13: null has no "name"`,
		"#{shop.sizes[2]}":          "column 13: the index 2 is out of range for a length of 2",
		"#{shop[0]}":                "column 7: cannot index a *expr_test.shop",
		"#{T(time).Secnod}":         "did you mean \"Second\"?",
		"#{T(java.util.UUID).x()}":  "column 3: class \"java.util.UUID\" is a Java class with no Go twin",
		"a#{shop}":                  "column 2: cannot turn a *expr_test.shop into text",
		"#{{{1}: 2}}":               "column 3: a list cannot be the key of a map",
		"#{'a'.split('(?=a)')}":     "column 7: the regular expression is not valid",
		"#{shop.small + 28}":        "column 14: the result does not fit a expr_test.small",
		"#{shop.timeout * 1e30}":    "the result does not fit a time.Duration",

		"#{shop.timeout * shop.timeout}":          "the result does not fit a time.Duration",
		"#{shop.timeout + T(log/slog).LevelInfo}": `cannot apply "+" to a time.Duration and a slog.Level`,
	} {
		_, err := expr.Evaluate(text, host)
		if assert.Error(t, err, text) {
			assert.Equal(t, beans.ErrExpression, locate.Kind(err), text)
			assert.Contains(t, shown(err), want, text)
		}
	}
}

func TestErrorsQuoteNoLiteral(t *testing.T) {
	host, _ := goHost()
	for _, text := range []string{
		"hunter2 #{", "#{'hunter2' 'hunter2'}", "#{1 hunter2}", "#{'hunter2}", "#{'hunter2' - 1}", "#{'hunter2' ? 1 : 2}",
		"#{'a'.split('(hunter2')}", "#{'a'.substring('hunter2')}", "#{'hunter2'.nope}", "#{${hunter2}}",
	} {
		_, err := expr.Evaluate(text, host)
		require.Error(t, err, text)
		assert.NotContains(t, shown(err), "hunter2", text)
	}
}

func TestErrorsOfASecretTextNameNothing(t *testing.T) {
	host, _ := goHost()
	host.Secret = true
	for _, text := range []string{
		"#{hunter2}", "#{shop.hunter2}", "#{shop.greet('a', 'hunter2')}", "#{T(hunter2).x}", "#{'a'.hunter2()}",
		"#{T(time).ParseDuration('hunter2')}",
	} {
		_, err := expr.Evaluate(text, host)
		require.ErrorContains(t, err, "column", text)
		assert.NotContains(t, shown(err), "hunter2", text)
	}
}

func TestLimits(t *testing.T) {
	const big = "('a' * 1000000)"
	loop := []any{nil}
	loop[0] = loop
	laughs := []any{}
	for range 60 {
		laughs = []any{laughs, laughs}
	}
	host := expr.HostOf(beans.Environment{}, map[string]any{"loop": loop, "laughs": laughs})
	for name, text := range map[string]string{
		"source":         "#{'" + strings.Repeat("a", 1<<20) + "'}",
		"parentheses":    "#{" + strings.Repeat("(", 500_000),
		"lists":          "#{" + strings.Repeat("{", 500_000),
		"negations":      "#{" + strings.Repeat("!", 500_000),
		"elvis":          "#{" + strings.Repeat("1?:", 1000) + "1}",
		"indexes":        "#{" + strings.Repeat("a[", 1000),
		"repeat":         "#{'ab' * 2147483647}",
		"plus":           "#{" + big + " + " + big + "}",
		"concat":         "#{" + big + ".concat(" + big + ")}",
		"template":       "#{" + big + "}#{" + big + "}",
		"list":           "#{{" + big + ", " + big + "}}",
		"replace":        "#{" + big + ".replace('a', " + big + ")}",
		"replaceAll":     "#{" + big + ".replaceAll('a', " + big + ")}",
		"many steps":     "#{" + big + strings.Repeat(".trim()", 10_000) + "}",
		"long pattern":   "#{'a' matches 'a' * 1001}",
		"costly pattern": "#{" + big + " matches '.{1000}b'}",
		"rescans":        "#{('a' * 100000).split('a*b|a')}",
		"printed loop":   "a#{loop}",
		"compared loop":  "#{loop == loop}",
		"printed tree":   "a#{laughs}",
		"compared tree":  "#{laughs == laughs}",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := expr.Evaluate(text, host)
			require.ErrorIs(t, err, beans.ErrLimit)
			assert.ErrorContains(t, err, "limit")
		})
	}
}

func TestWithinTheLimits(t *testing.T) {
	for text, want := range map[string]any{
		"#{0" + strings.Repeat("+1", 50_000) + "}":                             50_000,
		"#{" + strings.Repeat("(", 255) + "1" + strings.Repeat(")", 255) + "}": 1,
		"#{('a' * 1048576).length()}":                                          1 << 20,
		"#{('item , ' * 20000).split('\\s*,\\s*').length}":                     20_000,
		"#{'a.b.c'.split('\\Q.').length}":                                      3,
		"#{('item,' * 100000).split(',').length}":                              100_000,
	} {
		got, err := expr.Evaluate(text, expr.Host{})
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
