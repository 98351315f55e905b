package main

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"
)

// sharing is what a second goroutine does to the time of a lookup.
type sharing struct {
	call     float64 // nanoseconds, while two goroutines make calls
	slowdown float64 // that over the same while they take turns
}

// measureSharing compares bursts of about two milliseconds that follow each other, and has both sides
// of the comparison use both cores. On a shared machine either core may run at half speed for seconds.
func (r *run) measureSharing(result *sharing, n int, each loop) error {
	figures, err := takeTurns(r.rounds*30, onTwoGoroutines(n, each, atOnce), onTwoGoroutines(n, each, inTurn))
	if err != nil {
		return err
	}
	together, alone := figures[0], figures[1]
	*result = sharing{median(together), medianRatio(together, alone)}
	return nil
}

type order bool

const atOnce, inTurn order = false, true

// onTwoGoroutines measures the nanoseconds of one call, of which each goroutine makes n. One that
// waits spins, and so keeps its core.
func onTwoGoroutines(n int, each loop, order order) trial {
	return func() (float64, error) {
		var errs [2]error
		var started, finished, elapsed atomic.Int64
		var running sync.WaitGroup
		for i := range errs {
			running.Go(func() {
				started.Add(1)
				spinUntil(&started, len(errs))
				if order == inTurn {
					spinUntil(&finished, i)
				}
				start := time.Now()
				errs[i] = each(n)
				elapsed.Add(int64(time.Since(start)))
				finished.Add(1)
				spinUntil(&finished, len(errs))
			})
		}
		running.Wait()
		return float64(elapsed.Load()) / float64(n*len(errs)), errors.Join(errs[:]...)
	}
}

func spinUntil(count *atomic.Int64, least int) {
	for count.Load() < int64(least) {
		continue
	}
}
