// Package loops finds the cycles that a container cannot build. Whether it can often depends on
// where it enters one, so the package rehearses what the container would do, without any objects.
package loops

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/scc"
)

// Life says how often a bean is built.
type Life uint8

// The lives. Only a singleton can be handed out before it is finished.
const (
	Singleton Life = iota
	Prototype
	Scoped
	Inner
)

// Node is a bean with the beans that are built for it, in order. Inner beans alone must not form a cycle.
type Node struct {
	Name      string
	Life      Life
	DependsOn []Edge
	Before    []Edge // needed to make the instance
	After     []Edge // needed once the instance exists

	walked, acyclic bool
}

// Edge is one bean's need for another.
type Edge struct {
	To  *Node
	Pos beans.Position
	// ByAlias marks a depends-on that names an alias. As in Spring, that is not compared with the
	// recorded dependencies, so only depends-on alone can make it a loop.
	ByAlias bool
}

// Loop is a cycle on which the container fails.
type Loop struct {
	Kind error   // beans.ErrInCreation or beans.ErrDependsOnCycle
	Path []*Node // ends with the node that it starts with
	Pos  beans.Position
	// Entry is nil if the failure is certain. Otherwise it comes when Entry is the first of the
	// cycle to be asked for.
	Entry *Node
}

// Graph is the beans of one container.
type Graph struct {
	Nodes []*Node
	Eager []*Node // those that a refresh asks for, in order
	// NoEarlyReferences makes every cycle fail.
	NoEarlyReferences bool
}

// Find returns the loops, no two of which share a bean. The edges must not change afterwards.
func Find(g Graph) []Loop {
	cycles := cyclicComponents(slices.DeleteFunc(slices.Clone(g.Nodes), (*Node).isAcyclic))
	if len(cycles) == 0 {
		return nil
	}
	s := newStage(g, cycles)
	refresh := s.rehearsal()
	refresh.ask(g.Eager...)
	untouched := slices.DeleteFunc(slices.Clone(cycles), func(cycle []*Node) bool { return refresh.askAgain(cycle) })

	// Without the setters of singletons, a cycle that is left fails wherever it is entered.
	rest := s.rehearsal()
	rest.skipSetters = !g.NoEarlyReferences
	for _, cycle := range untouched {
		rest.confine(cycle).ask(cycle...)
	}
	found := slices.Concat(refresh.loops, rest.loops)
	for _, cycle := range untouched {
		if !slices.ContainsFunc(cycle, func(n *Node) bool { return s.blamed[n] }) {
			found = append(found, s.tryEntries(cycle)...)
		}
	}
	return found
}

// isAcyclic reports whether no cycle can be reached from a node. It is much cheaper than finding them.
func (n *Node) isAcyclic() bool {
	if !n.walked {
		n.walked = true
		cyclic := func(edge Edge) bool { return !edge.To.isAcyclic() }
		n.acyclic = !slices.ContainsFunc(n.DependsOn, cyclic) && !slices.ContainsFunc(n.Before, cyclic) && !slices.ContainsFunc(n.After, cyclic)
	}
	return n.acyclic
}

// cyclicComponents lists the members of each in the order of nodes.
func cyclicComponents(nodes []*Node) [][]*Node {
	needsItself := map[*Node]bool{}
	targets := func(n *Node) []*Node {
		all := make([]*Node, 0, len(n.DependsOn)+len(n.Before)+len(n.After))
		for _, edges := range [...][]Edge{n.DependsOn, n.Before, n.After} {
			for _, edge := range edges {
				if all = append(all, edge.To); edge.To == n {
					needsItself[n] = true
				}
			}
		}
		return all
	}
	cycles := slices.DeleteFunc(scc.Components(nodes, targets), func(component []*Node) bool {
		return len(component) == 1 && !needsItself[component[0]]
	})
	if len(cycles) == 0 {
		return nil
	}
	places := make(map[*Node]int, len(nodes))
	for i, n := range nodes {
		places[n] = i
	}
	for _, cycle := range cycles {
		slices.SortFunc(cycle, func(a, b *Node) int { return places[a] - places[b] })
	}
	return cycles
}

// tryEntries rehearses a cycle that no refresh builds, from each bean that could be asked for first.
func (s *stage) tryEntries(cycle []*Node) []Loop {
	const mostTries = 24
	entries := slices.DeleteFunc(slices.Clone(cycle), func(n *Node) bool { return n.Life == Inner })
	certain := len(entries) <= mostTries
	if !certain {
		entries = slices.DeleteFunc(entries, s.isSafeEntry)
	}
	var found []Loop
	for _, entry := range entries[:min(len(entries), mostTries)] {
		try := s.rehearsal().confine(cycle)
		try.ask(entry)
		if certain = certain && len(try.loops) > 0; len(try.loops) == 0 {
			try.askAgain(cycle)
		}
		for _, n := range cycle {
			delete(s.blamed, n)
		}
		if found == nil && len(try.loops) > 0 {
			found = try.loops[:1]
			found[0].Entry = entry
		}
	}
	if certain && found != nil {
		found[0].Entry = nil
	}
	return found
}

// isSafeEntry reports whether a bean has an early reference before it needs any of its cycle.
func (s *stage) isSafeEntry(n *Node) bool {
	leadsOn := func(edge Edge) bool { return s.cycleOf[edge.To] == s.cycleOf[n] }
	return n.Life == Singleton && !slices.ContainsFunc(n.Before, leadsOn) && !slices.ContainsFunc(n.DependsOn, leadsOn)
}
