package handoff

import "os"

// Results sends what the process prints to standard output to standard error from now on, and
// returns the real standard output, for results alone.
func (h Handoff) Results() *os.File {
	if h.Stdout > 0 {
		return adopt(h.Stdout)
	}
	if results, err := divert(); err == nil {
		return results
	}
	results := os.Stdout
	os.Stdout = os.Stderr
	return results
}
