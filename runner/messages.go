package runner

import (
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// newLogger returns the logger that --log asks for, or nil. With one, the process's own messages are
// its records too, so that a collector meets no line of another form.
func newLogger(w io.Writer, format string) *slog.Logger {
	switch format {
	case "text":
		return slog.New(slog.NewTextHandler(w, nil))
	case "json":
		return slog.New(slog.NewJSONHandler(w, nil))
	default:
		return nil
	}
}

// messages is the option by which the application's messages go where the process's own do.
func (p process) messages() appctx.Option {
	if p.logger != nil {
		return appctx.WithLogger(p.logger)
	}
	return appctx.WithWarnings(cliflags.Warner(p.stderr))
}

// say tells the operator why the process does not go on as expected.
func (p process) say(message string) {
	if p.logger != nil {
		p.logger.Warn(message)
	} else {
		fmt.Fprintf(p.stderr, "%s: %s\n", p.name, message)
	}
}

// explain tells why a name is missing. Only the beanrun command links what a file names.
func (p process) explain(err error) error {
	if p.handoff.Received {
		return p.handoff.Notes.Explain(err)
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			_ = p.explain(part)
		}
	} else if failure, ok := errors.AsType[*beans.Error](err); ok && catalog.IsUnregistered(failure.Message) {
		failure.Hints = append(failure.Hints, `this binary has only the Go names that it was built with: if this one is new, `+
			`rebuild it with "beanrun build", or after "beanrun gen"`)
	}
	return err
}

// finish prints the error that ended the command, if any, and returns the exit status.
func (p process) finish(err error) int {
	if p.logger == nil || err == nil {
		return cliflags.Finish(p.stderr, p.name, err)
	}
	for _, failure := range locate.Split(err) {
		p.logger.Error(redact.Passwords(failure.Error()))
	}
	return int(cliflags.Failure)
}
