package slab_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/base/slab"
)

func TestRoomsNeverOverlap(t *testing.T) {
	var ints slab.Of[int]
	var rooms [][]int
	for n := range 300 {
		room := ints.Room(n)
		assert.Empty(t, room)
		assert.Equal(t, n, cap(room))
		assert.Equal(t, make([]int, n), append([]int{}, room[:n]...))
		for range n + n%2 { // every other one outgrows its room
			room = append(room, n)
		}
		rooms = append(rooms, room)
	}
	for n, room := range rooms {
		for _, value := range room {
			assert.Equal(t, n, value)
		}
	}
}

func TestManyValuesTakeFewAllocations(t *testing.T) {
	kept := make([]*int, 10_000)
	allocations := testing.AllocsPerRun(1, func() {
		var ints slab.Of[int]
		for i := range kept {
			kept[i] = ints.New()
			*kept[i] = i
		}
	})
	assert.Less(t, allocations, 60.0)
	for i, value := range kept {
		assert.Equal(t, i, *value)
	}
}
