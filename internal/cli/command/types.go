package command

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// describedTypes is what a linked binary would know, for a command that must run none of it.
type describedTypes struct {
	// classes holds go/types descriptions. Put it before the built-in classes in a catalog.Stack.
	classes *catalog.Catalog
	// problems tell why the other names could not be linked.
	problems link.Problems
	// failures are those that no lookup will show, such as a <go:import> of a missing package.
	failures []*beans.Error
}

// describeTypes loads the Go types that the files name. It passes over mistakes in the files, which
// the caller finds in its own reading; its error is a failure of the go command.
func describeTypes(cmd *cobra.Command, common *cliflags.Common, files []string) (described describedTypes, err error) {
	err = interruptibly(cmd, func(ctx context.Context) error {
		request, _ := link.Gather(ctx, linkSource(common, files))
		classes, problems, err := newLinker(cmd, common).Describe(ctx, request)
		described = describedTypes{classes, problems, problems.Unannounced(request)}
		return err
	})
	return described, err
}
