package command

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// describeTypes loads the Go types that the files name. It passes over mistakes in the files, which
// the caller finds in its own reading; its error is a failure of the go command.
func describeTypes(cmd *cobra.Command, common *cliflags.Common, files []string) (described link.Types, err error) {
	err = interruptibly(cmd, func(ctx context.Context) error {
		request, _ := link.Gather(ctx, linkSource(common, files))
		classes, problems, err := newLinker(cmd, common).Describe(ctx, request)
		described = link.Types{Classes: classes, Problems: problems, Request: request}
		return err
	})
	return described, err
}
