package deps

import "slices"

// edgeList is linked, so that adding to the list of a bean that was built long ago need not fetch
// that bean's other edges from memory.
type edgeList[B any] struct {
	newest *edge[B]
	length int32
	swept  int32 // the length after the void edges were last dropped
}

type edge[B any] struct {
	to         B
	generation uint32
	older      *edge[B]
}

func valid[B Bean[B]](e *edge[B]) bool { return e.to.node().generation == e.generation }

// push adds an edge. Whenever the list has doubled, it drops the void ones.
func (g *Graph[B]) push(l *edgeList[B], to B, generation uint32) {
	if l.length > 2*max(l.swept, scanLimit) {
		l.keepOnly(valid[B])
	}
	e := g.edges.New()
	*e = edge[B]{to, generation, l.newest}
	l.newest = e
	l.length++
}

// beans returns where the valid edges lead, oldest first.
func (g *Graph[B]) beans(l edgeList[B]) []B {
	var all []B
	for e := l.newest; e != nil; e = e.older {
		if valid(e) {
			all = append(all, e.to)
		}
	}
	slices.Reverse(all)
	return all
}

func (l *edgeList[B]) clear() { l.keepOnly(func(*edge[B]) bool { return false }) }

// keepOnly wipes the edges that it drops. They share a slab with live ones, and must keep no other alive.
func (l *edgeList[B]) keepOnly(keep func(*edge[B]) bool) {
	for next := &l.newest; *next != nil; {
		if e := *next; keep(e) {
			next = &e.older
		} else {
			*next, *e = e.older, edge[B]{}
			l.length--
		}
	}
	l.swept = l.length
}
