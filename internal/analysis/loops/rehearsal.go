package loops

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// stage is what all rehearsals of one graph share.
type stage struct {
	cycleOf map[*Node]int // from 1; 0 for a node on no cycle
	blamed  map[*Node]bool
	early   bool
	// budget is the work left for going over beans again, which a container does for prototypes and
	// depends-on. It keeps the search linear; a graph that spends it is only searched less closely.
	budget int
}

func newStage(g Graph, cycles [][]*Node) *stage {
	const perNode, base = 32, 1 << 16
	s := &stage{cycleOf: map[*Node]int{}, blamed: map[*Node]bool{}, early: !g.NoEarlyReferences, budget: base + perNode*len(g.Nodes)}
	for i, cycle := range cycles {
		for _, n := range cycle {
			s.cycleOf[n] = i + 1
		}
	}
	return s
}

// rehearsal is one container's life. Unlike a container, it goes on after a failure.
type rehearsal struct {
	*stage
	only        int // if not 0, the one cycle that is followed
	skipSetters bool
	states      map[*Node]*state
	stack       []frame
	loops       []Loop
}

type state struct {
	creating, exposed, finished bool
	createdAt                   int     // the frame that is creating the bean
	askedAt                     int     // the innermost frame that asks for it, or -1
	recorded                    []*Node // the beans of its cycle that it is known to depend on
}

type frame struct {
	node *Node
	via  beans.Position
	// dependsOnFrom is the first frame from which depends-on alone leads to this one.
	dependsOnFrom int
	// lastBlamed is the innermost frame up to this one whose node is in a reported loop, or -1.
	lastBlamed int
}

func (s *stage) rehearsal() *rehearsal { return &rehearsal{stage: s, states: map[*Node]*state{}} }

func (r *rehearsal) confine(cycle []*Node) *rehearsal {
	r.only = r.cycleOf[cycle[0]]
	return r
}

func (r *rehearsal) ask(nodes ...*Node) {
	for _, n := range nodes {
		if n.Life != Inner {
			r.get(Edge{To: n}, false)
		}
	}
}

// askAgain asks for the beans of a cycle that are not kept, if the cycle has been built, and
// reports whether it has.
func (r *rehearsal) askAgain(cycle []*Node) bool {
	if r.states[cycle[0]] == nil {
		return false
	}
	r.ask(cycle...)
	return true
}

// get follows the container's steps for getting a bean.
func (r *rehearsal) get(edge Edge, dependsOn bool) {
	n := edge.To
	if r.only != 0 && r.cycleOf[n] != r.only {
		return
	}
	st, seen := r.states[n]
	if !seen {
		st = &state{askedAt: -1}
		r.states[n] = st
	}
	switch {
	case st.finished && (n.Life == Singleton || r.cycleOf[n] == 0), st.exposed:
		return
	case st.creating && n.Life != Inner && (n.Life != Singleton || len(n.DependsOn) == 0 || r.budget <= 0):
		r.failOnStack(beans.ErrInCreation, st.createdAt, len(r.stack), edge.Pos)
		return
	case seen && !r.spend(1+len(n.DependsOn)+len(n.Before)+len(n.After)):
		return
	}
	defer r.push(edge, st, dependsOn)()
	for _, needed := range n.DependsOn {
		r.dependOn(n, needed)
	}
	switch {
	case st.finished && (n.Life == Singleton || n.Life == Scoped):
	case st.creating && n.Life == Singleton:
		r.failOnStack(beans.ErrInCreation, st.createdAt, len(r.stack)-1, edge.Pos)
	default:
		r.create(n, st)
	}
}

func (r *rehearsal) spend(work int) bool {
	r.budget -= work
	return r.budget > 0
}

func (r *rehearsal) push(edge Edge, st *state, dependsOn bool) (pop func()) {
	at, before := len(r.stack), st.askedAt
	f := frame{node: edge.To, via: edge.Pos, dependsOnFrom: at, lastBlamed: -1}
	if dependsOn {
		f.dependsOnFrom = r.stack[at-1].dependsOnFrom
	}
	if r.blamed[edge.To] {
		f.lastBlamed = at
	} else if at > 0 {
		f.lastBlamed = r.stack[at-1].lastBlamed
	}
	r.stack, st.askedAt = append(r.stack, f), at
	return func() { r.stack, st.askedAt = r.stack[:at], before }
}

func (r *rehearsal) dependOn(n *Node, edge Edge) {
	if st := r.states[edge.To]; st != nil && st.askedAt >= r.stack[len(r.stack)-1].dependsOnFrom {
		r.failOnStack(beans.ErrDependsOnCycle, st.askedAt, len(r.stack), edge.Pos)
		return
	}
	if n.Life != Inner && !edge.ByAlias {
		if back := r.recordedPath(edge.To, n); back != nil {
			r.fail(Loop{Kind: beans.ErrDependsOnCycle, Path: append([]*Node{n}, back...), Pos: edge.Pos})
			return
		}
	}
	r.record(n, edge.To)
	r.get(edge, true)
}

func (r *rehearsal) create(n *Node, st *state) {
	st.creating, st.createdAt = true, len(r.stack)-1
	r.need(n, n.Before)
	if st.exposed = n.Life == Singleton && r.early; !st.exposed || !r.skipSetters {
		r.need(n, n.After)
	}
	st.creating, st.exposed, st.finished = false, false, true
}

// need records a reference once it is resolved, and an inner bean beforehand, as the container does.
func (r *rehearsal) need(n *Node, edges []Edge) {
	for _, edge := range edges {
		if edge.To.Life == Inner {
			r.record(n, edge.To)
			r.get(edge, false)
		} else {
			r.get(edge, false)
			r.record(n, edge.To)
		}
	}
}

func (r *rehearsal) record(n, needed *Node) {
	if cycle := r.cycleOf[n]; cycle != 0 && cycle == r.cycleOf[needed] {
		r.states[n].recorded = append(r.states[n].recorded, needed)
	}
}

// recordedPath returns the shortest way between two beans along recorded dependencies, or nil.
func (r *rehearsal) recordedPath(from, to *Node) []*Node {
	if r.cycleOf[from] == 0 || r.cycleOf[from] != r.cycleOf[to] {
		return nil
	}
	cameFrom := map[*Node]*Node{from: nil}
	for queue := []*Node{from}; len(queue) > 0 && cameFrom[to] == nil; queue = queue[1:] {
		st := r.states[queue[0]]
		if st == nil || !r.spend(len(st.recorded)) {
			continue
		}
		for _, next := range st.recorded {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next], queue = queue[0], append(queue, next)
			}
		}
	}
	if cameFrom[to] == nil {
		return nil
	}
	var path []*Node
	for n := to; n != nil; n = cameFrom[n] {
		path = append(path, n)
	}
	slices.Reverse(path)
	return path
}

// failOnStack reports the loop that the frames from first to before end make.
func (r *rehearsal) failOnStack(kind error, first, end int, pos beans.Position) {
	if r.stack[end-1].lastBlamed >= first {
		return
	}
	loop := Loop{Kind: kind, Pos: pos}
	for i := first; i < end; i++ {
		loop.Path = append(loop.Path, r.stack[i].node)
		r.stack[i].lastBlamed = i
	}
	if first+1 < end {
		loop.Pos = r.stack[first+1].via
	}
	loop.Path = append(loop.Path, loop.Path[0])
	r.fail(loop)
}

func (r *rehearsal) fail(loop Loop) {
	if slices.ContainsFunc(loop.Path, func(n *Node) bool { return r.blamed[n] }) {
		return
	}
	for _, n := range loop.Path {
		r.blamed[n] = true
	}
	r.loops = append(r.loops, loop)
}
