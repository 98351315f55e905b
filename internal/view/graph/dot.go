package graph

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// DOT writes the graph for Graphviz. Nodes are numbered, so that names occur in labels only.
func (g *Graph) DOT(w io.Writer) error {
	// Graphviz reads \N and the like, and HTML entities, in a quoted label too.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`).Replace
	out := bufio.NewWriter(w)
	fmt.Fprint(out, `digraph beans {
  rankdir=LR;
  node [shape=box, style=rounded, fontname="Helvetica", fontsize=11];
  edge [fontname="Helvetica", fontsize=9];
`)
	for i, n := range g.Nodes {
		fmt.Fprintf(out, "  n%d [label=\"%s\"%s];\n", i, strings.Join(n.caption(escape), `\n`), dotNodeStyle(n))
	}
	for _, e := range g.Edges {
		fmt.Fprintf(out, "  n%d -> n%d [label=\"%s\"%s];\n", e.From, e.To, escape(drawable(e.Label())), dotEdgeStyle(e))
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func dotNodeStyle(n Node) string {
	var style string
	if n.Abstract || n.Origin != Defined && n.Origin != Inner {
		style = `, style="rounded,dashed"`
	}
	switch {
	case n.Origin == Missing:
		style += dotColour(missingColour)
	case n.Cycle:
		style += dotColour(cycleColour)
	}
	return style
}

func dotEdgeStyle(e Edge) string {
	var style string
	if e.loose() {
		style = ", style=dashed"
	}
	if e.Cycle {
		style += dotColour(cycleColour) + ", penwidth=2"
	}
	return style
}

func dotColour(colour string) string {
	return fmt.Sprintf(", color=%q, fontcolor=%q", colour, colour)
}
