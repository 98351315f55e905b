package cliflags

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Status is an exit status. As an error it ends the command in silence: return Failure after
// printing what went wrong.
type Status int

// The exit statuses.
const (
	Success    Status = 0
	Failure    Status = 1
	WrongUsage Status = 2
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type usageError struct{ message string }

func (e *usageError) Error() string { return e.message }

// Usagef returns an error that ends the command with WrongUsage.
func Usagef(format string, args ...any) error {
	return &usageError{fmt.Sprintf(format, args...)}
}

// Finish prints the error that ended a command, if any, and returns the exit status. The command is
// what the user typed before its arguments: "beanrun run".
func Finish(stderr io.Writer, command string, err error) int {
	if err == nil {
		return int(Success)
	}
	if status, ok := err.(Status); ok { //nolint:errorlint // joined with others, it must not silence them
		return int(status)
	}
	program, _, _ := strings.Cut(command, " ")
	printError(stderr, program, err)
	if _, ok := errors.AsType[*usageError](err); ok {
		fmt.Fprintf(stderr, "Run %q for usage.\n", command+" --help")
		return int(WrongUsage)
	}
	return int(Failure)
}

// printError leads with the place where there is one, so that editors can jump to it.
func printError(w io.Writer, program string, err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			printError(w, program, part)
		}
		return
	}
	if placed, ok := errors.AsType[*beans.Error](err); !ok || placed.Pos.File == "" {
		fmt.Fprint(w, program+": ")
	}
	for line := range strings.Lines(err.Error()) {
		line = strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    ")
		fmt.Fprintln(w, redact.Plain(redact.Passwords(line)))
	}
}

// Warner returns a function that prints each warning as "file:line:column: warning: ...".
func Warner(stderr io.Writer) func(*beans.Error) {
	return func(warning *beans.Error) {
		unplaced, place := *warning, ""
		if unplaced.Pos = (beans.Position{}); warning.Pos.File != "" {
			place = redact.Plain(warning.Pos.String()) + ": "
		}
		fmt.Fprintln(stderr, place+"warning: "+unplaced.Error())
	}
}
