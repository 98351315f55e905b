// Package graph works out which beans need which from their definitions alone, with no Go types,
// and prints the result as DOT, Mermaid or JSON.
package graph

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/definition"
)

// Graph is a set of beans and the edges between them. Its text is as the files have it, but for
// names that came from a secret's key: whoever shows it masks and escapes it.
type Graph struct {
	Nodes []Node // those defined, in order, then inner and missing ones as they were met
	Edges []Edge

	scans bool // a definition is a component scan
}

// Node is a bean.
type Node struct {
	Name    string // unique; an inner bean's is made from its holder's
	Aliases []string
	Class   string // or the element that defines the bean, as "<list>"
	Scope   string
	Pos     beans.Position
	Advice  []Advised // only Go types, or a boot, show it
	// Holder is the top-level bean around an inner one. For any other it is the node's own index.
	Holder int

	Origin   Origin
	Autowire beans.Autowire
	Abstract bool
	Lazy     bool
	Cycle    bool
}

// Origin says where a node comes from.
type Origin string

// The origins.
const (
	Defined    Origin = "defined"
	Inner      Origin = "inner"
	Missing    Origin = "missing"    // something names it, and nothing defines it
	Scanned    Origin = "scanned"    // likewise, but a component scan that has not run may define it
	External   Origin = "external"   // a parent context has it, or it was registered ready-made
	Unresolved Origin = "unresolved" // its name is an expression, or a placeholder without a value
)

// Edge says that one node, given by its index, needs another.
type Edge struct {
	From, To int
	Kind     definition.NeedKind
	Member   string // the property, argument or method, if there is one
	Via      string // the name as it is written, if that is an alias or starts with "&"
	Pos      beans.Position
	Cycle    bool
}

// The kinds of edge beside those of package definition.
const (
	Autowired      definition.NeedKind = "autowired"  // only Go types, or a boot, show it
	kindInner      definition.NeedKind = "inner"      // to an inner bean
	kindExpression definition.NeedKind = "expression" // #{...} names the bean
	kindTarget     definition.NeedKind = "target"     // a helper class names it in a text property
	kindProvider   definition.NeedKind = "provider"   // likewise, but fetches it only when it is called
	kindAdvice     definition.NeedKind = "advice"     // to an aspect or an interceptor
)

// Label is the kind of the edge, with its member and the name that it goes by.
func (e Edge) Label() string {
	label := strings.TrimSpace(string(e.Kind) + " " + e.Member)
	if e.Via != "" {
		label += " (" + e.Via + ")"
	}
	return label
}

// loose reports whether nothing is injected along the edge while its bean is built.
func (e Edge) loose() bool {
	return e.Kind == definition.ByDependsOn || !e.Builds()
}

// Builds reports whether building one end of the edge builds the other.
func (e Edge) Builds() bool {
	return e.Kind != kindProvider && e.Kind != kindAdvice && definition.Need{Kind: e.Kind}.Builds()
}

// AllowForScans is for definitions whose component scans have not run. If there is one, it may define
// any name that is missing.
func (g *Graph) AllowForScans() {
	for i := range g.Nodes {
		if g.scans && g.Nodes[i].Origin == Missing {
			g.Nodes[i].Origin = Scanned
		}
	}
}

// MarkCycles marks the beans that need each other to be built, those that are each other's
// parents, and the edges between them.
func (g *Graph) MarkCycles() {
	// An inner bean is not merged with its parent here, so it needs whatever that needs.
	g.markLoops(func(e Edge) bool {
		return e.Builds() || e.Kind == definition.ByParent && g.Nodes[e.From].Origin == Inner
	})
	g.markLoops(func(e Edge) bool { return e.Kind == definition.ByParent })
}

// Components returns the strongly connected components over the edges that count, each after all
// that it needs, and for each node the nodes that those edges lead to.
func (g *Graph) Components(counts func(Edge) bool) (components, next [][]int) {
	next = make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		if counts(e) {
			next[e.From] = append(next[e.From], e.To)
		}
	}
	roots := make([]int, len(g.Nodes))
	for i := range roots {
		roots[i] = i
	}
	return scc.Components(roots, func(node int) []int { return next[node] }), next
}

func (g *Graph) markLoops(counts func(Edge) bool) {
	components, _ := g.Components(counts)
	component := make([]int, len(g.Nodes))
	for i, members := range components {
		for _, node := range members {
			component[node] = i
		}
	}
	for i, e := range g.Edges {
		if counts(e) && component[e.From] == component[e.To] {
			g.Edges[i].Cycle, g.Nodes[e.From].Cycle = true, true
		}
	}
}
