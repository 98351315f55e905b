package deps

import (
	"maps"
	"slices"

	"github.com/beanrun/beanrun/internal/base/scc"
)

// Snapshot has the dependents of some beans, to outlast their removal. An inner bean forms a cycle with
// its holder.
type Snapshot[B comparable] map[B][]B

// Snapshot copies the part of the graph that leads to the given beans.
func (g *Graph[B]) Snapshot(beans []B) Snapshot[B] {
	g.mu.Lock()
	defer g.mu.Unlock()
	dependents := Snapshot[B]{}
	for queue := slices.Clone(beans); len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		if _, seen := dependents[b]; seen {
			continue
		}
		if dependents[b] = g.neighboursLocked(b, true); b.node().rare != nil {
			dependents[b] = append(dependents[b], b.node().rare.inner...)
		}
		queue = append(queue, dependents[b]...)
	}
	return dependents
}

// After takes the bean of each step of a sequential destruction, and returns the earlier steps that each
// must follow when they run side by side. A bean follows its dependents. A cycle goes one step at a
// time, after the dependents of all its members and before what any of them needs.
func (dependents Snapshot[B]) After(steps []B) [][]int {
	unit, users := map[B]int{}, map[int][]B{}
	for i, component := range scc.Components(slices.Collect(maps.Keys(dependents)), func(b B) []B { return dependents[b] }) {
		for _, b := range component {
			unit[b], users[i+1] = i+1, append(users[i+1], dependents[b]...)
		}
	}
	after := make([][]int, len(steps))
	latest := map[int]int{}
	for i, b := range steps {
		for _, earlier := range slices.Concat(users[unit[b]], dependents[b], []B{b}) {
			if j, ok := latest[unit[earlier]]; ok {
				after[i] = append(after[i], j)
			}
		}
		latest[unit[b]], users[unit[b]] = i, nil
	}
	return after
}
