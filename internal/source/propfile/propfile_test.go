package propfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/propfile"
)

type values = map[string]string

// The wanted values are those that java.util.Properties gives.
func TestSyntax(t *testing.T) {
	for text, want := range map[string]values{
		"":                             {},
		"# a=1\n  ! b=2\n\n":           {},
		"a=1\nb:2\nc 3\nd\n":           {"a": "1", "b": "2", "c": "3", "d": ""},
		" \t\fa \t= \f1 ":              {"a": "1 "},
		"a = = 1\nb :: 2":              {"a": "= 1", "b": ": 2"},
		"a=1\rb=2\r\nc=3":              {"a": "1", "b": "2", "c": "3"},
		"a=1\na=2":                     {"a": "2"},
		"=1":                           {"": "1"},
		"1.2.a=${b} # c":               {"1.2.a": "${b} # c"},
		"a=one \\\r\n   two\r\nb=2":    {"a": "one two", "b": "2"},
		"lo\\\n  ng=1":                 {"long": "1"},
		"a \\\n = 1":                   {"a": "1"},
		"a=1\\\n\nb=2":                 {"a": "1", "b": "2"},
		"a=1\\\n# 2":                   {"a": "1# 2"},
		"# comment \\\na=1":            {"a": "1"},
		"a=1\\":                        {"a": "1"},
		"a=C:\\\\\nb=2":                {"a": `C:\`, "b": "2"},
		`\#a\ b\=\:=\ \t\n\r\f\q`:      {"#a b=:": " \t\n\r\fq"},
		`a=\u00e9\u4F60 \\u0041`:       {"a": `é你 \u0041`},
		`\uD83D\uDE00=\ud83d\ude00!`:   {"😀": "😀!"},
		"a=\\uD83D\\\n  \\uDE\\\n  00": {"a": "😀"},
		`a\u003Db=1`:                   {"a=b": "1"},
	} {
		entries, err := propfile.Parse(text)
		require.NoError(t, err, "%q", text)
		assert.Equal(t, want, keyval.Map(entries), "%q", text)
	}
}

func TestPositions(t *testing.T) {
	entries, err := propfile.Parse("# c\r\na=1\\\r\n 2\r\rb=3\na=4")
	require.NoError(t, err)
	assert.Equal(t, []keyval.Entry{
		{Key: "a", Value: "12", Line: 2}, {Key: "b", Value: "3", Line: 5}, {Key: "a", Value: "4", Line: 6},
	}, entries)
}
