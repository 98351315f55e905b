//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package handoff

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// Start runs the binary as a child, passes signals on to it and returns its exit status as a
// cliflags.Status. It starts nothing if ctx has ended.
func (h Handoff) Start(ctx context.Context, binary string, args []string, _ bool) error {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	if err := ctx.Err(); err != nil {
		return err
	}
	child := exec.Command(binary, args...)
	child.Args[0], child.Env = "beanrun", h.environ()
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := child.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- child.Wait() }()
	for {
		select {
		case received := <-signals:
			_ = child.Process.Signal(received) // Windows cannot, but its console tells the child itself
		case err := <-ended:
			if exit, ok := errors.AsType[*exec.ExitError](err); ok {
				return cliflags.Status(max(exit.ExitCode(), 1))
			}
			return err
		}
	}
}

func divert() (*os.File, error) { return nil, errors.ErrUnsupported }

// Messages returns standard error, of which this system has no second descriptor to give.
func Messages() *os.File { return os.Stderr }

func adopt(descriptor int) *os.File { return os.NewFile(uintptr(descriptor), "standard output") }
