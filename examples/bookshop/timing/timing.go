// Package timing has the aspect that the profile "timing" switches on.
package timing

import (
	"log/slog"
	"time"

	"github.com/beanrun/beanrun/aop"
)

// Stopwatch logs how long calls take.
type Stopwatch struct {
	Logger *slog.Logger
}

// Time is around advice.
func (s *Stopwatch) Time(call *aop.Call) error {
	start := time.Now()
	err := call.Proceed()
	s.Logger.InfoContext(call.Context(), "timed", "call", call.Bean+"."+call.Method, "took", time.Since(start), "failed", err != nil)
	return err
}
