package report

import (
	"time"

	"github.com/beanrun/beanrun/internal/view/graph"
)

// criticalPath returns the chain of beans, each needing the next, whose own times add up to the
// most: no number of lanes could start them sooner. The members of a cycle are built together, so
// they are on it together. A bean that was never begun has no entry in own.
func criticalPath(g *graph.Graph, own map[int]time.Duration) (path []int, total time.Duration) {
	components, next := g.Components(func(e graph.Edge) bool {
		_, fromBegun := own[e.From]
		_, toBegun := own[e.To]
		return e.Builds() && fromBegun && toBegun
	})
	// The heaviest chain that starts at a component. Each comes after all that it needs.
	type chain struct {
		members []int
		time    time.Duration
		rest    *chain
	}
	chains := make([]*chain, len(g.Nodes))
	best := &chain{}
	for _, members := range components {
		c := &chain{members: members, rest: &chain{}}
		for _, member := range members {
			c.time += own[member]
			for _, needed := range next[member] {
				if other := chains[needed]; other != nil && other.time > c.rest.time {
					c.rest = other
				}
			}
		}
		c.time += c.rest.time
		for _, member := range members {
			chains[member] = c
		}
		if c.time > best.time {
			best = c
		}
	}
	for c := best; c != nil; c = c.rest {
		path = append(path, c.members...)
	}
	return path, best.time
}
