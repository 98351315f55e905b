package analysis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func (c *analyzer) checkLoops() {
	graph := loops.Graph{Eager: c.eager(), NoEarlyReferences: c.NoCycles}
	all := slices.Concat(c.beans, c.innerList)
	for _, b := range all {
		graph.Nodes = append(graph.Nodes, &b.Node)
	}
	found := loops.Find(graph)
	if len(found) == 0 {
		return
	}
	owners := make(map[*loops.Node]*bean, len(all))
	for _, b := range all {
		owners[&b.Node] = b
	}
	for _, loop := range found {
		at := owners[loop.Path[0]].at(loop.Pos, "")
		if loop.Entry != nil {
			at.doubt = fmt.Sprintf("it fails if %q is the first of them to be asked for", loop.Entry.Name)
		}
		c.report(at.about(loop.Path[0].Name), c.describeLoop(loop))
	}
}

func (c *analyzer) describeLoop(loop loops.Loop) error {
	path := make([]string, len(loop.Path))
	for i, n := range loop.Path {
		path[i] = n.Name
	}
	switch {
	case errors.Is(loop.Kind, beans.ErrDependsOnCycle):
		return wording.DependsOnLoop(path)
	case loop.Path[0].Life != loops.Singleton:
		return wording.Loop(path, wording.PrototypeLoop)
	case c.NoCycles:
		return wording.Loop(path, wording.ForbiddenLoop)
	default:
		return wording.Loop(path, wording.ConstructorLoop)
	}
}

// The turns of a refresh in which singletons are built.
const (
	factoryProcessorsTurn = iota
	beanProcessorsTurn
	singletonsTurn
	startTurn // lazy beans that have to be started, or to be told of the refresh
	neverTurn
)

// eager lists the beans that a refresh asks for, in its order.
func (c *analyzer) eager() []*loops.Node {
	var turns [neverTurn + 1][]*loops.Node
	byType := map[typedesc.Type]int{nil: neverTurn}
	for _, b := range c.beans {
		if b.raw.Abstract {
			continue
		}
		turn, known := byType[b.instance]
		if !known {
			turn = c.turnOf(b.instance)
			byType[b.instance] = turn
		}
		switch {
		case turn < singletonsTurn:
		case b.Life != loops.Singleton:
			turn = neverTurn
		case !b.def.Lazy:
			turn = singletonsTurn
		case definition.NamesLifecycle(b.def):
			turn = startTurn
		}
		turns[turn] = append(turns[turn], &b.Node)
	}
	return slices.Concat(turns[:neverTurn]...)
}

func (c *analyzer) turnOf(t typedesc.Type) int {
	switch r, shape := roleOf(t), c.shapeOf(t); {
	case r.edits:
		return factoryProcessorsTurn
	case r != role{}, implements[beans.DestructionProcessor](t):
		return beanProcessorsTurn
	case shape.Conventional(match.StartBean) != nil, shape.Conventional(match.StopBean) != nil, implements[beans.Listener](t):
		return startTurn
	default:
		return neverTurn
	}
}
