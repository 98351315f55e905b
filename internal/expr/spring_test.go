package expr_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
)

// springHost has the beans, properties and profiles with which testdata/spring.tsv was recorded.
func springHost() expr.Host {
	host := expr.HostOf(beans.Environment{
		Profiles:   []string{"dev", "eu"},
		Properties: map[string]string{"app.size": "12", "app.name": "shop", "debug": "true"},
	}, map[string]any{
		"list":    []any{"a", "b", "c"},
		"table":   map[string]int{"one": 1, "two": 2, "a.b": 3},
		"one":     1,
		"my-text": "hello",
	})
	host.Runtime = dynamic.New(builtin.Stack(nil))
	return host
}

// recorded returns pairs of a text and what Spring 4.3 makes of it: a value as Show spells it, or "error".
func recorded(t testing.TB) (cases [][2]string) {
	data, err := os.ReadFile("testdata/spring.tsv")
	require.NoError(t, err)
	for line := range strings.Lines(string(data)) {
		text, want, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "\t")
		cases = append(cases, [2]string{text, want})
	}
	require.NotEmpty(t, cases)
	return cases
}

func TestAgreesWithSpring(t *testing.T) {
	host := springHost()
	for _, c := range recorded(t) {
		value, err := expr.Evaluate(c[0], host)
		got := expr.Show(value)
		if err != nil {
			assert.ErrorIs(t, err, beans.ErrExpression, c[0])
			got = "error"
		}
		assert.Equal(t, c[1], got, "%s: %v", c[0], err)
	}
}
