package command

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	root := newRoot(new(cliflags.Common))
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		assert.Contains(t, cmd.Example, "beanrun "+cmd.Name())
		assert.NotEmpty(t, cmd.Short, cmd.Name())
	}
}
