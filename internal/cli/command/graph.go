package command

import (
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/view/graph"
)

func newGraph(common *cliflags.Common) *cobra.Command {
	writers := map[string]func(*graph.Graph, io.Writer) error{
		"dot": (*graph.Graph).DOT, "mermaid": (*graph.Graph).Mermaid, "json": (*graph.Graph).JSON,
	}
	formats := slices.Sorted(maps.Keys(writers))
	var format, focus string
	var depth int
	var withTypes bool
	cmd := &cobra.Command{
		Use:   "graph FILE...",
		Short: "Print the graph of the beans",
		Long: `Print which beans need which. Edges are labelled by kind, and cycles and missing beans are marked.
It runs nothing, and needs Go types only for --types, which adds what is autowired or scanned, and advice.
An unknown namespace, a missing import or a placeholder without a value gives a warning.`,
		Example: `  beanrun graph applicationContext.xml | dot -Tsvg -o beans.svg
  beanrun graph --format mermaid --focus userService --depth 2 applicationContext.xml`,
		Args:              beanFiles,
		ValidArgsFunction: completeBeanFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if writers[format] == nil {
				return cliflags.Unknown("format", format, formats)
			}
			if depth < 0 || depth > 0 && focus == "" {
				return cliflags.Usagef("--depth needs --focus and a number above zero")
			}
			read := readGraph
			if withTypes {
				read = analyseGraph
			}
			g, mistakes := read(cmd, common, files)
			if mistakes != nil && len(g.Nodes) == 0 {
				return mistakes
			}
			if focus != "" {
				var err error
				if g, err = g.Focus(focus, depth); err != nil {
					return errors.Join(mistakes, err)
				}
			}
			if format == "mermaid" && len(g.Edges) > graph.MermaidEdges {
				cmd.PrintErrf("warning: Mermaid draws at most %d edges by default, and there are %d: try --focus\n", graph.MermaidEdges, len(g.Edges))
			}
			return errors.Join(mistakes, writers[format](g, cmd.OutOrStdout()))
		},
	}
	cmd.Flags().StringVar(&format, "format", "dot", "print `dot|mermaid|json`")
	cmd.Flags().StringVar(&focus, "focus", "", "show only this `BEAN`, what it needs and what needs it")
	cmd.Flags().IntVar(&depth, "depth", 0, "with --focus, follow at most `N` edges")
	addFlags(cmd.Flags(), cliflags.Switch("types", "load the Go types, to add autowired edges, scanned components and advice", &withTypes))
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return cmd
}

// analyseGraph returns the errors of a check beside the graph, since each may hide an edge.
func analyseGraph(cmd *cobra.Command, common *cliflags.Common, files []string) (*graph.Graph, error) {
	described, err := describeTypes(cmd, common, files)
	if err != nil {
		return new(graph.Graph), err
	}
	result := analyse(cmd.Context(), common, files, described)
	mistakes, warnings := result.Findings.Split()
	for _, warning := range warnings {
		cliflags.Warner(cmd.ErrOrStderr())(warning)
	}
	return graph.Analysed(result), locate.Join(mistakes)
}

// readGraph shows whatever definitions can be read, with placeholders resolved as far as they
// can be. What is only absent from here, such as an imported file, gives a warning, not an error.
func readGraph(cmd *cobra.Command, common *cliflags.Common, files []string) (*graph.Graph, error) {
	warn := cliflags.Warner(cmd.ErrOrStderr())
	in := analysis.Source{Files: files, Classpath: common.Roots(), Environment: common.Environment()}.Read()
	for _, warning := range in.Warnings {
		warn(warning)
	}
	var mistakes []error
	for _, problem := range in.Errors {
		absent := errors.Is(problem, beans.ErrNoSuchResource) || errors.Is(problem, beans.ErrPlaceholder)
		if absent && problem.Pos.Line > 0 {
			warn(problem)
		} else {
			mistakes = append(mistakes, problem)
		}
	}
	in.Configure(settings.WithLog(cmd.Context(), &settings.Log{Warn: warn}), warn)
	g := graph.Build(in.Registry)
	g.AllowForScans()
	return g, errors.Join(mistakes...)
}
