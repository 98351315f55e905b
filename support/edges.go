package support

import "slices"

type edge struct {
	to         *entry
	generation uint32
}

func (e edge) valid() bool { return e.to.generation == e.generation }

// edgeList is linked, so that adding to the list of a bean that was built long ago need not fetch
// that bean's other edges from memory.
type edgeList struct {
	newest *listedEdge
	length int32
	swept  int32 // the length after the void edges were last dropped
}

type listedEdge struct {
	edge
	older *listedEdge
}

// add puts an edge into the given room. Whenever the list has doubled, it drops the void ones.
func (l *edgeList) add(room *listedEdge, added edge) {
	if l.length > 2*max(l.swept, scanLimit) {
		l.keepOnly(edge.valid)
	}
	*room = listedEdge{added, l.newest}
	l.newest = room
	l.length++
}

func (l *edgeList) clear() { l.keepOnly(func(edge) bool { return false }) }

// keepOnly wipes the edges that it drops. They share a slab with live ones, and must keep no other alive.
func (l *edgeList) keepOnly(keep func(edge) bool) {
	for next := &l.newest; *next != nil; {
		if e := *next; keep(e.edge) {
			next = &e.older
		} else {
			*next, *e = e.older, listedEdge{}
			l.length--
		}
	}
	l.swept = l.length
}

func (l *edgeList) contains(wanted edge) bool {
	for e := l.newest; e != nil; e = e.older {
		if e.edge == wanted {
			return true
		}
	}
	return false
}

// entries returns where the valid edges lead, oldest first.
func (l *edgeList) entries() []*entry {
	var all []*entry
	for e := l.newest; e != nil; e = e.older {
		if e.valid() {
			all = append(all, e.to)
		}
	}
	slices.Reverse(all)
	return all
}
