package command

import (
	"context"
	"fmt"
	"reflect"

	"github.com/spf13/cobra"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/view/findings"
)

func newCheck(common *cliflags.Common) *cobra.Command {
	var asJSON, noTypes, allowUnset bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Find mistakes without running anything",
		Long: `Compare the files with the Go types, by the container's own rules, and print a line for each mistake.
None of your code runs. Lazy, prototype and inner beans are checked too, in the active profiles.
The exit status is 1 if there is an error, and 0 if there are only warnings.`,
		Example: `  beanrun check applicationContext.xml
  beanrun check --profile prod --allow-unset --json applicationContext.xml
  beanrun check --no-types --classpath src/main/resources src/main/resources/beans.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) (err error) {
			var described link.Types
			if !noTypes {
				if described, err = describeTypes(cmd, common, files); err != nil {
					return err
				}
			}
			ctx := cmd.Context()
			if allowUnset {
				ctx = builtin.AllowUnset(ctx)
			}
			found := analyse(ctx, common, files, described).Findings
			write := findings.WriteText
			if asJSON {
				write = findings.WriteJSON
			}
			if err := write(cmd.OutOrStdout(), found); err != nil {
				return err
			}
			if !asJSON && len(found) > 0 {
				cmd.PrintErrln(tally(found))
			}
			if errs, _ := found.Split(); len(errs) > 0 {
				return cliflags.Failure
			}
			return nil
		},
	}
	addFlags(cmd.Flags(),
		cliflags.Switch("json", "print JSON instead of lines", &asJSON),
		cliflags.Switch("allow-unset", "pass a placeholder, .env file or mount that only production has", &allowUnset),
		cliflags.Switch("no-types", "check what needs no Go types, as for a Java project's files", &noTypes))
	return cmd
}

// analyse checks, without described types, what needs none.
func analyse(ctx context.Context, common *cliflags.Common, files []string, described link.Types) *analysis.Result {
	source := analysis.Source{Files: files, Classpath: common.Roots(), Environment: common.Environment(), Context: reflect.TypeFor[*appctx.Context]()}
	return described.Analyse(ctx, source)
}

// tally counts the errors and the warnings in words.
func tally(found analysis.Findings) string {
	errs, warnings := found.Split()
	return counted(len(errs), "error") + ", " + counted(len(warnings), "warning")
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
