package support

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnEdgeListKeepsItsOrderAndDropsVoidEdges(t *testing.T) {
	var list edgeList
	var lasting []*entry
	rebuilt := new(entry)
	for i := range 1000 {
		if i%20 == 0 {
			lasting = append(lasting, &entry{order: i})
			list.add(new(listedEdge), edge{to: lasting[len(lasting)-1]})
		}
		list.add(new(listedEdge), edge{rebuilt, rebuilt.generation})
		assert.True(t, list.contains(edge{rebuilt, rebuilt.generation}))
		rebuilt.generation++
	}
	assert.Equal(t, lasting, list.entries())
	assert.LessOrEqual(t, int(list.length), 2*(len(lasting)+1)+1)

	list.clear()
	assert.Equal(t, edgeList{}, list)
}
