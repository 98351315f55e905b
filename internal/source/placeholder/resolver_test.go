package placeholder_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

func over(values map[string]string) placeholder.Resolver {
	return placeholder.Resolver{
		Find: func(key string) (keyval.Entry, bool) {
			value, ok := values[key]
			return keyval.Entry{Value: value}, ok
		},
		Keys: func() []string { return slices.Collect(maps.Keys(values)) },
	}
}

func sample() placeholder.Resolver {
	return over(map[string]string{
		"a": "1", "b": "2", "empty": "", "stage": "dev", "dev.size": "small", "url": "${host}:${a}", "host": "db",
		"x:y": "colon", "dollar": "$", "escaped": `\${a}`, "ping": "${pong}", "pong": "<${ping}>", "self": "${self}",
		"broken": "${url}/${dbName}", "db.password": "hunter2", "dsn": "u/${db.password}", "api.token": "ab${cdef}gh",
		"db.secret": "${VAULT_VALUE}", "loop.token": "x${inner}", "inner": "${loop.token}",
	})
}

func TestResolve(t *testing.T) {
	for text, want := range map[string]string{
		"plain $ { }":                  "plain $ { }",
		"${a}":                         "1",
		"<${a}${b}${a}>":               "<121>",
		"${empty:unused}":              "",
		"${none:}":                     "",
		"${none:http://h:80/}":         "http://h:80/",
		"${none:${none:${b}}}":         "2",
		"${a:${none}}":                 "1",
		"${${stage}.size}":             "small",
		"${${none:dev}.size:big}":      "small",
		"${${stage}.none:${a}:${b}}":   "1:2",
		"${url} ${url}":                "db:1 db:1",
		`${none:{"k":{"v":1}}}!`:       `{"k":{"v":1}}!`,
		"${none:#{1 + ${a}}}":          "#{1 + 1}",
		"${x:y}":                       "colon",
		`${x\:y:no}`:                   "colon",
		`${none:a\:b}`:                 `a\:b`,
		`\${a} ${a}`:                   "${a} 1",
		`\${a${b}}`:                    "${a2}",
		`${none:\${a}}`:                "${a}",
		`${escaped}`:                   "${a}",
		`C:\dir\ ${a}`:                 `C:\dir\ 1`,
		"${a":                          "${a",
		`\${a`:                         `\${a`,
		"${ ${a}":                      "${ 1",
		"}${a}}":                       "}1}",
		"${dollar}{a}":                 "${a}",
		"$${a}":                        "$1",
		"é${none:日本}":                  "é日本",
		"${:default for an empty key}": "default for an empty key",
	} {
		got, err := sample().Resolve(beans.Text{Value: text, Type: "int"})
		require.NoError(t, err, text)
		assert.Equal(t, beans.Text{Value: want, Type: "int"}, got, text)
	}
}

func TestOtherSyntax(t *testing.T) {
	for _, c := range []struct {
		syntax     placeholder.Resolver
		text, want string
	}{
		{placeholder.Resolver{Prefix: "$[", Suffix: "]"}, "${a} $[a] $[none:x[0]]", "${a} 1 x[0]"},
		{placeholder.Resolver{Prefix: "@", Suffix: "@"}, "@a@-@b@ me@host", "1-2 me@host"},
		{placeholder.Resolver{Prefix: "{{", Suffix: "}}"}, "{{{{stage}}.size}}", "small"},
		{placeholder.Resolver{Separator: "?:"}, "${none?:a:b} ${x:y}", "a:b colon"},
		{placeholder.Resolver{NoSeparator: true, IgnoreUnresolvable: true}, "${a:b}", "${a:b}"},
		{placeholder.Resolver{NoEscape: true}, `C:\${a}`, `C:\1`},
		{placeholder.Resolver{Escape: "^"}, `^${a}\${a}`, `${a}\1`},
		{placeholder.Resolver{IgnoreUnresolvable: true}, "${a} ${none} ${${stage}.none} ${broken}", "1 ${none} ${dev.none} db:1/${dbName}"},
	} {
		c.syntax.Find = sample().Find
		got, err := c.syntax.Resolve(beans.Text{Value: c.text})
		require.NoError(t, err, c.text)
		assert.Equal(t, c.want, got.Value)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"${nothing}":         "the placeholder ${nothing} has no value\n    set the property, or give a default: ${nothing:default}",
		"${hots}":            "the placeholder ${hots} has no value\n    did you mean \"host\"?",
		"${hots}${qq}${qq}":  "the placeholders ${hots}, ${qq} have no value\n    did you mean \"host\"?",
		"${${stag}.size}":    "the placeholder ${stag} has no value\n    did you mean \"stage\"?",
		"${broken}":          "the placeholder ${dbName} has no value\n    reached through: broken -> dbName",
		"${self}":            "placeholders form a loop: self -> self",
		"${none:${ping}}":    "placeholders form a loop: ping -> pong -> ping",
		"${db.secret}":       "the placeholder ${VAULT_VALUE} has no value\n    reached through: db.secret -> VAULT_VALUE",
		"${api.token}":       "the placeholder ${******} has no value\n    reached through: api.token -> ******",
		"${x${db.password}}": "the placeholder ${******} has no value",
		"${loop.token}":      "placeholders form a loop: loop.token -> ****** -> loop.token",
	} {
		got, err := sample().Resolve(beans.Text{Value: text})
		require.ErrorIs(t, err, beans.ErrPlaceholder, text)
		assert.Equal(t, want, locate.At(beans.Position{}, "", "", err).Error())
		assert.Equal(t, text, got.Value)
	}
}

func TestSecrets(t *testing.T) {
	for text, want := range map[string]bool{
		"${url}": false, "${db.password}": true, "x${dsn}": true, "${dsn}${dsn}": true, "${my.password:s3cret}": true,
		"${none:${dsn}}": true, "${a:${db.password}}": false, "${${db.password}:x}": true,
	} {
		got, err := sample().Resolve(beans.Text{Value: text})
		require.NoError(t, err, text)
		assert.Equal(t, want, got.Secret, text)
	}
}

// doubling returns keys of which each names the one before twice.
func doubling(seed string, levels int) map[string]string {
	values := map[string]string{"k0": seed}
	for i := 1; i <= levels; i++ {
		values[fmt.Sprint("k", i)] = strings.Repeat(fmt.Sprintf("${k%d}", i-1), 2)
	}
	return values
}

func chain(length int) map[string]string {
	values := map[string]string{"k0": "end"}
	for i := 1; i <= length; i++ {
		values[fmt.Sprint("k", i)] = fmt.Sprintf("-${k%d}", i-1)
	}
	return values
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct {
		values map[string]string
		text   string
	}{
		"one byte too many": {doubling("x", 20), "${k20}${k0}"},
		"doubling":          {doubling("x", 200), "${k200}"},
		"a long key":        {doubling("x", 21), "${${k21}:}"},
		"many long keys":    {doubling("x", 19), strings.Repeat("${${k19}:}", 1000)},
		"nesting":           {nil, strings.Repeat("${a:", 1_000_000) + strings.Repeat("}", 1_000_000)},
		"never closed":      {nil, strings.Repeat("${", 1_000_000)},
		"a chain":           {chain(20_000), "${k20000}"},
	} {
		_, err := over(c.values).Resolve(beans.Text{Value: c.text})
		require.ErrorIs(t, err, beans.ErrLimit, name)
		assert.ErrorContains(t, err, "limit", name)
	}
}

func TestWithinLimits(t *testing.T) {
	long := strings.Repeat("y", 2*limit.Expansion)
	for name, c := range map[string]struct {
		values map[string]string
		text   string
		length int
	}{
		"exactly the limit":     {doubling("x", 20), "${k20}", limit.Expansion},
		"doubling nothing":      {doubling("", 200), "${k200}", 0},
		"a text's own is free":  {doubling("x", 0), long + "${k0}" + long, 2*len(long) + 1},
		"a chain that can grow": {chain(5000), "${k5000}", 5003},
	} {
		got, err := over(c.values).Resolve(beans.Text{Value: c.text})
		require.NoError(t, err, name)
		assert.Len(t, got.Value, c.length, name)
	}
}

func TestHas(t *testing.T) {
	for text, want := range map[string]bool{"${a}": true, "x ${ ${a}": true, "${a": false, `\${a}`: false, "$a{}": false} {
		assert.Equal(t, want, placeholder.Has(text), text)
	}
}

func BenchmarkResolve(b *testing.B) {
	r := sample()
	for b.Loop() {
		_, _ = r.Resolve(beans.Text{Value: "size ${dev.size}"})
	}
}
