// Package slab hands out values from blocks, so that those made one after the other lie side by side
// and a pass over them streams through memory. A block lives as long as any of its values, so it suits
// values that live about equally long.
package slab

// Blocks double in length up to this, so that a few values waste little and many allocate seldom.
const longest = 256

// Of is not safe for concurrent use. The zero value is ready.
type Of[T any] struct {
	free []T
	next int // the length of the next block
}

// New returns a pointer to a zero T.
func (s *Of[T]) New() *T { return &s.Room(1)[:1][0] }

// Room returns an empty slice with a capacity of exactly n, so that appending more moves it elsewhere.
func (s *Of[T]) Room(n int) []T {
	if len(s.free) < n {
		if n > longest/4 {
			return make([]T, 0, n)
		}
		s.next = min(max(2*s.next, n), longest)
		s.free = make([]T, s.next)
	}
	room := s.free[:0:n]
	s.free = s.free[n:]
	return room
}
