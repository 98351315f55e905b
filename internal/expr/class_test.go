package expr_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/expr"
)

func TestTheOutcomesOfAClass(t *testing.T) {
	for text, want := range map[string]struct {
		texts    []string
		complete bool
	}{
		`#{fast ? 'a.B' : T(c/d.E)}`:              {[]string{"a.B", "c/d.E"}, true},
		`a.#{x ? 'B' : y ? 'C' : 'B'}Dao`:         {[]string{"a.BDao", "a.CDao"}, true},
		`#{'a.' + (x ? 'B' : 'C')}`:               {[]string{"a.B", "a.C"}, true},
		`#{environment['store'] ?: 'a.B'}`:        {[]string{"a.B"}, false},
		`a.#{config.kind}`:                        {},
		strings.Repeat(`#{x ? 'a' : 'b'}`, 1_000): {},
	} {
		template, err := expr.ParseClass(text)
		require.NoError(t, err)
		texts, complete := template.Outcomes()
		assert.Equal(t, want.texts, texts, text)
		assert.Equal(t, want.complete, complete, text)
	}
}
