// Package serve runs an application as a process: signals, the start's timeout, messages and the exit
// status. Linked and compiled binaries share it.
package serve

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"

	"github.com/beanrun/beanrun/internal/base/signals"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Process is where a binary's messages go.
type Process struct {
	Name   string
	Stderr io.Writer
	Logger *slog.Logger // of --log, or nil
}

// NewLogger returns the logger that --log asks for, or nil. With one, the process's own messages are
// its records too, so that a collector meets no line of another form.
func NewLogger(w io.Writer, format string) *slog.Logger {
	switch format {
	case "text":
		return slog.New(slog.NewTextHandler(w, nil))
	case "json":
		return slog.New(slog.NewJSONHandler(w, nil))
	default:
		return nil
	}
}

// WatchSignals returns a context that the first signal ends. A second one ends the process.
func (p Process) WatchSignals() (ctx context.Context, release func()) {
	return signals.Watch(func() {
		p.say("a second signal: ending without waiting for the beans")
		os.Exit(int(cliflags.Failure))
	})
}

// say tells the operator why the process does not go on as expected.
func (p Process) say(message string) {
	if p.Logger != nil {
		p.Logger.Warn(message)
	} else {
		fmt.Fprintf(p.Stderr, "%s: %s\n", p.Name, message)
	}
}

// Finish prints the error that ended the command, if any, and returns the exit status.
func (p Process) Finish(err error) int {
	if p.Logger == nil || err == nil {
		return cliflags.Finish(p.Stderr, p.Name, err)
	}
	for _, failure := range locate.Split(err) {
		p.Logger.Error(redact.Passwords(failure.Error()))
	}
	return int(cliflags.Failure)
}
