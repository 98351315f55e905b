package beans

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// The kinds of failure, for [errors.Is]. Where failures nest, the innermost names the kind.
var (
	ErrBeanFailed     = fault.ErrBeanFailed     // a bean's own code returned an error or panicked
	ErrInCreation     = fault.ErrInCreation     // a cycle that early references cannot resolve
	ErrDependsOnCycle = fault.ErrDependsOnCycle // depends-on leads back to the bean
	ErrNoSuchBean     = fault.ErrNoSuchBean     // no bean has that name or type
	ErrNotUnique      = fault.ErrNotUnique      // several beans fit where one is wanted
	ErrAbstract       = fault.ErrAbstract       // the definition is only a template
	ErrNotAFactory    = fault.ErrNotAFactory    // "&" before the name of an ordinary bean
	ErrWrongType      = fault.ErrWrongType      // the bean is not of the type that the lookup asked for
	ErrNoSuchScope    = fault.ErrNoSuchScope    // the scope is not registered
	ErrScopeInactive  = fault.ErrScopeInactive  // the scope cannot hold beans now, as outside a request
	ErrNoSuchClass    = fault.ErrNoSuchClass    // the class names no registered type, or several
	ErrNoSuchProperty = fault.ErrNoSuchProperty // the type has no such setter or field
	ErrNoSuchMethod   = fault.ErrNoSuchMethod   // a named method or function is missing or does not fit
	ErrNoConstructor  = fault.ErrNoConstructor  // the arguments fit no constructor
	ErrConversion     = fault.ErrConversion     // a value does not convert to its target's type
	ErrPlaceholder    = fault.ErrPlaceholder    // ${...} has no value, or leads back to itself
	ErrExpression     = fault.ErrExpression     // #{...} is malformed or cannot be evaluated
	ErrNoSuchResource = fault.ErrNoSuchResource // a file cannot be found or read
	ErrBadDefinition  = fault.ErrBadDefinition  // a file, definition or registration is malformed
	ErrClosed         = fault.ErrClosed         // the container has been closed
	ErrLimit          = fault.ErrLimit          // input passed one of the documented limits
	ErrCanceled       = fault.ErrCanceled       // a context ended first; the error also matches its cause
)

// Error is a failure and its place. Several mistakes found at once come joined, as by [errors.Join].
type Error struct {
	Kind    error    // one of the Err values
	Pos     Position // of the innermost element at fault
	Bean    string   // the bean at fault, if there is one
	Message string   // what went wrong, with secrets masked; it includes the text of Err
	Hints   []string // what to do about it, or the stack of a panic
	Chain   []string // the beans under construction, outermost first and Bean last
	Err     error    // the underlying error, such as the bean's own
}

// Error leads with the place, and gives each hint and the chain a line of its own.
func (e *Error) Error() string {
	const longestLine = 1500
	var head strings.Builder
	if place := e.Pos.String(); place != "" {
		head.WriteString(place + ": ")
	}
	if e.Bean != "" {
		head.WriteString("bean " + strconv.Quote(e.Bean) + ": ")
	}
	lines := append([]string{head.String() + e.Message}, e.Hints...)
	const neededBy = "needed by: "
	// A bean's own error may quote a failed lookup, whose chain is the longer one.
	if len(e.Chain) > 1 && !slices.ContainsFunc(e.Hints, func(hint string) bool { return strings.HasPrefix(hint, neededBy) }) {
		lines = append(lines, neededBy+suggest.Path(e.Chain))
	}
	for i, line := range lines {
		lines[i] = redact.Shorten(redact.Plain(redact.Passwords(line)), longestLine)
	}
	return strings.Join(lines, "\n    ")
}

// Is reports whether target is the error's kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Unwrap returns the underlying error.
func (e *Error) Unwrap() error { return e.Err }
