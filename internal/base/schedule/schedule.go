// Package schedule runs tasks side by side, each after those that it must follow.
package schedule

import "sync"

// Run does the tasks 0 to len(after)-1 on at most the given number of goroutines. A task starts once
// all in after[task] are done, which must have lower numbers. Each goroutine calls work once, with
// the sequence of its tasks; when one leaves that sequence early, no more tasks are started. Run
// returns when all the goroutines have.
func Run(after [][]int, workers int, work func(tasks func(yield func(int) bool))) {
	q := &queue{waitsFor: make([]int, len(after)), unblocks: make([][]int, len(after)), left: len(after)}
	q.changed.L = &q.mu
	for task, earlier := range after {
		q.waitsFor[task] = len(earlier)
		for _, e := range earlier {
			q.unblocks[e] = append(q.unblocks[e], task)
		}
		if len(earlier) == 0 {
			q.ready = append(q.ready, task)
		}
	}
	var running sync.WaitGroup
	for range min(workers, len(after)) {
		running.Go(func() { work(q.tasks) })
	}
	running.Wait()
}

type queue struct {
	mu      sync.Mutex
	changed sync.Cond
	// All guarded by mu.
	ready    []int
	waitsFor []int
	unblocks [][]int
	left     int // 0 also once a worker has given up
}

func (q *queue) tasks(yield func(int) bool) {
	defer q.stop()
	for task, ok := q.next(); ok && yield(task); task, ok = q.next() {
		q.done(task)
	}
}

func (q *queue) next() (int, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.ready) == 0 && q.left > 0 {
		q.changed.Wait()
	}
	if q.left <= 0 {
		return 0, false
	}
	task := q.ready[0]
	q.ready = q.ready[1:]
	return task, true
}

func (q *queue) done(task int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.left--
	for _, next := range q.unblocks[task] {
		if q.waitsFor[next]--; q.waitsFor[next] == 0 {
			q.ready = append(q.ready, next)
			q.changed.Signal()
		}
	}
}

func (q *queue) stop() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.left = 0
	q.changed.Broadcast()
}
