// Package handoff carries what the beanrun command knows to the binary that it has linked. The two
// may be of different versions, so it travels as JSON in the environment, where a binary that knows
// nothing of it is not disturbed.
package handoff

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

const variable = "BEANRUN_HANDOFF"

// Handoff is what the command tells the binary.
type Handoff struct {
	Notes Notes `json:",omitempty"`
	// Stdout, if set, is the descriptor of the real standard output, which has been diverted.
	Stdout int `json:",omitempty"`
	// Received is set in a binary that the command has started.
	Received bool `json:"-"`
}

// environ returns the process's environment with h added, less the notes that would not fit.
func (h Handoff) environ() []string {
	const most = 30_000 // Windows allows a variable 32,767 characters
	for {
		text, _ := json.Marshal(h) // text and booleans cannot fail
		if len(text) <= most {
			others := slices.DeleteFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, variable+"=") })
			return append(others, variable+"="+string(text))
		}
		h.Notes = h.Notes[:len(h.Notes)/2]
	}
}

// Receive returns what the command has handed over, if anything, and keeps it from child processes.
func Receive() Handoff {
	var h Handoff
	h.Received = json.Unmarshal([]byte(os.Getenv(variable)), &h) == nil // without it, errors only have fewer hints
	_ = os.Unsetenv(variable)
	return h
}

// Note says why a name could not be linked. A container can tell only that it is not registered.
type Note struct {
	Symptoms []string // the messages with which looking the name up fails
	Message  string   // stands in for the symptom, unless it is empty
	Hints    []string
}

// Notes explain the failures of a run or a check.
type Notes []Note

// Explain rewrites the failures in err that a note is about, and returns err.
func (notes Notes) Explain(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			_ = notes.Explain(part)
		}
	} else if failure, ok := errors.AsType[*beans.Error](err); ok {
		notes.rewrite(failure)
	}
	return err
}

// rewrite goes by the longest symptom that the failure shows, since a class's is part of its members'.
func (notes Notes) rewrite(failure *beans.Error) {
	var found Note
	longest := ""
	for _, note := range notes {
		for _, symptom := range note.Symptoms {
			if len(symptom) > len(longest) && strings.Contains(failure.Message, symptom) {
				found, longest = note, symptom
			}
		}
	}
	if longest == "" {
		return
	}
	if found.Message != "" {
		failure.Message = strings.Replace(failure.Message, longest, found.Message, 1)
	}
	failure.Hints = slices.Clone(found.Hints)
}
