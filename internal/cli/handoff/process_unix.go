//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly

package handoff

import (
	"context"
	"fmt"
	"os"
	"syscall"
)

// Start replaces this process with the binary, which so gets its signals and gives its exit status.
// It returns only if that fails, or if ctx has ended. With quiet, standard output is diverted even
// while the binary's packages are initialised; the binary then calls Results.
func (h Handoff) Start(ctx context.Context, binary string, args []string, quiet bool) error {
	if quiet {
		results, err := divert()
		if err != nil {
			return err
		}
		// Unlike an os.File's, this descriptor stays open in the binary.
		if h.Stdout, err = syscall.Dup(int(results.Fd())); err != nil {
			return err
		}
		if err := results.Close(); err != nil {
			return err
		}
	}
	environ := h.environ()
	if err := ctx.Err(); err != nil {
		return err
	}
	err := syscall.Exec(binary, append([]string{"beanrun"}, args...), environ)
	return fmt.Errorf("starting %s: %w\n    BEANRUN_CACHE must be a folder whose files may be run", binary, err)
}

// divert works on the descriptors, so that it also holds for C code, for child processes and for
// writers that took os.Stdout earlier.
func divert() (*os.File, error) {
	saved, err := syscall.Dup(syscall.Stdout)
	if err != nil {
		return nil, err
	}
	return adopt(saved), dup2(syscall.Stderr, syscall.Stdout)
}

// Messages returns a standard error of the process's own, which stays open if a bean closes os.Stderr.
func Messages() *os.File {
	saved, err := syscall.Dup(int(os.Stderr.Fd()))
	if err != nil {
		return os.Stderr
	}
	syscall.CloseOnExec(saved)
	return os.NewFile(uintptr(saved), os.Stderr.Name())
}

func adopt(descriptor int) *os.File {
	syscall.CloseOnExec(descriptor)
	return os.NewFile(uintptr(descriptor), "standard output")
}
