package command

import (
	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func newReport(common *cliflags.Common) *cobra.Command {
	b := &booter{common: common}
	var page string
	cmd := b.command(&cobra.Command{
		Use:   "report -o PAGE FILE...",
		Short: "Boot the beans and write an HTML page about them",
		Long: `Report boots as run does, writes one page that works offline, and shuts down.
The page has the beans, their graph and a timeline of the start. After a failed
boot it is written all the same, with the failure marked, and the status is 1.`,
		Example: "  beanrun report -o report.html applicationContext.xml",
		RunE: func(cmd *cobra.Command, files []string) error {
			if page == "" {
				return cliflags.Usagef("name the page to write with -o")
			}
			if err := checkOutput(page); err != nil {
				return err
			}
			return b.boot(cmd, files, "--output="+page)
		},
	})
	addFlags(cmd.Flags(), cliflags.Output("PAGE", "the HTML file to write", &page))
	return cmd
}
