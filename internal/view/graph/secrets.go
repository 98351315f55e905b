package graph

import (
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// hideNames masks the names that came from a secret's key. Those of nodes stay unique.
func (g *Graph) hideNames(secret []string) {
	if len(secret) == 0 {
		return
	}
	hidden := redact.Hidden
	for i := range g.Nodes {
		n := &g.Nodes[i]
		if n.Origin != Defined && n.Origin != Inner && (placeholder.Shown(n.Name, secret) != n.Name || redact.Scrub(n.Name, secret) != n.Name) {
			n.Name, hidden = hidden, hidden+"'"
		}
		n.Class, n.Scope = placeholder.Shown(n.Class, secret), placeholder.Shown(n.Scope, secret)
		for j, alias := range n.Aliases {
			n.Aliases[j] = placeholder.Shown(alias, secret)
		}
	}
	for i := range g.Edges {
		e := &g.Edges[i]
		e.Member, e.Via = placeholder.Shown(e.Member, secret), placeholder.Shown(e.Via, secret)
	}
}
