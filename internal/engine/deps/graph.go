// Package deps records which bean was given which, for the order of destruction and for finding
// depends-on loops. A graph has one lock, and is safe for concurrent use.
package deps

import (
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/base/slab"
)

// Bean is a pointer to a struct that embeds a Node, so that finding a bean's edges takes no map.
type Bean[B any] interface {
	comparable
	node() *Node[B]
}

// Node is a bean's place in one graph, and is guarded by that graph's lock.
type Node[B any] struct {
	dependents, dependencies edgeList[B]
	// generation counts the bean's removals. An edge to an earlier generation is void, which spares
	// looking for it among the edges of every neighbour.
	generation uint32
	removing   bool
	rare       *rare[B]
}

// rare is what few nodes need.
type rare[B any] struct {
	inner []B                 // in the order in which they were added
	uses  map[*Node[B]]uint32 // the generation of each dependency, plus one, if there are many
}

func (n *Node[B]) node() *Node[B] { return n }

func (n *Node[B]) rareParts() *rare[B] {
	if n.rare == nil {
		n.rare = new(rare[B])
	}
	return n.rare
}

// Graph is ready as its zero value.
type Graph[B Bean[B]] struct {
	removals atomic.Uint64

	mu    sync.Mutex
	edges slab.Of[edge[B]]
}

// Epoch changes whenever edges are dropped, and is never zero. Until it changes, there is no need to
// add the same edges again.
func (g *Graph[B]) Epoch() uint64 { return g.removals.Load() + 1 }

// Add records that user needs used.
func (g *Graph[B]) Add(user, used B) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.addLocked(user, used)
}

// AddInner is Add for a bean that is also removed with its holder.
func (g *Graph[B]) AddInner(holder, inner B) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.addLocked(holder, inner) {
		parts := holder.node().rareParts()
		parts.inner = append(parts.inner, inner)
	}
}

// scanLimit is how many dependencies are searched one by one before they get an index.
const scanLimit = 16

func (g *Graph[B]) addLocked(user, used B) (isNew bool) {
	from, to := user.node(), used.node()
	if from.dependencies.length > scanLimit && from.rareParts().uses == nil {
		from.rare.uses = map[*Node[B]]uint32{}
		for _, old := range g.beans(from.dependencies) {
			from.rare.uses[old.node()] = old.node().generation + 1
		}
	}
	if from.rare != nil && from.rare.uses != nil {
		if from.rare.uses[to] == to.generation+1 {
			return false
		}
		from.rare.uses[to] = to.generation + 1
	} else {
		for e := from.dependencies.newest; e != nil; e = e.older {
			if e.to == used && e.generation == to.generation {
				return false
			}
		}
	}
	g.push(&from.dependencies, used, to.generation)
	g.push(&to.dependents, user, from.generation)
	return true
}

// Neighbours lists what a bean needs or, for dependents, what needs it, oldest first.
func (g *Graph[B]) Neighbours(b B, dependents bool) []B {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.neighboursLocked(b, dependents)
}

func (g *Graph[B]) neighboursLocked(b B, dependents bool) []B {
	if dependents {
		return g.beans(b.node().dependents)
	}
	return g.beans(b.node().dependencies)
}

// Remover decides what a removal takes. Its methods run under the graph's lock.
type Remover[B any] interface {
	// Enter reports whether to remove the bean, before its dependents are removed.
	Enter(b B) bool
	// Removed is called after the dependents, but not when a cycle has led back to the bean.
	Removed(b B)
}

// Remove follows Spring's destroySingleton to the letter, since beans can tell: first the dependents,
// then the bean, then its inner beans. A further visit finds only the edges that are left.
func (g *Graph[B]) Remove(b B, r Remover[B]) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.removeLocked(b, r)
}

func (g *Graph[B]) removeLocked(b B, r Remover[B]) {
	if !r.Enter(b) {
		return
	}
	n := b.node()
	dependents, nested := g.beans(n.dependents), n.removing
	n.dependents.clear()
	n.removing = true
	for _, dependent := range dependents {
		g.removeLocked(dependent, r)
	}
	if !nested {
		r.Removed(b)
	}
	if parts := n.rare; parts != nil {
		n.rare = nil
		for _, inner := range parts.inner {
			g.removeLocked(inner, r)
		}
	}
	n.dependencies.clear()
	n.generation++
	n.removing = nested
	g.removals.Add(1)
}
