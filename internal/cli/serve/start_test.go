package serve

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func TestAStopDuringStartUpHidesNoOtherFailure(t *testing.T) {
	cancelled, broken := &beans.Error{Kind: beans.ErrCanceled}, errors.New("destroy failed")
	assert.NoError(t, withoutCancellation(errors.Join(cancelled, context.Canceled)))
	assert.EqualError(t, withoutCancellation(errors.Join(cancelled, broken)), "destroy failed")
	assert.ErrorContains(t, withoutCancellation(wording.WithAftermath(cancelled, broken)), "while rolling back: destroy failed")
}
