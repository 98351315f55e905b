package graph

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MermaidEdges is the most edges that Mermaid draws unless it is configured otherwise.
const MermaidEdges = 500

// Mermaid writes the graph as a flowchart. Nodes are numbered, so that names occur in labels only.
func (g *Graph) Mermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart LR")
	for i, n := range g.Nodes {
		fmt.Fprintf(out, "  n%d(\"%s\")%s\n", i, strings.Join(n.caption(mermaidText), "<br>"), mermaidClass(n))
	}
	var cyclic []string
	for i, e := range g.Edges {
		arrow := "-->"
		if e.loose() {
			arrow = "-.->"
		}
		fmt.Fprintf(out, "  n%d %s|\"%s\"| n%d\n", e.From, arrow, mermaidText(drawable(e.Label())), e.To)
		if e.Cycle {
			cyclic = append(cyclic, strconv.Itoa(i))
		}
	}
	fmt.Fprintf(out, "  classDef cycle stroke:%s,stroke-width:2px\n", cycleColour)
	fmt.Fprintf(out, "  classDef missing stroke:%s,color:%[1]s,stroke-dasharray:4\n", missingColour)
	if len(cyclic) > 0 {
		fmt.Fprintf(out, "  linkStyle %s stroke:%s,stroke-width:2px\n", strings.Join(cyclic, ","), cycleColour)
	}
	return out.Flush()
}

func mermaidClass(n Node) string {
	switch {
	case n.Origin == Missing:
		return ":::missing"
	case n.Cycle:
		return ":::cycle"
	default:
		return ""
	}
}

// mermaidText writes all but plainly harmless characters as entities. Even inside quotes, Mermaid
// reads HTML, Markdown, formulas, icon names, directives and "direction LR".
func mermaidText(text string) string {
	if strings.TrimSpace(text) == "" {
		return "#32;"
	}
	var safe strings.Builder
	for i, r := range text {
		harmless := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(".,/()[]-", r) ||
			r == ' ' && !strings.HasSuffix(text[:i], "direction")
		// The first character could start a list.
		if harmless && (i > 0 || unicode.IsLetter(r) || r == '(' || r == '[') {
			safe.WriteRune(r)
		} else {
			safe.WriteString("#" + strconv.Itoa(int(r)) + ";")
		}
		if readAfterDecoding(text[i:]) {
			safe.WriteString("#8288;") // an invisible word joiner
		}
	}
	return safe.String()
}

// readAfterDecoding reports whether text starts with something that Mermaid acts on even when it is
// written as entities: a line break, a formula, an icon, or one of its own marks for an entity.
func readAfterDecoding(text string) bool {
	return slices.ContainsFunc([]string{`\n`, "$$", ":fa-", "\ufb02°", "¶ß"}, func(start string) bool {
		return strings.HasPrefix(text, start)
	})
}
