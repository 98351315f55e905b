package probe

import (
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func TestShow(t *testing.T) {
	node := new(Log).newNode()
	for want, value := range map[string]any{
		`null`:                     (*Node)(nil),
		`Node#1`:                   node,
		`"a\\b\n"`:                 "a\\b\n",
		`0.250`:                    0.25,
		`[Node#1, null, true, []]`: []any{node, nil, true, []int{}},
		`{"a": 2, "b": 1}`:         map[string]int{"b": 1, "a": 2},
		`other`:                    struct{}{},
	} {
		assert.Equal(t, want, show(value))
	}
}

func TestKind(t *testing.T) {
	failed := &beans.Error{Kind: beans.ErrBeanFailed, Err: errFailure}
	assert.Equal(t, "bean-failed", Kind(failed))
	assert.Equal(t, "conversion", Kind(errors.Join(errors.Join(&beans.Error{Kind: beans.ErrConversion}, failed), failed)))
	assert.Equal(t, "unknown", Kind(&beans.Error{Kind: beans.ErrBeanFailed, Err: io.EOF}))
}

func TestTheExpectedLogIsOutOfAReplaysReach(t *testing.T) {
	c, err := Parse([]byte("-- steps --\nclose\n-- want --\n> close\n"))
	require.NoError(t, err)
	_, err = c.Files.Open("want")
	assert.Error(t, err)
}

func TestABadStepIsNotLoggedAsAnOutcome(t *testing.T) {
	for _, steps := range []string{"jump", "get", "close\nprofile late"} {
		c, err := Parse([]byte("-- steps --\n" + steps))
		require.NoError(t, err)
		_, err = c.Replay(t.Context(), io.Discard)
		assert.ErrorIs(t, err, errBadStep, steps)
	}
}
