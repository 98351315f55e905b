package command

import (
	"context"
	"fmt"
	"reflect"

	"github.com/spf13/cobra"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/view/findings"
)

func newCompile(common *cliflags.Common) *cobra.Command {
	var file sourceFile
	cmd := &cobra.Command{
		Use:   "compile FILE...",
		Short: "Write the wiring as plain Go",
		Long: `Compile writes a Go file with NewApp, which builds and starts the beans as "run"
would, without reading the bean files. Profiles, classes and references are fixed
now; placeholders in values are resolved when the program starts. What compiled
code could not do in the same way is refused. It runs none of your code.`,
		Example: `  beanrun compile -o wiring_gen.go app.xml
  beanrun compile -o wiring_gen.go --profile prod --check app.xml
  //go:generate go tool beanrun compile -o wiring_gen.go app.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := file.checkFlags(); err != nil {
				return err
			}
			return interruptibly(cmd, func(ctx context.Context) error {
				text, err := newLinker(cmd, common).Compile(ctx, compilation(ctx, cmd, common, files), file.output, file.packageName)
				if err != nil {
					return err
				}
				return file.write(cmd, text)
			})
		},
	}
	file.addFlags(cmd)
	return cmd
}

// compilation leaves the mistakes in the files to the analysis, which tells of all at once.
func compilation(ctx context.Context, cmd *cobra.Command, common *cliflags.Common, files []string) link.Compilation {
	request, _ := link.Gather(ctx, linkSource(common, files))
	return link.Compilation{
		Request: request,
		Source:  analysis.Source{Files: files, Classpath: common.Roots(), Environment: common.Environment(), Context: reflect.TypeFor[*appctx.Context]()},
		Warn:    cliflags.Warner(cmd.ErrOrStderr()),
		Vet: func(found analysis.Findings) error {
			if err := findings.WriteText(cmd.ErrOrStderr(), found); err != nil {
				return err
			}
			if errs, _ := found.Split(); len(errs) > 0 {
				return fmt.Errorf("%s: nothing is compiled", tally(found))
			}
			return nil
		},
	}
}
