package analysis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func (c *analyzer) checkLoops(result *Result) {
	graph := loops.Graph{NoEarlyReferences: c.NoCycles}
	for _, turn := range result.turns() {
		for _, b := range turn {
			graph.Eager = append(graph.Eager, &c.byName[b.Name].node)
		}
	}
	all := slices.Concat(c.beans, c.innerList)
	for _, b := range all {
		graph.Nodes = append(graph.Nodes, b.loopNode())
	}
	found := loops.Find(graph)
	if len(found) == 0 {
		return
	}
	owners := make(map[*loops.Node]*bean, len(all))
	for _, b := range all {
		owners[&b.node] = b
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

// loopNode gives the bean's node an edge for each need that is sure to be got.
func (b *bean) loopNode() *loops.Node {
	n := &b.node
	n.Name, n.After = b.Name, slices.Grow(n.After, len(b.Needs))
	for _, need := range b.Needs {
		edge := loops.Edge{To: &need.bean.node, Pos: need.Pos, ByAlias: need.byAlias}
		switch {
		case need.Deferred || need.unsure:
		case need.Kind == definition.ByDependsOn:
			n.DependsOn = append(n.DependsOn, edge)
		case need.Kind == definition.ByFactoryBean || need.Kind == definition.ByConstructor:
			n.Before = append(n.Before, edge)
		default:
			n.After = append(n.After, edge)
		}
	}
	return n
}
