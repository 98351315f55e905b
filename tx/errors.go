package tx

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/beanrun/beanrun/aop"
)

var (
	// ErrRolledBack is for work that was undone although its call did not ask for that: a call that had
	// joined the transaction failed, or the context ended.
	ErrRolledBack = errors.New("the transaction was rolled back")
	// ErrState is for a call that cannot run with the transaction that its context has, or without one.
	ErrState = errors.New("wrong transaction state")
	// ErrNoConnection is for a pool that gave no connection in time, or never could.
	ErrNoConnection = errors.New("no database connection")
)

// blame puts a method's name before an error that this package makes. Run has no name.
type blame struct{ bean, method string }

func (b blame) who() string {
	if b.method == "" {
		return "a call"
	}
	return fmt.Sprintf("%s of bean %q", b.method, b.bean)
}

func (b blame) errorf(format string, args ...any) error {
	if b.method == "" {
		return fmt.Errorf("tx: "+format, args...)
	}
	return fmt.Errorf("%s: %w", b.who(), fmt.Errorf(format, args...))
}

// instead returns a failure to keep a call's work. It tells of the call's own error, if there was one,
// but does not wrap it: whoever found that error would take the work for committed.
func instead(failure, own error) error {
	if own == nil {
		return failure
	}
	return fmt.Errorf("%w; the call had returned: %s", failure, own.Error())
}

// ended describes why a context is done, and matches both its error and its cause.
func ended(ctx context.Context) error {
	if cause := context.Cause(ctx); !errors.Is(cause, ctx.Err()) {
		return fmt.Errorf("%w: %w", ctx.Err(), cause)
	}
	return context.Cause(ctx)
}

// protect turns a panic of work into an error, which says where it was raised.
func (b blame) protect(ctx context.Context, work func(context.Context) error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = b.errorf("%w, at %s", &aop.PanicError{Value: value}, panicSite())
		}
	}()
	return work(ctx)
}

// panicSite finds the first panic that is under way: advice may have raised it again.
func panicSite() (site string) {
	var callers [128]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	for raised, more := false, true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if frame.Function == "runtime.gopanic" {
			raised = true
		} else if raised && !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/runtime/") {
			raised, site = false, fmt.Sprintf("%s:%d", frame.File, frame.Line)
		}
	}
	return site
}
