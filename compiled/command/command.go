// Package command is the command line of a binary that "beanrun build --compile" writes.
package command

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/cli/handoff"
	"github.com/beanrun/beanrun/internal/cli/serve"
)

// Main carries out the process's command line, which is "run" with the flags and signals of package
// runner, and exits. The profiles are those that the application was compiled with.
func Main(profiles []string, create func(...compiled.Option) *compiled.Container) {
	c := &command{Process: serve.Process{Name: filepath.Base(os.Args[0]), Stderr: handoff.Messages()}, profiles: profiles}
	err := c.parse(os.Args[1:])
	switch {
	case err != nil:
	case c.help:
		err = c.usage(os.Stdout)
	default:
		err = c.run(create)
	}
	os.Exit(c.Finish(err))
}

type command struct {
	serve.Process
	cliflags.Common
	cliflags.Boot
	profiles []string
	help     bool
}

func (c *command) flags() []*cliflags.Flag {
	flags := slices.DeleteFunc(c.Common.Flags(), func(f *cliflags.Flag) bool { return f.Name == "include" })
	help := cliflags.Switch("help", "print this text", &c.help)
	help.Short = "h"
	return append(append(flags, c.Boot.Flags()...), help)
}

func (c *command) parse(args []string) error {
	operands, err := cliflags.Parse(c.flags(), args)
	c.help = c.help || len(operands) > 0 && operands[0] == "help"
	switch {
	case err != nil || c.help:
		return err
	case len(operands) == 0:
		return errors.Join(c.usage(c.Stderr), cliflags.Usagef("name the command: run"))
	case operands[0] == "dump":
		return cliflags.Usagef(`a compiled binary has no definitions to show: use "beanrun dump" on its bean files`)
	case operands[0] != "run":
		return cliflags.Unknown("command", operands[0], []string{"run"})
	case len(operands) > 1:
		return cliflags.Usagef("a compiled binary reads no bean file: build it again to change the wiring")
	case c.Profiles != nil && !slices.Equal(sorted(c.Profiles), sorted(c.profiles)):
		return cliflags.Usagef("this binary was compiled with --profile %s: build it again for others", strings.Join(c.profiles, ","))
	}
	return c.CheckClasspath()
}

func sorted(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func (c *command) usage(w io.Writer) error {
	fmt.Fprintf(w, `Usage:
  %[1]s run    boot; wait for a signal if a lifecycle bean is running; shut down

Example:
  %[1]s run -D server.port=8081

Its wiring is compiled in, with --profile %s.

Flags:
`, c.Name, strings.Join(c.profiles, ","))
	return cliflags.Describe(w, c.flags())
}

func (c *command) run(create func(...compiled.Option) *compiled.Container) error {
	c.Logger = serve.NewLogger(c.Stderr, c.Log)
	ctx, release := c.WatchSignals()
	defer release()
	steps := new(progress)
	if c.Trace {
		steps.trace = c.Stderr
	}
	messages := compiled.WithWarnings(cliflags.Warner(c.Stderr))
	if c.Logger != nil {
		messages = compiled.WithLogger(c.Logger)
	}
	app := create(compiled.WithProperties(c.Properties), compiled.WithClasspath(c.Roots()...), compiled.WithParallel(c.Parallel),
		compiled.WithStopTimeout(c.StopTimeout), messages, steps.watch)
	err := c.Start(ctx, app, c.StartTimeout, steps)
	steps.over.Store(true)
	return serve.Serve(ctx, app, err)
}
