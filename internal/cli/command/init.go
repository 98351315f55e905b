package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/cli/starter"
)

func newInit(common *cliflags.Common) *cobra.Command {
	output := "applicationContext.xml"
	cmd := &cobra.Command{
		Use:   "init [PACKAGE...]",
		Short: "Write a first bean file",
		Long: `Init writes a bean file for the current module, with its namespaces and schema locations.
Each type of the packages that has a constructor gets a bean, and each argument that only one
bean fits is wired. It lists what is left to fill in, runs none of your code and overwrites nothing.`,
		Example: `  beanrun init
  beanrun init ./store ./web
  beanrun init -o conf/app.xml ./...`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(cmd *cobra.Command, patterns []string) error {
			for _, pattern := range patterns {
				if strings.HasSuffix(pattern, ".xml") {
					return cliflags.Usagef("%s is no package: name the file to write with -o", pattern)
				}
			}
			if _, err := os.Lstat(output); err == nil {
				return fmt.Errorf("%s exists, and init overwrites nothing\n    name another file with -o", output)
			}
			return interruptibly(cmd, func(ctx context.Context) error {
				survey, err := newLinker(cmd, common).Survey(ctx, patterns)
				if err != nil {
					return err
				}
				draft := starter.New(survey)
				if len(patterns) > 0 && draft.Len()+len(draft.Skipped) == 0 {
					cmd.PrintErrf("no exported type T in %s has a constructor, such as NewT\n", strings.Join(patterns, " "))
				}
				return writeDraft(cmd, draft, output)
			})
		},
	}
	addFlags(cmd.Flags(), cliflags.Output("FILE", "the file to write (default: "+output+")", &output))
	return cmd
}

func writeDraft(cmd *cobra.Command, draft *starter.Draft, path string) error {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	text, gaps := draft.Write(dir)
	if err := writeNew(path, text); err != nil {
		return err
	}
	for _, reason := range draft.Skipped {
		cmd.PrintErrln("left out: " + reason)
	}
	for _, gap := range gaps {
		cmd.PrintErrf("%s:%d: %s\n", path, gap.Line, gap.What)
	}
	next := "next"
	if len(gaps) > 0 {
		next = "fill in the " + counted(len(gaps), "argument") + " above, then"
	}
	cmd.PrintErrf("wrote %s with %s; %s: beanrun check %[1]s\n", path, counted(draft.Len(), "bean"), next)
	return nil
}

// writeNew fails if the file exists, and leaves none that is half written.
func writeNew(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
