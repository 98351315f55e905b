package runner

import (
	"errors"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// messages is the option by which the application's messages go where the process's own do.
func (p process) messages() appctx.Option {
	if p.Logger != nil {
		return appctx.WithLogger(p.Logger)
	}
	return appctx.WithWarnings(cliflags.Warner(p.Stderr))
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
