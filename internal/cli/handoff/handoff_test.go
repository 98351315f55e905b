package handoff

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
)

func TestExplainRewritesOnlyWhatANoteIsAbout(t *testing.T) {
	notes := Notes{{Symptoms: []string{`unknown class "a.B"`}, Message: "a does not compile", Hints: []string{"a.go:1: oops"}}}
	err := errors.Join(
		&beans.Error{Bean: "x", Message: `property "p": unknown class "a.B"`, Hints: []string{"vague"}},
		&beans.Error{Bean: "y", Message: `unknown class "a.BC"`, Hints: []string{"kept"}})
	assert.EqualError(t, notes.Explain(err), `bean "x": property "p": a does not compile
    a.go:1: oops
bean "y": unknown class "a.BC"
    kept`)
	assert.NoError(t, notes.Explain(nil))
}

func TestAHandoffFitsTheEnvironment(t *testing.T) {
	sent := Handoff{Stdout: 3}
	for i := range 5000 {
		sent.Notes = append(sent.Notes, Note{Symptoms: []string{fmt.Sprint("unknown class ", i)}})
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
