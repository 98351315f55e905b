package graph

import (
	"io"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/view/jsonout"
)

type jsonNode struct {
	Name     string    `json:"name"`
	Origin   Origin    `json:"origin"`
	Holder   string    `json:"holder,omitempty"`
	Aliases  []string  `json:"aliases,omitempty"`
	Class    string    `json:"class,omitempty"`
	Scope    string    `json:"scope,omitempty"`
	Autowire string    `json:"autowire,omitempty"`
	Abstract bool      `json:"abstract,omitempty"`
	Lazy     bool      `json:"lazyInit,omitempty"`
	Cycle    bool      `json:"cycle,omitempty"`
	Position string    `json:"position,omitempty"`
	Advice   []Advised `json:"advice,omitempty"`
}

type jsonEdge struct {
	From     string `json:"from"`
	To       string `json:"to"`
	Kind     string `json:"kind"`
	Member   string `json:"member,omitempty"`
	Via      string `json:"via,omitempty"`
	Cycle    bool   `json:"cycle,omitempty"`
	Position string `json:"position,omitempty"`
}

// JSON writes {"beans": [...], "edges": [...]}. Edges give their ends by name.
func (g *Graph) JSON(w io.Writer) error {
	name := func(node int) string { return redact.Passwords(g.Nodes[node].Name) }
	nodes, edges := make([]jsonNode, len(g.Nodes)), make([]jsonEdge, len(g.Edges))
	for i, n := range g.Nodes {
		nodes[i] = jsonNode{
			Name: name(i), Origin: n.Origin, Class: redact.Passwords(n.Class), Scope: n.Scope,
			Abstract: n.Abstract, Lazy: n.Lazy, Cycle: n.Cycle, Position: n.Pos.String(), Advice: n.Advice,
		}
		for _, alias := range n.Aliases {
			nodes[i].Aliases = append(nodes[i].Aliases, redact.Passwords(alias))
		}
		if n.Origin == Inner {
			nodes[i].Holder = name(n.Holder)
		}
		if n.Autowire != beans.AutowireNo {
			nodes[i].Autowire = n.Autowire.String()
		}
	}
	for i, e := range g.Edges {
		edges[i] = jsonEdge{name(e.From), name(e.To), string(e.Kind), e.Member, redact.Passwords(e.Via), e.Cycle, e.Pos.String()}
	}
	return jsonout.Write(w, map[string]any{"beans": nodes, "edges": edges})
}
