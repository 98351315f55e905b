package main

import (
	"os"
	"syscall"
)

// peakMiB returns the most memory that a finished process had resident.
func peakMiB(state *os.ProcessState) float64 {
	if state == nil {
		return 0
	}
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
