package handoff

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/problem/locate"
)

func TestAHandoffFitsTheEnvironment(t *testing.T) {
	sent := Handoff{Stdout: 3}
	for i := range 5000 {
		sent.Notes = append(sent.Notes, locate.Note{Symptoms: []string{fmt.Sprint("unknown class ", i)}})
	}
	environ := sent.environ()
	value := strings.TrimPrefix(environ[len(environ)-1], variable+"=")
	assert.Less(t, len(value), 32_000)

	t.Setenv(variable, value)
	received := Receive()
	assert.Equal(t, 3, received.Stdout)
	assert.Equal(t, sent.Notes[:10], received.Notes[:10])
	assert.False(t, slices.ContainsFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, variable) }))
}
