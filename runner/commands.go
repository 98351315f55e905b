package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/cli/cliflags"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/view/beanlist"
	"github.com/beanrun/beanrun/internal/view/report"
	"github.com/beanrun/beanrun/internal/view/trace"
)

func (p process) carryOut(ctx context.Context, call *invocation) error {
	switch call.command {
	case "run":
		return p.run(ctx, call)
	case "dump":
		return p.dump(ctx, call)
	default:
		return p.report(ctx, call)
	}
}

func (p process) run(ctx context.Context, call *invocation) error {
	app, err := p.boot(ctx, call)
	if err != nil {
		if ctx.Err() != nil {
			return withoutCancellation(err)
		}
		return err
	}
	if app.Running() {
		err = app.Wait(ctx)
	}
	return errors.Join(err, app.Close())
}

func (p process) dump(ctx context.Context, call *invocation) error {
	results := p.handoff.Results()
	app, err := p.boot(ctx, call)
	if err != nil {
		return err
	}
	write := beanlist.Table
	if call.json {
		write = beanlist.JSON
	}
	// Printing waits for the closing, or a reader that has gone would end the process before it.
	var text bytes.Buffer
	err = errors.Join(write(&text, app.Factory()), app.Close())
	_, writeErr := text.WriteTo(results)
	return errors.Join(err, writeErr)
}

func (p process) report(ctx context.Context, call *invocation) error {
	recorder := report.NewRecorder()
	app, bootErr := p.boot(ctx, call, appctx.WithObserver(recorder))
	var page bytes.Buffer
	err := report.Write(&page, report.Boot{Factory: app.Factory(), Recorder: recorder, Files: call.files, Err: p.handoff.Notes.Explain(bootErr)})
	if err == nil {
		err = os.WriteFile(call.page, page.Bytes(), 0o666)
	}
	if bootErr == nil {
		bootErr = app.Close()
	}
	return errors.Join(bootErr, err)
}

// boot returns the application even with an error, after which there is nothing to close.
func (p process) boot(ctx context.Context, call *invocation, options ...appctx.Option) (*appctx.Context, error) {
	options = append(options, appctx.WithProfiles(call.Profiles...), appctx.WithProperties(call.Properties),
		appctx.WithClasspath(call.Roots()...), appctx.WithParallel(call.parallel), appctx.WithWarnings(cliflags.Warner(p.stderr)))
	if call.Trace {
		options = append(options, appctx.WithObserver(trace.New(p.stderr)))
	}
	app := appctx.New(p.types, options...)
	if err := app.Read(call.files...); err != nil {
		return app, err
	}
	// Beans may keep the context of the refresh. Once they are up, a signal must not reach them
	// through it, all at once, but through their stop methods, in order.
	starting, abort := context.WithCancel(context.WithoutCancel(ctx))
	returned := make(chan struct{})
	defer close(returned)
	defer context.AfterFunc(ctx, func() {
		abort()
		p.giveUpStarting(app, returned)
	})()
	return app, app.Refresh(starting)
}

// giveUpStarting ends the process if a bean that ignores its context keeps an aborted refresh from
// returning. Closing waits for that bean as long as for a stop callback, and then destroys the others.
func (p process) giveUpStarting(app *appctx.Context, returned <-chan struct{}) {
	const patience = time.Second
	returns := func() bool {
		select {
		case <-returned:
			return true
		case <-time.After(patience):
			return false
		}
	}
	if returns() {
		return
	}
	fmt.Fprintf(p.stderr, "%s: waiting for a bean that is still starting; a second signal ends at once\n", p.name)
	err := app.Close()
	if !returns() {
		os.Exit(cliflags.Finish(p.stderr, p.name, errors.Join(err, errors.New("start-up did not end when it was told to"))))
	}
	cliflags.Finish(p.stderr, p.name, err)
}

// withoutCancellation drops what a signal during start-up has caused, and keeps any other failure,
// such as that of a destroy method in the rollback.
func withoutCancellation(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var rest []error
		for _, part := range joined.Unwrap() {
			rest = append(rest, withoutCancellation(part))
		}
		return errors.Join(rest...)
	}
	if (errors.Is(err, beans.ErrCanceled) || errors.Is(err, context.Canceled)) && !wording.HasAftermath(err) {
		return nil
	}
	return err
}
