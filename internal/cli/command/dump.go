package command

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func newDump(common *cliflags.Common) *cobra.Command {
	b := &booter{common: common}
	var asJSON bool
	cmd := b.command(&cobra.Command{
		Use:   "dump FILE...",
		Short: "Boot the beans, print them, and shut down",
		Long: `Dump boots as run does, and prints each bean's name, aliases, Go type, scope
and dependencies. What the beans themselves print goes to standard error.`,
		Example: `  beanrun dump applicationContext.xml
  beanrun dump --json applicationContext.xml > beans.json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			return b.boot(cmd, files, "--json="+strconv.FormatBool(asJSON))
		},
	})
	addFlags(cmd.Flags(), cliflags.JSON(&asJSON))
	return cmd
}
