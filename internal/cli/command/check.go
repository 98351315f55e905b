package command

import (
	"fmt"
	"reflect"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/check"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func newCheck(common *cliflags.Common) *cobra.Command {
	var asJSON, noTypes bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Find mistakes without running anything",
		Long: `Compare the files with the Go types, by the container's own rules, and print a line for each mistake.
None of your code runs. Lazy, prototype and inner beans are checked too, in the active profiles.
The exit status is 1 if there is an error, and 0 if there are only warnings.`,
		Example: `  beanrun check applicationContext.xml
  beanrun check --profile prod --json applicationContext.xml
  beanrun check --no-types --classpath src/main/resources src/main/resources/beans.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			findings, err := checkFiles(cmd, common, files, noTypes)
			if err != nil {
				return err
			}
			write := check.WriteText
			if asJSON {
				write = check.WriteJSON
			}
			if err := write(cmd.OutOrStdout(), findings); err != nil {
				return err
			}
			errs, warnings := findings.Split()
			if !asJSON && len(findings) > 0 {
				cmd.PrintErrf("%s, %s\n", counted(len(errs), "error"), counted(len(warnings), "warning"))
			}
			if len(errs) > 0 {
				return cliflags.Failure
			}
			return nil
		},
	}
	addFlags(cmd.Flags(),
		cliflags.Switch("json", "print JSON instead of lines", &asJSON),
		cliflags.Switch("no-types", "check what needs no Go types, as for a Java project's files", &noTypes))
	return cmd
}

func checkFiles(cmd *cobra.Command, common *cliflags.Common, files []string, noTypes bool) (analysis.Findings, error) {
	source := analysis.Source{Files: files, Classpath: common.Roots(), Environment: common.Environment(), Context: reflect.TypeFor[*appctx.Context]()}
	var described describedTypes
	if !noTypes {
		var err error
		if described, err = describeTypes(cmd, common, files); err != nil {
			return nil, err
		}
		source.Classes = builtin.Stack((*beans.TypeRegistry)(described.classes))
	}
	in := source.Read()
	in.Errors = append(in.Errors, described.failures...)
	findings := analysis.Run(cmd.Context(), in).Findings
	for _, finding := range findings {
		_ = described.notes.Explain(finding.Problem) // it rewrites the error in place
	}
	return findings, nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
