package xmldoc

import (
	"iter"
	"runtime"
)

// Ahead yields work(0) to work(n-1) in order, while the next few are worked on in other goroutines.
// None of those outlives the loop.
func Ahead[T any](n int, work func(i int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		if n == 1 {
			yield(0, work(0))
			return
		}
		window := 2 * min(runtime.GOMAXPROCS(0), 4)
		var pending []chan T
		defer func() {
			for _, result := range pending {
				<-result
			}
		}()
		for i := range n {
			for next := i + len(pending); next < min(i+window, n); next++ {
				result := make(chan T, 1)
				pending = append(pending, result)
				go func() { result <- work(next) }()
			}
			done := <-pending[0]
			if pending = pending[1:]; !yield(i, done) {
				return
			}
		}
	}
}
