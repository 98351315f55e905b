package loops_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
)

// graph reads edges such as "a new b", "a set b" and "a after b" (depends-on). A name that starts
// with p is a prototype, and one that starts with i an inner bean.
func graph(eager string, edges ...string) loops.Graph {
	var g loops.Graph
	nodes := map[string]*loops.Node{}
	node := func(name string) *loops.Node {
		if nodes[name] == nil {
			nodes[name] = &loops.Node{Name: name, Life: map[byte]loops.Life{'p': loops.Prototype, 'i': loops.Inner}[name[0]]}
			g.Nodes = append(g.Nodes, nodes[name])
		}
		return nodes[name]
	}
	for _, edge := range edges {
		words := strings.Fields(edge)
		from := node(words[0])
		list := map[string]*[]loops.Edge{"after": &from.DependsOn, "new": &from.Before, "set": &from.After}[words[1]]
		*list = append(*list, loops.Edge{To: node(words[2])})
	}
	for name := range strings.FieldsSeq(eager) {
		g.Eager = append(g.Eager, node(name))
	}
	return g
}

func describe(found []loops.Loop) (all []string) {
	for _, loop := range found {
		var words []string
		if errors.Is(loop.Kind, beans.ErrDependsOnCycle) {
			words = append(words, "depends-on:")
		}
		for _, n := range loop.Path {
			words = append(words, n.Name)
		}
		if loop.Entry != nil {
			words = append(words, "from", loop.Entry.Name)
		}
		all = append(all, strings.Join(words, " "))
	}
	return all
}

func TestFind(t *testing.T) {
	tests := []struct {
		name  string
		graph loops.Graph
		want  []string
	}{
		{"setters", graph("a b", "a set b", "b set a"), nil},
		{"constructors", graph("a b", "a new b", "b new a"), []string{"a b a"}},
		{"lazy constructors", graph("", "a new b", "b new a"), []string{"a b a"}},
		{"its own argument", graph("a", "a new a"), []string{"a a"}},
		{"entered at the setter", graph("b a", "a new b", "b set a"), nil},
		{"entered at the constructor", graph("a b", "a new b", "b set a"), []string{"a b a"}},
		{"entered from outside", graph("x b", "x set a", "a new b", "b set a"), []string{"a b a"}},
		{"not entered", graph("", "b set a", "a new b"), []string{"a b a from a"}},
		{"fails from every entry", graph("", "a new b", "b set a", "b new c", "c set b", "c new d", "d set c", "d new a"), []string{"a b c d a"}},
		{"prototypes", graph("", "p set p2", "p2 set p"), []string{"p p2 p"}},
		{"a prototype behind a singleton", graph("a", "a set p", "p set a"), nil},
		{"an inner bean's setter in a constructor", graph("a", "a new i", "i set a"), []string{"a i a"}},
		{"an inner bean's constructor in a setter", graph("a", "a set i", "i new a"), nil},
		{"depends-on", graph("a", "a after b", "b after a"), []string{"depends-on: a b a"}},
		{"depends on itself", graph("", "a after a"), []string{"depends-on: a a"}},
		{"depends-on and a setter", graph("a", "a after b", "b set a"), nil},
		{"depends-on and a constructor", graph("a", "a after b", "b new a"), []string{"b a b"}},
		{"depends-on and a recorded reference", graph("a", "a set b", "b set a", "a set c", "c after b", "b set d", "d set c", "d after b"), nil},
		{"a prototype that fails the second time", graph("a", "a set p", "p after a"), []string{"depends-on: p a p"}},
		{"two loops in one component", graph("a", "a set b", "b new c", "c new b", "a set d", "d new e", "e new d", "c set a", "e set a"), []string{"b c b", "d e d"}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) { assert.Equal(t, tt.want, describe(loops.Find(tt.graph))) })
	}
}

func TestWithoutEarlyReferences(t *testing.T) {
	g := graph("", "a set b", "b set a")
	g.NoEarlyReferences = true
	assert.Equal(t, []string{"a b a"}, describe(loops.Find(g)))
}

func TestLongLoopIsOneFinding(t *testing.T) {
	const size = 20_000
	for _, kind := range []string{"after", "new"} {
		var edges []string
		for i := range size {
			edges = append(edges, fmt.Sprintf("b%d %s b%d", i, kind, (i+1)%size), fmt.Sprintf("b%d %s b0", i, kind))
		}
		found := loops.Find(graph("b0", edges...))
		require.Len(t, found, 1)
		assert.Len(t, found[0].Path, size+1)
	}
}

// A container would build 2^200 beans here.
func TestPrototypeDiamondsEnd(t *testing.T) {
	edges := []string{"a set p0", "p200 set a"}
	for i := range 200 {
		edge := fmt.Sprintf("p%d set p%d", i, i+1)
		edges = append(edges, edge, edge)
	}
	assert.Empty(t, loops.Find(graph("a", edges...)))
}
