package memo_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/base/memo"
)

func TestEachValueIsComputedOnceAndErrorsAreNotKept(t *testing.T) {
	var squares memo.Map[int, int]
	_, err := squares.Get(3, func() (int, error) { return 0, errors.New("not yet") })
	require.Error(t, err)
	computed := 0
	for range 2 {
		for n := range 20 {
			square, err := squares.Get(n, func() (int, error) { computed++; return n * n, nil })
			require.NoError(t, err)
			assert.Equal(t, n*n, square)
		}
	}
	assert.Equal(t, 20, computed)
}
