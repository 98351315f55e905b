package main

import (
	"fmt"
	"runtime"
	"slices"
	"time"
)

// timed starts from a collected heap, so that no contender pays for the garbage of the one before.
func timed(work func() error) (time.Duration, error) {
	runtime.GC()
	start := time.Now()
	err := work()
	return time.Since(start), err
}

// trial is one contender. It returns its figure for one round.
type trial func() (float64, error)

// nanoseconds measures one call.
func nanoseconds(work func() error) trial {
	return ownTime(func() (time.Duration, error) { return timed(work) })
}

func ownTime(work func() (time.Duration, error)) trial {
	return func() (float64, error) {
		elapsed, err := work()
		return float64(elapsed), err
	}
}

// perCall measures the nanoseconds of one among n operations.
func perCall(n int, each loop) trial {
	return func() (float64, error) {
		elapsed, err := timed(func() error { return each(n) })
		return float64(elapsed) / float64(n), err
	}
}

// allocated measures the bytes and the objects that one call allocates.
func allocated(work func() error) (bytes, objects float64, err error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err = work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc), float64(after.Mallocs - before.Mallocs), err
}

// entrant is a trial and the place for its result.
type entrant struct {
	result *float64
	trial  trial
}

// race gives each entrant the median of its rounds.
func race(rounds int, entrants ...entrant) error {
	trials := make([]trial, len(entrants))
	for i, e := range entrants {
		trials[i] = e.trial
	}
	figures, err := takeTurns(rounds, trials...)
	for i := range figures {
		*entrants[i].result = median(figures[i])
	}
	return err
}

// takeTurns returns each trial's figure for each round. By taking turns, all are hit alike by a slow
// spell of the machine. A first round only warms up.
func takeTurns(rounds int, trials ...trial) ([][]float64, error) {
	figures := make([][]float64, len(trials))
	for round := range rounds + 1 {
		for i, each := range trials {
			figure, err := each()
			if err != nil {
				return nil, err
			}
			if round > 0 {
				figures[i] = append(figures[i], figure)
			}
		}
	}
	return figures, nil
}

func median(figures []float64) float64 { return slices.Sorted(slices.Values(figures))[len(figures)/2] }

// medianRatio compares the figures of each round, which were taken at nearly the same time.
func medianRatio(figures, bases []float64) float64 {
	ratios := make([]float64, len(figures))
	for i := range ratios {
		ratios[i] = figures[i] / bases[i]
	}
	return median(ratios)
}

// duration spells nanoseconds, and leaves a figure that was not measured blank.
func duration(ns float64) string {
	switch {
	case ns == 0:
		return ""
	case ns < 100:
		return fmt.Sprintf("%.1f ns", ns)
	case ns < 1e5:
		return fmt.Sprintf("%.0f ns", ns)
	case ns < 1e7:
		return fmt.Sprintf("%.1f ms", ns/1e6)
	default:
		return fmt.Sprintf("%.0f ms", ns/1e6)
	}
}

func mebibytes(mib float64) string {
	if mib == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MiB", mib)
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.2f MB", bytes/1e6) }
