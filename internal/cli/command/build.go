package command

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/view/findings"
)

type builder struct {
	common                 *cliflags.Common
	binary                 string
	embed, strict, compile bool
}

func newBuild(common *cliflags.Common) *cobra.Command {
	b := &builder{common: common}
	cmd := &cobra.Command{
		Use:   "build -o BINARY FILE...",
		Short: "Build a binary that has the commands run and dump",
		Long: `Build links what the files name, in every profile, into a binary that needs no
Go toolchain. The binary reads its bean files when it starts, so editing them
rewires it. Without FILE or --classpath it uses those given here; it does not
remember --profile and -D. GOOS and GOARCH choose the system that it is for.

It prints what "check --allow-unset" finds. With --embed the binary carries the
bean and settings files of every profile, but no .env file and no mount.

With --compile the wiring is fixed, in the active profiles, as by "beanrun compile".
That binary is small, starts at once and reads no bean file; it has only "run".`,
		Example: `  beanrun build -o shop app.xml && ./shop run
  beanrun build --embed -o shop app.xml
  beanrun build --compile --profile prod -o shop app.xml
  GOOS=linux GOARCH=arm64 beanrun build -o shop --include ./stores/... app.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if b.binary == "" {
				return cliflags.Usagef("name the binary to write with -o")
			}
			if b.compile && b.embed {
				return cliflags.Usagef("--compile and --embed do not go together: a compiled binary has no use for its bean files")
			}
			if err := checkOutput(b.binary); err != nil {
				return err
			}
			return interruptibly(cmd, func(ctx context.Context) error { return b.run(ctx, cmd, files) })
		},
	}
	addFlags(cmd.Flags(), cliflags.Output("BINARY", "the file to write", &b.binary),
		cliflags.Switch("embed", "put the bean and settings files into the binary; implies --strict", &b.embed),
		cliflags.Switch("compile", "compile the wiring into the binary; implies --strict", &b.compile),
		cliflags.Switch("strict", "fail if the check finds an error", &b.strict))
	return cmd
}

func (b *builder) run(ctx context.Context, cmd *cobra.Command, files []string) error {
	if b.compile {
		return newLinker(cmd, b.common).BuildCompiled(ctx, compilation(ctx, cmd, b.common, files), b.binary)
	}
	request, err := gatherForLater(ctx, cmd, b.common, files)
	if err != nil {
		return err
	}
	target := link.Target{Path: b.binary, Defaults: append((&cliflags.Common{Classpath: b.common.Classpath}).Args(), files...)}
	if b.embed {
		if target.Embedded, err = link.Embed(ctx, linkSource(b.common, files)); err != nil {
			return err
		}
	}
	err = newLinker(cmd, b.common).Build(ctx, request, target, func(classes *catalog.Catalog, problems link.Problems) error {
		found := analyse(builtin.AllowUnset(ctx), b.common, files, link.Types{Classes: classes, Problems: problems}).Findings
		return b.vet(cmd, request, problems, found)
	})
	if err != nil {
		return err
	}
	if b.embed {
		inform(cmd, "embedded", slices.Sorted(maps.Keys(target.Embedded.Files)))
		inform(cmd, "not embedded, but read when the binary starts", target.Embedded.Left)
	}
	if len(b.common.Profiles)+len(b.common.Properties) > 0 {
		cmd.PrintErrln("beanrun: --profile and -D are not built in: give them to the binary when it starts")
	}
	return nil
}

// vet prints what the linker and the check have found, each thing once, and says whether to go on.
func (b *builder) vet(cmd *cobra.Command, request *link.Request, problems link.Problems, found analysis.Findings) error {
	warnings, fatal := problems.Sort(request, func(link.Problem) bool { return false })
	unlinkable := locate.Split(fatal)
	found = slices.DeleteFunc(found, func(f analysis.Finding) bool { return slices.ContainsFunc(unlinkable, repeatOf(f.Problem)) })
	for _, finding := range found {
		warnings = slices.DeleteFunc(warnings, repeatOf(finding.Problem))
	}
	for _, warning := range warnings {
		cliflags.Warner(cmd.ErrOrStderr())(warning)
	}
	if err := errors.Join(findings.WriteText(cmd.ErrOrStderr(), found), fatal); err != nil {
		return err
	}
	switch errs, _ := found.Split(); {
	case len(errs) == 0:
	case b.strict || b.embed:
		return fmt.Errorf("%s: nothing is built", tally(found))
	default:
		cmd.PrintErrf("beanrun: %s: building all the same, since the files can be mended later; --strict fails instead\n", tally(found))
	}
	return nil
}

// repeatOf matches the linker's problem that a finding tells of in nearly the same words.
func repeatOf(finding *beans.Error) func(*beans.Error) bool {
	return func(problem *beans.Error) bool { return strings.Contains(finding.Message, problem.Message) }
}

func inform(cmd *cobra.Command, what string, files []string) {
	if len(files) > 0 {
		cmd.PrintErrf("beanrun: %s: %s\n", what, redact.Plain(strings.Join(files, ", ")))
	}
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
