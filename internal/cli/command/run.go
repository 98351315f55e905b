package command

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func newRun(common *cliflags.Common) *cobra.Command {
	b := &booter{common: common}
	return b.command(&cobra.Command{
		Use:   "run FILE...",
		Short: "Boot the beans, wait while any is running, and shut down",
		Long: `Run links the Go types that the files name and builds the beans. If a lifecycle
bean is running, it then waits. SIGINT, SIGTERM or SIGHUP shuts the beans down
in order, with status 0; a second signal ends the process at once.`,
		Example: `  beanrun run applicationContext.xml
  beanrun run --profile prod -D server.port=8081 --parallel 8 app.xml
  beanrun run --start-timeout 1m --stop-timeout 25s --log json app.xml`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := b.boot(cmd, files); !errors.Is(err, errInterrupted) {
				return err
			}
			return nil // a stop was asked for, and nothing had started
		},
	})
}
