package expr

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

const (
	// maxDepth is how deep expressions, and the collections that they print or compare, may nest.
	maxDepth = 256
	// maxWork bounds the bytes that one evaluation reads and writes, so that a long run of steps
	// that are each within the size limit ends quickly too.
	maxWork = 32 * limit.Expansion
)

func failure(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrExpression, format, args...)
}

func tooLong(what string) *fault.Problem {
	return fault.New(fault.ErrLimit, "%s passes the limit of %d MiB", what, limit.Expansion>>20)
}

func tooDeep() *fault.Problem {
	return fault.New(fault.ErrLimit, "the nesting passes the limit of %d levels", maxDepth)
}

// place names a byte offset by its column, counted in characters from the start of the whole text.
func place(source string, pos int) string {
	return fmt.Sprintf("expression, column %d", utf8.RuneCountInString(source[:pos])+1)
}

// atColumn returns a copy of the problem that leads with its column. Whatever a lower layer called it,
// it is a failure of the expression unless it is a limit.
func atColumn(source string, pos int, problem *fault.Problem) *fault.Problem {
	kind := fault.ErrExpression
	if problem.Is(fault.ErrLimit) {
		kind = fault.ErrLimit
	}
	return fault.New(kind, "%s: %s", place(source, pos), problem.Message).Hint(problem.Hints...).Because(problem.Cause)
}

// at gives the error of one step its column. It returns nil for nil.
func (e *evaluator) at(pos int, err error) error {
	if err == nil {
		return nil
	}
	problem, ours := err.(*fault.Problem) //nolint:errorlint // a wrapped one is the user's error, whose text must be kept
	if ours {
		err = atColumn(e.source, pos, problem)
	} else {
		err = fmt.Errorf("%s: %w", place(e.source, pos), err)
	}
	if kind := locate.Kind(err); e.host.Secret && !errors.Is(kind, fault.ErrLimit) {
		return fault.New(kind, "%s: cannot be evaluated", place(e.source, pos)).
			Hint("the reason is left out because the text holds a secret").Because(errors.Unwrap(err))
	}
	return err
}
