package deps

import "slices"

// Path returns the beans through which one needs another, both included, or nil. It searches from both
// ends in turn and stops when either is exhausted, so a long chain on one side costs nothing.
func (g *Graph[B]) Path(from, to B) []B {
	if from == to {
		return []B{from}
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	if from.node().dependencies.length == 0 || to.node().dependents.length == 0 {
		return nil
	}
	forward, backward := g.newSearch(from, false), g.newSearch(to, true)
	for forward.step() && backward.step() {
		if forward.reached(to) || backward.reached(from) {
			break
		}
	}
	if backward.reached(from) {
		return backward.trace(from)
	}
	path := forward.trace(to)
	slices.Reverse(path)
	return path
}

// search is a breadth-first search that can be advanced a bean at a time.
type search[B Bean[B]] struct {
	graph      *Graph[B]
	queue      []B
	cameFrom   map[B]B // the start comes from itself
	dependents bool
}

func (g *Graph[B]) newSearch(start B, dependents bool) *search[B] {
	return &search[B]{g, []B{start}, map[B]B{start: start}, dependents}
}

// step reports whether there was a bean left.
func (s *search[B]) step() bool {
	if len(s.queue) == 0 {
		return false
	}
	next := s.queue[0]
	s.queue = s.queue[1:]
	for _, neighbour := range s.graph.neighboursLocked(next, s.dependents) {
		if !s.reached(neighbour) {
			s.cameFrom[neighbour] = next
			s.queue = append(s.queue, neighbour)
		}
	}
	return true
}

func (s *search[B]) reached(b B) bool {
	_, ok := s.cameFrom[b]
	return ok
}

// trace leads from a bean back to the start, or is nil if the bean was not reached.
func (s *search[B]) trace(b B) []B {
	if !s.reached(b) {
		return nil
	}
	path := []B{b}
	for ; s.cameFrom[b] != b; b = s.cameFrom[b] {
		path = append(path, s.cameFrom[b])
	}
	return path
}
