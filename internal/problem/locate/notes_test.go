package locate

import (
	"errors"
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
