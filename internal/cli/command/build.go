package command

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

func newBuild(common *cliflags.Common) *cobra.Command {
	var binary string
	cmd := &cobra.Command{
		Use:   "build -o BINARY FILE...",
		Short: "Build a binary that has the commands run and dump",
		Long: `Build links what the files name, in every profile, into a binary that needs no
Go toolchain. The binary reads its bean files when it starts, so editing them
rewires it. Without FILE or --classpath it uses those given here; it does not
remember --profile and -D. GOOS and GOARCH choose the system that it is for.`,
		Example: `  beanrun build -o shop app.xml && ./shop run
  GOOS=linux GOARCH=arm64 beanrun build -o shop --include ./stores/... app.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if binary == "" {
				return cliflags.Usagef("name the binary to write with -o")
			}
			if err := checkOutput(binary); err != nil {
				return err
			}
			return interruptibly(cmd, func(ctx context.Context) error { return build(ctx, cmd, common, files, binary) })
		},
	}
	addFlags(cmd.Flags(), cliflags.Output("BINARY", "the file to write", &binary))
	return cmd
}

func build(ctx context.Context, cmd *cobra.Command, common *cliflags.Common, files []string, binary string) error {
	request, err := gatherForLater(ctx, cmd, common, files)
	if err != nil {
		return err
	}
	defaults := append((&cliflags.Common{Classpath: common.Classpath}).Args(), files...)
	err = newLinker(cmd, common).Build(ctx, request, binary, defaults, func(problems link.Problems) error {
		return vetForLater(cmd, request, problems, func(link.Problem) bool { return false })
	})
	if err == nil && len(common.Profiles)+len(common.Properties) > 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "beanrun: --profile and -D are not built in: give them to the binary when it starts")
	}
	return err
}

// gatherForLater reads the names for a binary that will be run in other surroundings.
func gatherForLater(ctx context.Context, cmd *cobra.Command, common *cliflags.Common, files []string) (*link.Request, error) {
	source := linkSource(common, files)
	source.Thorough = true
	request, err := link.Gather(ctx, source)
	if err != nil {
		return nil, err
	}
	for _, warning := range request.Unfinished {
		cliflags.Warner(cmd.ErrOrStderr())(warning)
	}
	return request, nil
}

// vetForLater prints the problems that are warnings, and returns the others.
func vetForLater(cmd *cobra.Command, request *link.Request, problems link.Problems, excused func(link.Problem) bool) error {
	warnings, err := problems.Sort(request, excused)
	for _, warning := range warnings {
		cliflags.Warner(cmd.ErrOrStderr())(warning)
	}
	return err
}
