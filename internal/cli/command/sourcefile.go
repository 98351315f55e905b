package command

import (
	"bytes"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// sourceFile is the Go file that gen or compile writes.
type sourceFile struct {
	output, packageName string
	check               bool
}

func (f *sourceFile) addFlags(cmd *cobra.Command) {
	addFlags(cmd.Flags(), cliflags.Output("FILE", "the file to write (default: standard output)", &f.output))
	cmd.Flags().BoolVar(&f.check, "check", false, "write nothing, and fail if the file is not up to date")
	cmd.Flags().StringVar(&f.packageName, "package", "", "the `NAME` of the file's package (default: that of its folder)")
}

func (f *sourceFile) checkFlags() error {
	switch {
	case f.check && f.output == "":
		return cliflags.Usagef("--check needs the file to compare, given with -o")
	case f.packageName != "" && (!token.IsIdentifier(f.packageName) || f.packageName == "_"):
		return cliflags.Usagef("--package %q is no name for a Go package", f.packageName)
	case f.check:
		return nil
	}
	return checkOutput(f.output)
}

func (f *sourceFile) write(cmd *cobra.Command, text []byte) error {
	if f.output != "" {
		return f.update(cmd.Name(), text)
	}
	_, err := cmd.OutOrStdout().Write(text)
	return err
}

// update leaves a file that is up to date untouched, even if Git has given it other line ends.
func (f *sourceFile) update(command string, text []byte) error {
	old, err := os.ReadFile(f.output)
	switch {
	case err == nil && bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), text):
		return nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case f.check && err != nil:
		return fmt.Errorf("%s is missing: run %s without --check", f.output, command)
	case f.check:
		return fmt.Errorf("%s is stale: run %s without --check", f.output, command)
	}
	if err := os.MkdirAll(filepath.Dir(f.output), 0o777); err != nil {
		return err
	}
	return os.WriteFile(f.output, text, 0o666)
}
