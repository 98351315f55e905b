package runner

import (
	"bytes"
	"context"
	"errors"
	"os"

	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/cli/serve"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/view/beanlist"
	"github.com/beanrun/beanrun/internal/view/report"
	"github.com/beanrun/beanrun/internal/view/trace"
)

func (p process) carryOut(ctx context.Context, call *invocation) error {
	switch call.command {
	case "run":
		return p.run(ctx, call)
	case "dump":
		return p.dump(lifecycle.ForInspection(ctx), call)
	default:
		return p.report(lifecycle.ForInspection(ctx), call)
	}
}

func (p process) run(ctx context.Context, call *invocation) error {
	app, err := p.boot(ctx, call)
	return serve.Serve(ctx, app, err)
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
	progress := new(trace.Progress)
	options = append(options, appctx.WithProfiles(call.Profiles...), appctx.WithProperties(call.Properties),
		appctx.WithClasspath(p.classpath(call)...), appctx.WithParallel(max(call.Parallel, 1)), appctx.WithStopTimeout(call.StopTimeout),
		appctx.WithObserver(progress), p.messages())
	if call.Trace {
		options = append(options, appctx.WithObserver(trace.New(p.Stderr)))
	}
	app := appctx.New(p.types, options...)
	if err := app.Read(call.files...); err != nil {
		return app, err
	}
	return app, p.Start(ctx, app, call.StartTimeout, progress)
}
