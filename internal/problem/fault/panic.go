package fault

import (
	"fmt"
	"reflect"
	"runtime"
	"strings"
)

// maxFrames keeps the stack in an error short enough to read.
const maxFrames = 8

// Panic is a panic in user code, caught.
type Panic struct {
	Value any
	Stack []string // "function (file:line)", from the panic down to the container
}

func (p *Panic) Error() string { return fmt.Sprintf("panic: %v", p.Value) }

// Unwrap returns the value that was thrown, if it is an error.
func (p *Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// Catch turns a panic into a *Panic in *err, and a nil pointer in *err, whose methods would panic
// later, into an error that says so. It must be the deferred function itself:
//
//	defer fault.Catch(&err)
func Catch(err *error) {
	if value := recover(); value != nil {
		*err = Recovered(value)
	} else if *err != nil {
		if v := reflect.ValueOf(*err); v.Kind() == reflect.Pointer && v.IsNil() {
			*err = New(ErrBeanFailed, "it returned a nil %T as its error", *err).Hint("an error that holds a nil pointer is not nil: return a plain nil")
		}
	}
}

// Recovered is the error for a panic, to the deferred function that has just recovered from it.
func Recovered(value any) error { return &Panic{Value: value, Stack: userFrames()} }

// Try calls user code and returns its error, or its panic as one.
func Try(call func() error) (err error) {
	defer Catch(&err)
	return call()
}

func userFrames() []string {
	var counters [4 * maxFrames]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(4, counters[:])])
	var stack []string
	for more := true; more && len(stack) < maxFrames; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case strings.HasPrefix(frame.Function, "runtime."), strings.HasPrefix(frame.Function, "reflect."):
		case len(stack) > 0 && isContainer(frame.Function):
			return stack
		default:
			stack = append(stack, fmt.Sprintf("%s (%s:%d)", frame.Function, frame.File, frame.Line))
		}
	}
	return stack
}

func isContainer(function string) bool {
	rest, ok := strings.CutPrefix(function, "github.com/beanrun/beanrun/")
	return ok && (strings.HasPrefix(rest, "support.") || strings.HasPrefix(rest, "context.") || strings.HasPrefix(rest, "compiled.") || strings.HasPrefix(rest, "internal/"))
}
