package support

import (
	"slices"
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/base/slab"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// dependencyGraph records who was given what, for the order of destruction and for depends-on loops.
// The edges hang on the entries.
type dependencyGraph struct {
	// epoch changes whenever edges are dropped, so that a prototype need not record its own anew for
	// each instance.
	epoch atomic.Uint64
	edges slab.Of[listedEdge] // guarded by Factory.mu
}

// now is the epoch plus one, so that zero can stand for never.
func (g *dependencyGraph) now() uint64 { return g.epoch.Load() + 1 }

// recordedAt remembers the epoch at which some edges were recorded.
type recordedAt struct{ epoch atomic.Uint64 }

// renew reports whether the edges are to be recorded now.
func (r *recordedAt) renew(g *dependencyGraph) bool {
	now := g.now()
	return r.epoch.Load() != now && r.epoch.Swap(now) != now
}

// node is an entry's place in the graph. It is guarded by Factory.mu.
type node struct {
	dependents, dependencies edgeList
	// generation counts the bean's destructions. An edge to an earlier generation is void, which
	// spares looking for it among the edges of every neighbour.
	generation uint32
}

// scanLimit is how many dependencies are searched one by one before they get an index.
const scanLimit = 16

// addEdgeLocked reports whether the edge is new.
func (f *Factory) addEdgeLocked(user, used *entry) bool {
	toUsed := edge{used, used.generation}
	if user.dependencies.length <= scanLimit {
		if user.dependencies.contains(toUsed) {
			return false
		}
	} else {
		parts := user.rareLocked()
		if parts.uses == nil {
			parts.uses = map[edge]bool{}
			for old := user.dependencies.newest; old != nil; old = old.older {
				parts.uses[old.edge] = true
			}
		}
		if parts.uses[toUsed] {
			return false
		}
		parts.uses[toUsed] = true
	}
	user.dependencies.add(f.graph.edges.New(), toUsed)
	used.dependents.add(f.graph.edges.New(), edge{user, user.generation})
	return true
}

func (e *entry) dropEdgesLocked() {
	e.dependents.clear()
	e.dependencies.clear()
	e.generation++
	if e.rare != nil {
		e.rare.uses = nil
	}
}

func (e *entry) neighboursLocked(dependents bool) []*entry {
	if dependents {
		return e.dependents.entries()
	}
	return e.dependencies.entries()
}

// recordUse records a reference of the plan at the top of the chain.
func (r *request) recordUse(p *plan, ref reference) {
	if !r.top().recorded {
		r.f.recordReference(p.entry, ref)
	}
}

func (f *Factory) recordReference(user *entry, ref reference) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if ref.entry == nil {
		ref.entry = f.names.internLocked(ref.name) // a parent's bean
	}
	f.addEdgeLocked(user, ref.entry.canonical())
}

func (f *Factory) recordDependency(user, used *entry) {
	f.recordReference(user, reference{entry: used})
}

func (f *Factory) recordInner(holder, inner *entry) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.addEdgeLocked(holder, inner) {
		holder.rare.contained = append(holder.rare.contained, inner)
	}
}

// recordDependsOn records the edge before the bean is built, and fails if that bean depends on p's.
func (r *request) recordDependsOn(p *plan, ref reference) error {
	f, user, used := r.f, p.entry, ref.entry.canonical()
	if !used.exists() {
		return nil // it is the parent's, or nobody's
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	// A singleton that is still to be built cannot have a finished dependent, and one that another
	// goroutine has meanwhile taken on has passed this check. Spring does not check an inner bean.
	b := user.instance.build.Load()
	harmless := p.holder != nil || p.isSingleton() &&
		(used.instance.finished.Load() != nil || user.instance.finished.Load() != nil || b != nil && b.owner != r.owner)
	if !harmless {
		// Spring overlooks a loop through an alias. That matters only where it would never end.
		if path := pathLocked(used, user); path != nil && (used == ref.entry || r.onlyDependsOnSince(used)) {
			return wording.DependsOnLoop(append([]string{user.name}, namesOf(path)...))
		}
	}
	f.addEdgeLocked(user, used)
	return nil
}

// onlyDependsOnSince reports whether nothing but depends-on has led from e to the top of the chain.
func (r *request) onlyDependsOnSince(e *entry) bool {
	for _, l := range slices.Backward(r.chain) {
		if !l.inDependsOn || l.entry == e {
			return l.inDependsOn
		}
	}
	return false
}

// pathLocked returns the dependencies that lead from one bean to another, or nil. It searches from
// both ends in turn and stops when either is exhausted, so a long chain on one side costs nothing.
func pathLocked(from, to *entry) []*entry {
	if from == to {
		return []*entry{from}
	}
	if from.dependencies.length == 0 || to.dependents.length == 0 {
		return nil
	}
	forward, backward := newSearch(from, false), newSearch(to, true)
	for forward.step() && backward.step() {
		if forward.reached(to) || backward.reached(from) {
			break
		}
	}
	switch {
	case backward.reached(from):
		return backward.trace(from)
	case forward.reached(to):
		path := forward.trace(to)
		slices.Reverse(path)
		return path
	default:
		return nil
	}
}

// search is a breadth-first search that can be advanced a node at a time.
type search struct {
	queue      []*entry
	cameFrom   map[*entry]*entry
	dependents bool
}

func newSearch(start *entry, dependents bool) *search {
	return &search{queue: []*entry{start}, cameFrom: map[*entry]*entry{start: nil}, dependents: dependents}
}

// step reports whether there was a node left.
func (s *search) step() bool {
	if len(s.queue) == 0 {
		return false
	}
	next := s.queue[0]
	s.queue = s.queue[1:]
	for _, neighbour := range next.neighboursLocked(s.dependents) {
		if !s.reached(neighbour) {
			s.cameFrom[neighbour] = next
			s.queue = append(s.queue, neighbour)
		}
	}
	return true
}

func (s *search) reached(e *entry) bool {
	_, ok := s.cameFrom[e]
	return ok
}

// trace leads from a reached node back to the start.
func (s *search) trace(e *entry) []*entry {
	var path []*entry
	for ; e != nil; e = s.cameFrom[e] {
		path = append(path, e)
	}
	return path
}

// createdDependents lists the top-level beans that were given e's. Spring overlooks inner beans here.
func (f *Factory) createdDependents(e *entry) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return namesOf(slices.DeleteFunc(e.neighboursLocked(true), func(d *entry) bool { return d.isInnerLocked() || d.plan.Load() == nil }))
}

// Dependencies lists the beans that a bean, or an inner bean of it, was given or depends on, in the
// order in which it got them. It knows only what has been built and not destroyed.
func (f *Factory) Dependencies(name string) []string { return f.neighbours(name, false) }

// Dependents is the reverse of Dependencies.
func (f *Factory) Dependents(name string) []string { return f.neighbours(name, true) }

func (f *Factory) neighbours(name string, dependents bool) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	var names []string
	seen := map[*entry]bool{}
	var visit func(*entry)
	visit = func(e *entry) {
		for _, neighbour := range e.neighboursLocked(dependents) {
			switch isNew := !seen[neighbour]; {
			case isNew && neighbour.isInnerLocked():
				seen[neighbour] = true
				visit(neighbour)
			case isNew:
				seen[neighbour] = true
				names = append(names, neighbour.name)
			}
		}
	}
	if e := f.refer(name).entry.canonical(); e != nil {
		visit(e)
	}
	return names
}
