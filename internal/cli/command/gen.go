package command

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

type generator struct {
	common              *cliflags.Common
	output, packageName string
	check, allowUnknown bool
}

func newGen(common *cliflags.Common) *cobra.Command {
	g := &generator{common: common}
	cmd := &cobra.Command{
		Use:   "gen FILE...",
		Short: "Write the registration of the types as Go source",
		Long: `Gen writes a Go file with one function, RegisterTypes(*beans.TypeRegistry), which
registers what the files name in every profile. It runs none of your code.`,
		Example: `  beanrun gen -o beans_gen.go applicationContext.xml
  beanrun gen -o beans_gen.go --check applicationContext.xml
  //go:generate go tool beanrun gen -o beans_gen.go applicationContext.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			switch {
			case g.check && g.output == "":
				return cliflags.Usagef("--check needs the file to compare, given with -o")
			case g.packageName != "" && (!token.IsIdentifier(g.packageName) || g.packageName == "_"):
				return cliflags.Usagef("--package %q is no name for a Go package", g.packageName)
			}
			if err := checkOutput(g.output); err != nil && !g.check {
				return err
			}
			return interruptibly(cmd, func(ctx context.Context) error { return g.run(ctx, cmd, files) })
		},
	}
	addFlags(cmd.Flags(), cliflags.Output("FILE", "the file to write (default: standard output)", &g.output))
	cmd.Flags().BoolVar(&g.check, "check", false, "write nothing, and fail if the file is not up to date")
	cmd.Flags().StringVar(&g.packageName, "package", "", "the `NAME` of the file's package (default: that of its folder)")
	cmd.Flags().BoolVar(&g.allowUnknown, "allow-unknown", false, "only warn of names that cannot be found, for you to register by hand")
	return cmd
}

func (g *generator) run(ctx context.Context, cmd *cobra.Command, files []string) error {
	request, err := gatherForLater(ctx, cmd, g.common, files)
	if err != nil {
		return err
	}
	text, problems, err := newLinker(cmd, g.common).Generate(ctx, request, g.output, g.packageName)
	if err != nil {
		return err
	}
	// A Java class can only ever be registered by hand.
	byHand := func(p link.Problem) bool { return !p.Fatal && (g.allowUnknown || catalog.IsJava(p.Want.Name)) }
	if err := vetForLater(cmd, request, problems, byHand); err != nil {
		return err
	}
	if g.output == "" {
		_, err := cmd.OutOrStdout().Write(text)
		return err
	}
	return g.update(text)
}

// update leaves a file that is up to date untouched, even if Git has given it other line ends.
func (g *generator) update(text []byte) error {
	old, err := os.ReadFile(g.output)
	switch {
	case err == nil && bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), text):
		return nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case g.check && err != nil:
		return fmt.Errorf("%s is missing: run gen without --check", g.output)
	case g.check:
		return fmt.Errorf("%s is stale: run gen without --check", g.output)
	}
	if err := os.MkdirAll(filepath.Dir(g.output), 0o777); err != nil {
		return err
	}
	return os.WriteFile(g.output, text, 0o666)
}
