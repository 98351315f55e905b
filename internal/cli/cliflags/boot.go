package cliflags

import (
	"errors"
	"strconv"
	"time"
)

// Boot holds the flags of the commands that boot. A flag that is not given leaves its field zero.
type Boot struct {
	Parallel                  int
	StartTimeout, StopTimeout time.Duration
	Log                       string // "text" or "json"
}

// Flags returns the flags that fill b.
func (b *Boot) Flags() []*Flag {
	return []*Flag{
		{Name: "parallel", Operand: "N", Usage: "start and stop up to N independent beans at a time (default 1)", set: b.setParallel},
		{Name: "start-timeout", Operand: "DURATION", Usage: "fail if the start takes longer (default: no limit)", set: duration(&b.StartTimeout)},
		{Name: "stop-timeout", Operand: "DURATION", Usage: "how long each stop or destroy method may take (default 10s)", set: duration(&b.StopTimeout)},
		{Name: "log", Operand: "text|json", Usage: "log the lifecycle, warnings and errors to standard error", set: b.setLog},
	}
}

// Args spells the flags again for a linked binary.
func (b *Boot) Args() []string {
	var args []string
	add := func(given bool, name, value string) {
		if given {
			args = append(args, "--"+name+"="+value)
		}
	}
	add(b.Parallel > 0, "parallel", strconv.Itoa(b.Parallel))
	add(b.StartTimeout > 0, "start-timeout", b.StartTimeout.String())
	add(b.StopTimeout > 0, "stop-timeout", b.StopTimeout.String())
	add(b.Log != "", "log", b.Log)
	return args
}

func (b *Boot) setParallel(text string) error {
	count, err := strconv.Atoi(text)
	if err != nil || count < 1 {
		return errors.New("want a whole number, 1 or more")
	}
	b.Parallel = count
	return nil
}

func (b *Boot) setLog(format string) error {
	if format != "text" && format != "json" {
		return errors.New("want text or json")
	}
	b.Log = format
	return nil
}

func duration(field *time.Duration) func(string) error {
	return func(text string) error {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return errors.New("want a duration above zero, such as 500ms, 30s or 2m")
		}
		*field = d
		return nil
	}
}
