package graph

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// Focus returns the part of the graph around one bean: all that it needs, and all that need it,
// directly or not. A depth above zero bounds the number of edges followed; inner beans count as
// part of their holder.
func (g *Graph) Focus(name string, depth int) (*Graph, error) {
	centre, err := g.find(strings.TrimLeft(name, "&"))
	if err != nil {
		return nil, err
	}
	needed, users := make([][]int, len(g.Nodes)), make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		from, to := g.Nodes[e.From].Holder, g.Nodes[e.To].Holder
		needed[from], users[to] = append(needed[from], to), append(users[to], from)
	}
	below, above := reach(needed, centre, depth), reach(users, centre, depth)
	return g.only(func(n Node) bool { return below[n.Holder] || above[n.Holder] }), nil
}

func (g *Graph) find(name string) (int, error) {
	var names []string
	for _, n := range g.Nodes {
		if n.Name == name || slices.Contains(n.Aliases, name) {
			return n.Holder, nil
		}
		names = append(append(names, n.Name), n.Aliases...)
	}
	return 0, locate.At(beans.Position{}, "", "", wording.NoSuchBean(name, names))
}

func reach(next [][]int, start, depth int) map[int]bool {
	reached := map[int]bool{start: true}
	ring := []int{start}
	for level := 0; len(ring) > 0 && (depth <= 0 || level < depth); level++ {
		var further []int
		for _, node := range ring {
			for _, other := range next[node] {
				if !reached[other] {
					reached[other] = true
					further = append(further, other)
				}
			}
		}
		ring = further
	}
	return reached
}

// WithoutInner returns the graph with the edges of each inner bean given to its holder.
func (g *Graph) WithoutInner() *Graph {
	folded := &Graph{Nodes: g.Nodes}
	for _, e := range g.Edges {
		if g.Nodes[e.To].Origin == Inner {
			continue
		}
		if from := g.Nodes[e.From]; from.Origin == Inner {
			e.From, e.Member = from.Holder, strings.TrimSpace(e.Member+" of an inner bean")
		}
		folded.Edges = append(folded.Edges, e)
	}
	return folded.only(func(n Node) bool { return n.Origin != Inner })
}

// only returns the nodes that keep accepts and the edges between them. It must accept the holder of
// each.
func (g *Graph) only(keep func(Node) bool) *Graph {
	part := &Graph{}
	index := map[int]int{}
	for i, n := range g.Nodes {
		if keep(n) {
			index[i] = len(part.Nodes)
			n.Holder = index[n.Holder]
			part.Nodes = append(part.Nodes, n)
		}
	}
	for _, e := range g.Edges {
		from, hasFrom := index[e.From]
		if to, hasTo := index[e.To]; hasFrom && hasTo {
			e.From, e.To = from, to
			part.Edges = append(part.Edges, e)
		}
	}
	return part
}
