// Package handoff carries what the beanrun command knows to the binary that it has linked. The two
// may be of different versions, so it travels as JSON in the environment, where a binary that knows
// nothing of it is not disturbed.
package handoff

import (
	"encoding/json"
	"os"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/locate"
)

const variable = "BEANRUN_HANDOFF"

// Handoff is what the command tells the binary.
type Handoff struct {
	Notes locate.Notes `json:",omitempty"`
	// Stdout, if set, is the descriptor of the real standard output, which has been diverted.
	Stdout int `json:",omitempty"`
	// Received is set in a binary that the command has started.
	Received bool `json:"-"`
}

// environ returns the process's environment with h added, less the notes that would not fit.
func (h Handoff) environ() []string {
	const most = 30_000 // Windows allows a variable 32,767 characters
	for {
		text, _ := json.Marshal(h) // text and booleans cannot fail
		if len(text) <= most {
			others := slices.DeleteFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, variable+"=") })
			return append(others, variable+"="+string(text))
		}
		h.Notes = h.Notes[:len(h.Notes)/2]
	}
}

// Receive returns what the command has handed over, if anything, and keeps it from child processes.
func Receive() Handoff {
	var h Handoff
	h.Received = json.Unmarshal([]byte(os.Getenv(variable)), &h) == nil // without it, errors only have fewer hints
	_ = os.Unsetenv(variable)
	return h
}
