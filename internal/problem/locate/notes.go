package locate

import (
	"errors"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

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
