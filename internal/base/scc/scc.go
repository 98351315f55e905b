// Package scc finds the cycles of a directed graph.
package scc

// Components returns the strongly connected components of the part of a graph that the roots reach.
// Each comes after all that it reaches, and starts with the node at which a depth-first search from
// the roots, in order, enters it. A component of one node may or may not have an edge to itself.
func Components[N comparable](roots []N, edges func(N) []N) [][]N {
	s := search[N]{edges: edges, marks: make(map[N]*mark, len(roots))}
	for _, root := range roots {
		if s.marks[root] == nil {
			s.visit(root)
		}
	}
	return s.components
}

// search is Tarjan's algorithm.
type search[N comparable] struct {
	edges      func(N) []N
	marks      map[N]*mark
	open       []N
	components [][]N
}

type mark struct {
	index, low int
	closed     bool
}

func (s *search[N]) visit(node N) *mark {
	m := &mark{index: len(s.marks), low: len(s.marks)}
	s.marks[node] = m
	start := len(s.open)
	s.open = append(s.open, node)
	for _, next := range s.edges(node) {
		if seen := s.marks[next]; seen == nil {
			m.low = min(m.low, s.visit(next).low)
		} else if !seen.closed {
			m.low = min(m.low, seen.index)
		}
	}
	if m.low == m.index {
		component := append([]N(nil), s.open[start:]...)
		for _, member := range component {
			s.marks[member].closed = true
		}
		s.open = s.open[:start]
		s.components = append(s.components, component)
	}
	return m
}
