package lifecycle_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/rpc"
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/engine/lifecycle"
)

// The tests of package appctx cover ordering, timeouts and concurrent closing.

var errOwn = errors.New("5 orders were not saved")

// host has no beans but the services.
type host struct{ warnings []error }

func (*host) Neighbours(string, bool) []string        { return nil }
func (*host) Direct(string, bool) []string            { return nil }
func (*host) Place(_, _ string, err error) error      { return err }
func (*host) RolledBack(cause, aftermath error) error { return errors.Join(cause, aftermath) }
func (h *host) Warn(err error)                        { h.warnings = append(h.warnings, err) }
func (*host) Phase(string)                            {}
func (*host) Observe(string, string, error)           {}
func (*host) Building() bool                          { return false }
func (*host) Closing(context.Context) error           { return nil }
func (*host) Destroy(context.Context) error           { return nil }

func boot(ctx context.Context, services ...lifecycle.Service) (*lifecycle.App, *host, error) {
	h := new(host)
	app := lifecycle.New(h, time.Minute)
	return app, h, app.Boot(ctx, func(ctx context.Context) error { return app.Start(ctx, services) })
}

func stopAtOnce(context.Context) (lifecycle.Pending, error) { return nil, nil }

func TestAnErrorOfARunMethodThatWasStopped(t *testing.T) {
	const clean, warning, failure = "clean", "warning", "failure"
	tests := []struct {
		err                       error
		byContext, byStop, byBoth string
	}{
		{nil, clean, clean, clean},
		{fmt.Errorf("polling: %w", context.Canceled), clean, clean, clean},
		{http.ErrServerClosed, failure, clean, clean},
		{&net.OpError{Op: "accept", Err: net.ErrClosed}, failure, clean, clean},
		{errors.Join(os.ErrClosed, io.ErrClosedPipe, rpc.ErrShutdown), failure, clean, clean},
		{errOwn, failure, warning, failure},
		{context.DeadlineExceeded, failure, warning, failure},
		{fmt.Errorf("ending: %w", errors.Join(context.Canceled, errOwn)), failure, warning, failure},
	}
	for _, test := range tests {
		outcome := func(takesContext bool, stop func(context.Context) (lifecycle.Pending, error)) string {
			run := func(ctx context.Context) error { <-ctx.Done(); return test.err }
			app, h, err := boot(t.Context(), lifecycle.Service{Run: run, RunTakesContext: takesContext, Stop: stop})
			require.NoError(t, err)
			if err := app.Shutdown(t.Context()); err != nil {
				assert.ErrorIs(t, err, test.err)
				return failure
			} else if len(h.warnings) > 0 {
				return warning
			}
			return clean
		}
		assert.Equal(t, []string{test.byContext, test.byStop, test.byBoth},
			[]string{outcome(true, nil), outcome(false, stopAtOnce), outcome(true, stopAtOnce)}, "%v", test.err)
	}
}

func TestAPanicWhileStoppingIsAlwaysAFailure(t *testing.T) {
	app, _, err := boot(t.Context(), lifecycle.Service{Stop: stopAtOnce, Run: func(ctx context.Context) error { <-ctx.Done(); panic(ctx.Err()) }})
	require.NoError(t, err)
	assert.ErrorContains(t, app.Shutdown(t.Context()), "panic")
}

func TestAFailureWhileAnotherServiceStopsIsReturned(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stopping := make(chan struct{})
		app, _, err := boot(t.Context(),
			lifecycle.Service{Bean: "worker", RunTakesContext: true, Run: func(context.Context) error { <-stopping; return errOwn }},
			lifecycle.Service{Bean: "queue", Phase: 1, Stop: func(context.Context) (lifecycle.Pending, error) {
				close(stopping)
				return lifecycle.Await(time.After(time.Second)), nil
			}})
		require.NoError(t, err)
		assert.ErrorIs(t, app.Shutdown(t.Context()), errOwn)
	})
}

func TestWhatIsPendingMayWaitForTheRunMethod(t *testing.T) {
	result := make(chan error)
	app, _, err := boot(t.Context(), lifecycle.Service{
		RunTakesContext: true,
		Run:             func(ctx context.Context) error { <-ctx.Done(); result <- errOwn; return nil },
		Stop:            func(context.Context) (lifecycle.Pending, error) { return lifecycle.Await(result), nil },
	})
	require.NoError(t, err)
	assert.ErrorIs(t, app.Shutdown(t.Context()), errOwn)
}

func TestAnInspectionEndsAlikeWheneverARunMethodFails(t *testing.T) {
	for range 200 {
		app, h, err := boot(lifecycle.ForInspection(t.Context()), lifecycle.Service{Stop: stopAtOnce, Run: func(context.Context) error { return errOwn }})
		require.NoError(t, errors.Join(err, app.Shutdown(t.Context())))
		require.Equal(t, []error{errOwn}, h.warnings)
	}
}

func TestTheEndOfTheBootReachesAStartMethodThatKeepsItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, _, err := boot(ctx, lifecycle.Service{StartKeepsContext: true, Start: func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }})
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	})
}

func TestItStaysLight(t *testing.T) {
	const module = "github.com/beanrun/beanrun/"
	listed, err := exec.Command("go", "list", "-deps", ".", module+"internal/base/signals").Output()
	require.NoError(t, err)
	for name := range strings.FieldsSeq(string(listed)) {
		assert.NotRegexp(t, `^(net|log|regexp|encoding|crypto)(/|$)`, name)
		if strings.Contains(name, ".") {
			assert.Regexp(t, `/beanrun/internal/(base/\w+|problem/fault|engine/(guard|lifecycle))$`, name)
		}
	}
}
