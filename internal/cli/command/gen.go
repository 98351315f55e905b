package command

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

type generator struct {
	common *cliflags.Common
	sourceFile
	allowUnknown bool
}

func newGen(common *cliflags.Common) *cobra.Command {
	g := &generator{common: common}
	cmd := &cobra.Command{
		Use:   "gen FILE...",
		Short: "Write the registration of the types as Go source",
		Long: `Gen writes a Go file with one function, RegisterTypes(*beans.TypeRegistry), which
registers what the files name in every profile. It runs none of your code.`,
		Example: `  beanrun gen -o beans_gen.go applicationContext.xml
  beanrun gen -o beans_gen.go --check applicationContext.xml
  //go:generate go tool beanrun gen -o beans_gen.go applicationContext.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := g.checkFlags(); err != nil {
				return err
			}
			return interruptibly(cmd, func(ctx context.Context) error { return g.run(ctx, cmd, files) })
		},
	}
	g.addFlags(cmd)
	cmd.Flags().BoolVar(&g.allowUnknown, "allow-unknown", false, "only warn of names that cannot be found, for you to register by hand")
	return cmd
}

func (g *generator) run(ctx context.Context, cmd *cobra.Command, files []string) error {
	request, err := gatherForLater(ctx, cmd, g.common, files)
	if err != nil {
		return err
	}
	text, problems, err := newLinker(cmd, g.common).Generate(ctx, request, g.output, g.packageName)
	if err != nil {
		return err
	}
	// A Java class can only ever be registered by hand.
	byHand := func(p link.Problem) bool { return !p.Fatal && (g.allowUnknown || catalog.IsJava(p.Want.Name)) }
	if err := vetForLater(cmd, request, problems, byHand); err != nil {
		return err
	}
	return g.write(cmd, text)
}
