package typeexpr_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

func TestEachTypeHasOneSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"a.b/c.Repo[ string , *a.b/c.User ]": "a.b/c.Repo[string,*a.b/c.User]",
		"map[ byte ] [] [3]rune":             "map[uint8][][3]int32",
		"chan  struct { }":                   "chan struct{}",
		"chan (<-chan interface {})":         "chan (<-chan any)",
		"chan <- int":                        "chan<- int",
		"p.F[func(int,...p.T)(int,error),X]": "p.F[func(int, ...p.T) (int, error),X]",
		"p.F[func(),func() int]":             "p.F[func(),func() int]",
		"p.T[gopkg.in/yaml%2ev3.Node]":       "p.T[gopkg.in/yaml.v3.Node]",
	} {
		e, err := typeexpr.Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, e.String())
		assert.Equal(t, want, typeexpr.Canonical(want))
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"p.T[int":                        `it ends where "]" should be`,
		"p.T[]":                          "no type arguments",
		"p.T[int] x":                     "want the end at character 10",
		"[n]int":                         "must be a number",
		"chan":                           "where a type should be",
		"<-int":                          `beside "chan"`,
		"struct{a int}":                  "only an empty struct",
		strings.Repeat("(", 1e4) + "int": "limit",
	} {
		_, err := typeexpr.Parse(text)
		require.ErrorIs(t, err, fault.ErrNoSuchClass)
		assert.ErrorContains(t, err, want)
	}
}
