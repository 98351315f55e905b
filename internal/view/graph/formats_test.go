package graph_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/view/graph"
)

func TestNamesStayText(t *testing.T) {
	tests := []struct{ name, dot, mermaid string }{
		{`a"];x\`, `a\"];x\\`, `a#34;]#59;x#92;`},
		{`<b>&lt;</script>`, `<b>&amp;lt;</script>`, `#60;b#62;#38;lt#59;#60;/script#62;`},
		{"a\n\x1b[2J\u009b", `a\\n\\x1b[2J\\u009b`, `a#92;#8288;n#92;x1b[2J#92;u009b`},
		{"`*a*` #1; %%{x}%%", "`*a*` #1; %%{x}%%", `#96;#42;a#42;#96; #35;1#59; #37;#37;#123;x#125;#37;#37;`},
		{"x$$y fa:fa-user", "x$$y fa:fa-user", "x#36;#8288;#36;y fa#58;#8288;fa-user"},
		{"direction LR", "direction LR", "direction#32;LR"},
	}
	for _, test := range tests {
		g := &graph.Graph{Nodes: []graph.Node{{Name: test.name, Origin: graph.Defined}}, Edges: []graph.Edge{{Kind: "property", Member: test.name}}}
		var dot, mermaid, text strings.Builder
		require.NoError(t, g.DOT(&dot))
		assert.Contains(t, dot.String(), `n0 [label="`+test.dot+`"];`)
		assert.Contains(t, dot.String(), `n0 -> n0 [label="property `+test.dot+`"];`)

		require.NoError(t, g.Mermaid(&mermaid))
		assert.Contains(t, mermaid.String(), `n0("`+test.mermaid+`")`)
		assert.Contains(t, mermaid.String(), `n0 -->|"property `+test.mermaid+`"| n0`)

		require.NoError(t, g.JSON(&text))
		assert.NotRegexp(t, "[\x1b\u009b]", text.String())
		var decoded struct{ Edges []struct{ From string } }
		require.NoError(t, json.Unmarshal([]byte(text.String()), &decoded))
		assert.Equal(t, test.name, decoded.Edges[0].From)
	}
}

func TestMarksAndMasks(t *testing.T) {
	g := read(t, `<bean id="a" class="A" scope="prototype" depends-on="a"><constructor-arg ref="db://ann:hunter2@host"/></bean>`)
	var mermaid, others strings.Builder
	require.NoError(t, g.Mermaid(&mermaid))
	assert.Contains(t, mermaid.String(), `n0("a<br>A<br>[prototype, in a cycle]"):::cycle`)
	assert.Contains(t, mermaid.String(), `<br>[missing]"):::missing`)
	assert.Contains(t, mermaid.String(), "linkStyle 0 ")
	require.NoError(t, g.DOT(&others))
	require.NoError(t, g.JSON(&others))
	assert.Contains(t, others.String(), "db://ann:******@host")
	assert.NotContains(t, mermaid.String()+others.String(), "hunter2")
}
