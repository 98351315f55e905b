// Package zoo has a type of each shape, for comparing go/types' descriptions with reflect's.
package zoo

import "unsafe"

type (
	Level   uint8
	Names   []string
	Index   map[string]*Node
	Handler func(string, ...byte) (rune, error)
	Queue   chan int
	Alias   = Node

	Pair[K comparable, V any] struct {
		Key   K
		Value V
	}

	Speaker interface{ Speak(times int) string }
	Sealed  interface {
		Speaker
		seal()
	}

	Base struct{ ID, Shadowed, Twice int }
	Side struct{ Twice, hidden int }
	Node struct {
		Base
		*Side
		*Node
		Shadowed string `inject:"x"`
	}
	Plain struct{ A int }
)

func (Base) Speak(int) string { return "" }
func (*Node) seal()           {}
func (*Node) Error() string   { return "" }
func (l Level) String() string {
	return string(rune(l))
}

// All has one field for each type to compare.
type All struct {
	Level     Level
	Byte      byte
	Names     Names
	Strings   []string
	Index     Index
	Map       map[string]*Alias
	Handler   Handler
	Func      func(string, ...byte) (rune, error)
	Queue     Queue
	Chan      chan int
	Receive   <-chan int
	Array     [3]Level
	Pair      Pair[string, *Node]
	Speaker   Speaker
	Sealed    Sealed
	Unnamed   interface{ Speak(int) string }
	Any       any
	Error     error
	Base      Base
	Node      Node
	Pointer   *Alias
	Plain     Plain
	Anonymous struct{ A int }
	Unsafe    unsafe.Pointer
}
