// Package goid tells goroutines apart. The container needs that for one thing: to recognise a
// constructor, setter or init method that calls back in through a handle that it captured, which
// would otherwise wait for itself.
package goid

import "runtime"

// Current returns the number of the calling goroutine. It costs microseconds, and more on a deep stack.
func Current() uint64 {
	var buffer [40]byte
	header := buffer[len("goroutine "):runtime.Stack(buffer[:], false)]
	var id uint64
	for _, digit := range header {
		if digit < '0' || digit > '9' {
			break
		}
		id = id*10 + uint64(digit-'0')
	}
	return id
}
