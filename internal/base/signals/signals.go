// Package signals turns a process's signals into an orderly stop. Compiled programs link it, so it
// imports only light standard packages.
package signals

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// moment is how long after a signal its copies can arrive. Ctrl-C goes to the whole process group, and
// so does timeout(1)'s signal, while a parent such as "go tool" passes its own on.
const moment = 250 * time.Millisecond

// stopping lists the signals that ask for a stop: SIGINT, SIGTERM and, unless the process ignores it
// as under nohup, SIGHUP.
func stopping() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// Watch returns a context that the first of the stopping signals ends. For a second one it calls
// insist, which should end the process. Until release, writing to a standard output or error whose
// reader has gone is an error like any other, and does not kill the process.
func Watch(insist func()) (ctx context.Context, release func()) {
	received := make(chan os.Signal, 4)
	signal.Notify(received, stopping()...)
	pipes := make(chan os.Signal, 1) // never read; unlike an ignored signal, this is not inherited by children
	signal.Notify(pipes, syscall.SIGPIPE)
	ctx, cancel := context.WithCancel(context.Background())
	go obey(received, cancel, insist)
	unwatch := func() {
		signal.Stop(pipes)
		signal.Stop(received)
		close(received)
	}
	return ctx, func() {
		if ctx.Err() == nil {
			unwatch()
		} else {
			time.AfterFunc(moment, unwatch) // a copy must not kill a process that is about to exit
		}
	}
}

// obey never takes a hang-up for a second signal: a terminal that closes has not lost its patience.
func obey(received <-chan os.Signal, stop, insist func()) {
	first := <-received
	firstTime := time.Now()
	stop()
	for next := range received {
		if isCopy := next == first && time.Since(firstTime) < moment; !isCopy && next != syscall.SIGHUP {
			insist()
		}
	}
}
