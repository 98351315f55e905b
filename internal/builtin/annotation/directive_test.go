package annotation_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

func TestParseComponent(t *testing.T) {
	for line, want := range map[string]*catalog.Component{
		"//beans:component":                             {},
		"//beans:component\tlazy=false primary=true \r": {Primary: true},
		"// beans:component name=x":                     {Name: "x"},
		`//beans:component profile="dev & !cloud" lazy`: {Profile: "dev & !cloud", Lazy: true},
		"// beans:component comments mark types.":       nil,
		"// Store keeps books.":                         nil,
		"//go:generate beanrun gen":                     nil,
		"//":                                            nil,

		"//beans:component name=x scope=prototype lazy primary profile=dev": {Name: "x", Scope: "prototype", Profile: "dev", Lazy: true, Primary: true},
	} {
		got, err := annotation.ParseComponent(line)
		require.NoError(t, err, line)
		assert.Equal(t, want, got, line)
	}
}

func TestMalformedDirectives(t *testing.T) {
	for line, want := range map[string]string{
		"//beans:compnent":                 `unknown directive "//beans:compnent"`,
		"//beans:component nme=x":          `unknown option "nme"`,
		"//beans:component name":           "name needs a value",
		"//beans:component scope=":         "scope needs a value",
		"//beans:component lazy=maybe":     "lazy stands alone",
		"//beans:component lazy lazy":      "lazy is given twice",
		`//beans:component name="x`:        "not a Go string",
		"//beans:component profile=a&b|c":  "need parentheses",
		"//beans:component profile=a & !b": `unknown option "&"`,
	} {
		_, err := annotation.ParseComponent(line)
		require.ErrorIs(t, err, beans.ErrBadDefinition, line)
		assert.ErrorContains(t, err, want, line)
	}
}
