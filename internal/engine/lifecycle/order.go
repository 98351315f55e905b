package lifecycle

import (
	"cmp"
	"slices"
)

// Graph tells which beans need which.
type Graph interface {
	// Neighbours lists the beans that one needs or, with dependents, those that need it.
	Neighbours(bean string, dependents bool) []string
	// Direct is Neighbours without what is reached through inner beans.
	Direct(bean string, dependents bool) []string
}

// ordering puts services into the order of starting or of stopping.
type ordering struct {
	graph      Graph
	stopping   bool
	anyAdapted bool
	waiting    map[string]*service
	ordered    []*service
}

// inOrder sorts services that are in definition order.
func inOrder(graph Graph, all []*service, stopping bool) []*service {
	o := ordering{graph: graph, stopping: stopping, waiting: make(map[string]*service, len(all))}
	for _, each := range all {
		o.waiting[each.Bean], o.anyAdapted = each, o.anyAdapted || each.Adapted
	}
	byPhase := slices.Clone(all)
	slices.SortStableFunc(byPhase, func(a, b *service) int {
		if stopping {
			a, b = b, a
		}
		return cmp.Compare(a.Phase, b.Phase)
	})
	for _, next := range byPhase {
		o.take(next)
	}
	return o.ordered
}

func (o *ordering) take(next *service) {
	if o.waiting[next.Bean] == nil {
		return
	}
	delete(o.waiting, next.Bean)
	for _, first := range o.before(next) {
		o.take(first)
	}
	o.ordered = append(o.ordered, next)
}

// before lists the waiting services that must go before one. Spring looks at direct dependencies only.
// A service of the go namespace usually reaches another through handlers and stores, so where one
// takes part, any path counts.
func (o *ordering) before(next *service) []*service {
	var first []*service
	for _, name := range o.graph.Direct(next.Bean, o.stopping) {
		if other := o.waiting[name]; other != nil {
			first = append(first, other)
		}
	}
	if len(o.waiting) == 0 || !o.anyAdapted {
		return first
	}
	seen := map[string]bool{next.Bean: true}
	for queue := slices.Clip(o.graph.Neighbours(next.Bean, o.stopping)); len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if seen[name] {
			continue
		}
		seen[name] = true
		if other := o.waiting[name]; other != nil && (next.Adapted || other.Adapted) {
			first = append(first, other)
		} else {
			queue = append(queue, o.graph.Neighbours(name, o.stopping)...)
		}
	}
	return first
}
