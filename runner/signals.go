package runner

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/beanrun/beanrun/internal/cli/cliflags"
)

// echoTime is how long after a signal its copy can arrive. Ctrl-C goes to the whole process group,
// and "go tool" passes its own on, so that one key press is two signals.
const echoTime = 100 * time.Millisecond

// watchSignals returns a context that the first SIGINT or SIGTERM ends. A second one ends the process.
func (p process) watchSignals() (ctx context.Context, release func()) {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go p.obey(signals, cancel, os.Exit)
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
	}
}

func (p process) obey(signals <-chan os.Signal, stop func(), exit func(status int)) {
	first := <-signals
	firstTime := time.Now()
	stop()
	echoDue := p.handoff.Relayed
	for next := range signals {
		if echoDue && next == first && time.Since(firstTime) < echoTime {
			echoDue = false
			continue
		}
		fmt.Fprintf(p.stderr, "%s: a second signal: ending without waiting for the beans\n", p.name)
		exit(int(cliflags.Failure))
	}
}
