package command

import (
	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/view/deflist"
	"github.com/beanrun/beanrun/xmlconfig"
)

func newDefinitions(common *cliflags.Common) *cobra.Command {
	var asJSON, noImports bool
	cmd := &cobra.Command{
		Use:   "definitions FILE...",
		Short: "Print what was read, with no Go types",
		Long: `Print the definitions that the files hold, with each file's defaults applied. Parents are not merged,
placeholders are not resolved and secrets are not masked. It needs no Go types and no Go toolchain, so
it works on a Java project's files; an element of an unknown namespace gives a warning.`,
		Example: `  beanrun definitions applicationContext.xml
  beanrun definitions --json --no-imports --profile prod applicationContext.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			options := []xmlconfig.Option{
				xmlconfig.WithEnvironment(common.Environment()),
				xmlconfig.WithWarnings(cliflags.Warner(cmd.ErrOrStderr())),
				xmlconfig.WithLenientNamespaces(),
				xmlconfig.WithClasspath(common.Roots()...),
			}
			if noImports {
				options = append(options, xmlconfig.WithoutImports())
			}
			registry := new(definition.Registry)
			if err := xmlconfig.NewReader(registry, options...).Read(files...); err != nil {
				return err
			}
			if asJSON {
				return deflist.JSON(cmd.OutOrStdout(), registry)
			}
			return deflist.Table(cmd.OutOrStdout(), registry)
		},
	}
	addFlags(cmd.Flags(), cliflags.JSON(&asJSON), cliflags.Switch("no-imports", "do not follow <import>", &noImports))
	return cmd
}
