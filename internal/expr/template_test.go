package expr_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/expr"
)

func TestHas(t *testing.T) {
	assert.True(t, expr.Has("a #{b}"))
	assert.False(t, expr.Has("# {a} ${b}"))
}

func TestWhatATemplateUses(t *testing.T) {
	for _, c := range []struct {
		text, names, beans string
		members            []expr.Member
		constant           bool
	}{
		{text: "", constant: true},
		{text: "a #{1 + 'b'.length()} #{{key: null}}", constant: true},
		{text: "#{a.b(c)[d + 1]} #{a}", names: "a c d", beans: "a c d"},
		{text: "#{@'x.y' + &f}", names: "x.y &f", beans: "x.y &f"},
		{text: "#{m[key]}", names: "m key", beans: "m"},
		{text: "#{a ? b : c}#{d ?: e}#{f or g}#{h?.i(j).k(l)}", names: "a b c d e f g h j l", beans: "a d f h l"},
		{text: "#{environment['a']}", names: "environment"},
		{text: "#{a.T(b)}", names: "a b", beans: "a b"},
		{text: "#{${n} * T(time).Second + T(time).Second}", members: []expr.Member{{Owner: "time", Name: "Second"}}},
		{text: "#{T(Math).abs(T(log/slog).LevelInfo)}", members: []expr.Member{{Owner: "log/slog", Name: "LevelInfo"}, {Owner: "java.lang.Math", Name: "abs"}}},
		{text: "#{T(a/b.Pair[string, func(struct{})]).New()}", members: []expr.Member{{Owner: "a/b.Pair[string, func(struct{})]", Name: "New"}}},
		{text: "#{T(a/b).Max[map[string][]*c/d.E] (x)}", names: "x", beans: "x", members: []expr.Member{{Owner: "a/b", Name: "Max[map[string][]*c/d.E]"}}},
		{text: "#{T(a/b).Table[key].size()}", names: "key", members: []expr.Member{{Owner: "a/b", Name: "Table"}}},
		{text: "#{T(a/b).Table['](']}", members: []expr.Member{{Owner: "a/b", Name: "Table"}}},
		{text: "#{${n}}"},
	} {
		template, err := expr.Parse(c.text)
		require.NoError(t, err, c.text)
		assert.Equal(t, c.names, strings.Join(template.Names(), " "), c.text)
		assert.Equal(t, c.beans, strings.Join(template.Beans(), " "), c.text)
		assert.Equal(t, c.members, template.Members(), c.text)
		assert.Equal(t, c.constant, template.Constant(), c.text)
	}
}

func TestEachEvaluationMakesItsOwnCollections(t *testing.T) {
	template, err := expr.Parse("#{{1, 2}}")
	require.NoError(t, err)
	first, err := template.Eval(t.Context(), expr.Host{})
	require.NoError(t, err)
	first.([]any)[0] = "changed"
	second, err := template.Eval(t.Context(), expr.Host{})
	require.NoError(t, err)
	assert.Equal(t, []any{1, 2}, second)
}
