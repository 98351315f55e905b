package command

import (
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/cli/lsp"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

func newLSP(common *cliflags.Common) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor: diagnostics, completion and navigation in bean files",
		Long: `Speak the Language Server Protocol on standard input and output. An editor starts it.
None of your code runs, and no file is written. The editor's settings add to the flags.`,
		Example: `  beanrun lsp
  beanrun lsp --profile dev`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings := workspace.Settings{Profiles: common.Profiles, Properties: common.Properties, Classpath: common.Classpath, Include: common.Include}
			// Pages that are never touched take no memory, but keep the collector from running on every keystroke.
			defer runtime.KeepAlive(make([]byte, 64<<20))
			// A read of standard input keeps its processor idle for up to 10 ms, just after each keystroke.
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1))
			options := lsp.Options{Version: version(), Settings: settings, Log: cmd.ErrOrStderr(), Patience: 3 * time.Second}
			return lsp.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), options)
		},
	}
	addFlags(cmd.Flags(), cliflags.Switch("stdio", "accepted for the editors that pass it; there is no other transport", new(bool)))
	return cmd
}
