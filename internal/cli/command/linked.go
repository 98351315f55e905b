package command

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/base/signals"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/cli/handoff"
)

var errInterrupted = errors.New("interrupted")

func newLinker(cmd *cobra.Command, common *cliflags.Common) link.Linker {
	return link.Linker{Messages: cmd.ErrOrStderr(), Trace: common.Trace}
}

func linkSource(common *cliflags.Common, files []string) link.Source {
	return link.Source{Files: files, Classpath: common.Roots(), Environment: common.Environment(), Include: common.Include}
}

// interruptibly runs work under a context that a signal ends, so that the go command is
// stopped and its files are removed. A second signal ends the process, as it does in a linked binary.
func interruptibly(cmd *cobra.Command, work func(context.Context) error) error {
	ctx, release := signals.Watch(func() {
		cmd.PrintErrln("beanrun: a second signal: ending at once")
		os.Exit(int(cliflags.Failure))
	})
	defer release()
	err := work(ctx)
	if _, ran := errors.AsType[cliflags.Status](err); err != nil && !ran && ctx.Err() != nil {
		return errInterrupted
	}
	return err
}

// booter links the bean files' types and hands the command over to the binary.
type booter struct {
	common *cliflags.Common
	flags  cliflags.Boot
}

// command completes a command that boots.
func (b *booter) command(cmd *cobra.Command) *cobra.Command {
	cmd.Args, cmd.ValidArgsFunction = beanFiles, completeBeanFiles
	addFlags(cmd.Flags(), b.flags.Flags()...)
	return cmd
}

func (b *booter) boot(cmd *cobra.Command, files []string, flags ...string) error {
	return interruptibly(cmd, func(ctx context.Context) error {
		// A report is written for a boot that fails, too, so it leaves most failing to the binary.
		reporting := cmd.Name() == "report"
		request, err := link.Gather(ctx, linkSource(b.common, files))
		if err != nil && !reporting {
			return err
		}
		binary, problems, err := newLinker(cmd, b.common).Binary(ctx, request, func(problems link.Problems) error {
			if reporting {
				problems = slices.DeleteFunc(slices.Clone(problems), func(p link.Problem) bool { return len(p.Symptoms) > 0 })
			}
			return problems.Fatal(request)
		})
		if err != nil {
			return err
		}
		args := slices.Concat([]string{cmd.Name()}, b.flags.Args(), b.common.Args(), flags, []string{"--"}, files)
		return handoff.Handoff{Notes: problems.Notes()}.Start(ctx, binary, args, cmd.Name() == "dump")
	})
}
