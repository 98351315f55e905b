// Package command is the beanrun command line, with one file for each command.
//
// A command's RunE writes results to cmd.OutOrStdout and messages to cmd.ErrOrStderr. An error that
// it returns is printed and gives status 1; cliflags.Usagef gives 2, and cliflags.Failure gives 1
// without a word.
package command

import (
	"errors"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// Main runs the command line and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	common := new(cliflags.Common)
	root := newRoot(common)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)

	// Whatever cobra refuses before a command starts is wrong usage.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
			return err
		}
		started = true
		return common.CheckClasspath()
	}
	cmd, err := root.ExecuteC()
	if err != nil && !started {
		err = cliflags.Usagef("%v", err)
	}
	return cliflags.Finish(stderr, cmd.CommandPath(), err)
}

func newRoot(common *cliflags.Common) *cobra.Command {
	root := &cobra.Command{
		Use:   "beanrun",
		Short: "Build a Go program's objects from Spring-style XML bean files",
		Example: `  beanrun run applicationContext.xml
  beanrun check --profile prod applicationContext.xml
  beanrun build -o shop applicationContext.xml`,
		Version:           version(),
		Args:              noSuchCommand,
		RunE:              noCommand,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.SetVersionTemplate("{{.Version}}\n")
	root.SetFlagErrorFunc(suggestFlag)
	root.SetHelpCommand(newHelp())
	addFlags(root.PersistentFlags(), common.Flags()...)
	_ = root.MarkPersistentFlagDirname("classpath") // fails only for a flag that does not exist
	root.AddCommand(
		newInit(common),
		newRun(common),
		newDump(common),
		newDefinitions(common),
		newCheck(common),
		newGraph(common),
		newReport(common),
		newGen(common),
		newCompile(common),
		newBuild(common),
		newLSP(common),
		newVersion(),
		newCompletion(),
	)
	return root
}

func addFlags(set *pflag.FlagSet, flags ...*cliflags.Flag) {
	for _, f := range flags {
		added := set.VarPF(f, f.Name, f.Short, f.Usage)
		if f.Operand == "" {
			added.NoOptDefVal = "true"
		}
	}
}

// beanFiles is the Args of a command that takes FILE...
func beanFiles(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("name at least one bean file")
	}
	return nil
}

// completeBeanFiles is the ValidArgsFunction of a command that takes FILE...
func completeBeanFiles(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"xml"}, cobra.ShellCompDirectiveFilterFileExt
}
