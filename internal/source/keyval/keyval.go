// Package keyval is what the readers of settings files have in common: entries, errors with a line,
// the flattening of nested data, and the look-up of a key. It imports no parser.
package keyval

import (
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Entry is a key and its value.
type Entry struct {
	Key, Value string
	// File is set by whoever opened it. Line is that of the key, or 0 if there is no file.
	File string
	Line int
	// Items are the scalars of a list. Value joins them with commas, and each is also an entry of its
	// own, marked as Item.
	Items []string
	Item  bool
	// Variable says that the key answers as an environment variable does: DB_URL for db.url.
	Variable bool
	// Literal says that the value is a secret, in which ${...} and #{...} mean nothing.
	Literal bool
}

// Map returns the value of each key. Of a repeated key the last counts.
func Map(entries []Entry) map[string]string {
	values := make(map[string]string, len(entries))
	for _, entry := range entries {
		values[entry.Key] = entry.Value
	}
	return values
}

// Error is a mistake in a file. It quotes no value, since that may be a password.
type Error struct {
	Line int // 0 if it is not known
	*fault.Problem
}

// Mistake returns an Error of the kind fault.ErrBadDefinition.
func Mistake(line int, message string, hints ...string) *Error {
	return &Error{line, fault.New(fault.ErrBadDefinition, "%s", message).Hint(hints...)}
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func (e *Error) Unwrap() error { return e.Problem }

// Lines finds the line of an offset in a text. It is quick for offsets that rise.
type Lines struct {
	Text           string
	offset, breaks int
}

// At counts from 1. A line ends with LF, CR or CRLF.
func (l *Lines) At(offset int) int {
	if offset = min(max(offset, 0), len(l.Text)); offset < l.offset {
		l.offset, l.breaks = 0, 0
	}
	for ; l.offset < offset; l.offset++ {
		if c := l.Text[l.offset]; c == '\n' || c == '\r' && !strings.HasPrefix(l.Text[l.offset:], "\r\n") {
			l.breaks++
		}
	}
	return l.breaks + 1
}

// LineAt is Lines.At for a single offset.
func LineAt(text string, offset int) int { return (&Lines{Text: text}).At(offset) }
