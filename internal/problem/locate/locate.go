// Package locate gives failures their place.
package locate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// At returns err as a failure at pos in the given bean. What, if not empty, names the part of the
// bean: `property "size"`.
//
// An error that already has a place keeps it, because the innermost place is the one to fix. A
// *fault.Problem gives its kind and hints. Anything else is the user's own error, and has the kind
// of a container failure that it wraps, or else beans.ErrBeanFailed.
func At(pos beans.Position, bean, what string, err error) *beans.Error {
	placed := &beans.Error{Kind: Kind(err), Pos: pos, Bean: bean}
	switch e := err.(type) { //nolint:errorlint // a wrapped one is the user's error, whose text must be kept
	case *beans.Error:
		if e.Bean != "" || e.Pos != (beans.Position{}) && bean == "" {
			return e
		}
		if e.Pos != (beans.Position{}) {
			placed.Pos, what = e.Pos, ""
		}
		placed.Message, placed.Hints, placed.Err = e.Message, slices.Clone(e.Hints), e.Err
	case *fault.Problem:
		placed.Message, placed.Hints, placed.Err = e.Message, slices.Clone(e.Hints), e.Cause
	default:
		placed.Message, placed.Hints = describe(err)
		placed.Err = err
	}
	if what != "" {
		placed.Message = what + ": " + placed.Message
	}
	return placed
}

// describe splits a user's error into its first line and a few more.
func describe(err error) (message string, more []string) {
	const mostLines = 8
	lines := strings.Split(strings.TrimSpace(redact.Passwords(fmt.Sprint(err))), "\n") // fmt survives an Error method that panics
	for _, line := range lines[1:min(len(lines), mostLines)] {
		more = append(more, strings.TrimSpace(line))
	}
	if len(lines) > mostLines {
		more = append(more, "...")
	}
	for _, frame := range stackOf(err) {
		if !slices.Contains(more, frame) {
			more = append(more, frame)
		}
	}
	return lines[0], more
}

// stackOf returns the hints that show a panic within err. A placed error has them already, and to
// search below it at each link of a chain would take quadratic time.
func stackOf(err error) (frames []string) {
	for next := err; next != nil; next = errors.Unwrap(next) {
		if placed, ok := next.(*beans.Error); ok { //nolint:errorlint // the loop unwraps
			return slices.DeleteFunc(slices.Clone(placed.Hints), func(hint string) bool { return !strings.HasPrefix(hint, "at ") })
		}
		if _, ok := next.(*fault.Panic); ok { //nolint:errorlint // the loop unwraps
			break
		}
	}
	if caught, ok := errors.AsType[*fault.Panic](err); ok {
		for _, frame := range caught.Stack {
			frames = append(frames, "at "+frame)
		}
	}
	return frames
}

// Failure returns an error that has no place.
func Failure(kind error, format string, args ...any) error {
	return At(beans.Position{}, "", "", fault.New(kind, format, args...))
}

// Kind returns the sentinel that names err.
func Kind(err error) error {
	if placed, ok := errors.AsType[*beans.Error](err); ok {
		return placed.Kind
	}
	if problem, ok := errors.AsType[*fault.Problem](err); ok {
		return problem.Kind
	}
	if errors.Is(err, beans.ErrScopeInactive) {
		return beans.ErrScopeInactive
	}
	return beans.ErrBeanFailed
}

// Split returns the failures that err joins, or err alone. One without a place gets none.
func Split(err error) []*beans.Error {
	if err == nil {
		return nil
	}
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []*beans.Error{At(beans.Position{}, "", "", err)}
	}
	var all []*beans.Error
	for _, part := range joined.Unwrap() {
		all = append(all, Split(part)...)
	}
	return all
}

// Join is errors.Join for placed errors, and the reverse of Split.
func Join(failures []*beans.Error) error {
	errs := make([]error, len(failures))
	for i, failure := range failures {
		errs[i] = failure
	}
	return errors.Join(errs...)
}

// ByPlace orders errors by file name, line and column.
func ByPlace(a, b *beans.Error) int {
	return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
}
