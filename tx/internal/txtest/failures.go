package txtest

import (
	"context"
	"database/sql"
	"runtime"
	"sync"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/tx"
)

// released checks that every connection is back at once, and not only a little later.
func (r Rig) released() {
	r.Helper()
	require.Zero(r, r.DataSource.Stats().InUse)
}

func failedCommit(r Rig) {
	err := r.In(tx.Required, r.Write("a"), r.Write("b"), r.Write("b"))(r.Context())
	require.ErrorContains(r, err, "committing the transaction: ")
	require.ErrorContains(r, err, "duplicate key")
	r.released()
	r.Committed()
}

func panics(r Rig) {
	boom := func(context.Context) error { panic("boom") }
	err := r.Do(tx.Attributes{Rules: []tx.Rule{{Commit: true}}}, r.Write("a"), boom)(r.Context())
	var panicked *aop.PanicError
	require.ErrorAs(r, err, &panicked)
	require.Regexp(r, `^tx: panic: boom, at .*failures.go:\d+$`, err.Error())
	r.released()

	drop := func(work Work) Work {
		return func(ctx context.Context) error { require.ErrorAs(r, work(ctx), &panicked); return nil }
	}
	require.ErrorIs(r, r.In(tx.Required, r.Write("b"), drop(r.In(tx.Required, boom)))(r.Context()), tx.ErrRolledBack)
	require.NoError(r, r.In(tx.Required, r.Write("c"), drop(r.In(tx.Nested, r.Write("d"), boom)))(r.Context()))
	r.Committed("c")
}

func goexit(r Rig) {
	var exited sync.WaitGroup
	exited.Go(func() {
		_ = r.In(tx.Required, r.Write("a"), r.In(tx.Nested, func(context.Context) error { runtime.Goexit(); return nil }))(r.Context())
	})
	exited.Wait()
	r.released()
	r.Committed()
}

func cancelled(r Rig) {
	for _, last := range []Work{Return(nil), Return(ErrFailed), r.Write("b"), r.In(tx.Required), r.In(tx.Nested)} {
		ctx, cancel := context.WithCancel(r.Context())
		err := r.In(tx.Required, r.Write("a"), func(context.Context) error { cancel(); return nil }, last)(ctx)
		require.ErrorIs(r, err, context.Canceled)
		require.ErrorIs(r, err, tx.ErrRolledBack)
		r.released()
		require.ErrorIs(r, r.In(tx.Required, r.Write("c"))(ctx), context.Canceled)
	}
	r.Committed()
}

func timeout(r Rig) {
	ignoreContext := func(ctx context.Context) error {
		require.Eventually(r, func() bool { return r.DataSource.Stats().InUse == 0 }, 10*time.Second, time.Millisecond)
		return r.Write("b")(context.WithoutCancel(ctx))
	}
	err := r.Do(tx.Attributes{Timeout: 100 * time.Millisecond}, r.Write("a"), ignoreContext)(r.Context())
	require.ErrorIs(r, err, context.DeadlineExceeded)
	require.ErrorContains(r, err, "the transaction's timeout of 100ms has passed")
	r.Committed()
}

func poolHeldByCaller(r Rig) {
	r.DataSource.SetMaxOpenConns(1)
	queryRow := func(ctx context.Context) error { return r.DB.QueryRowContext(ctx, selectAll).Err() }
	for _, inner := range []Work{r.In(tx.RequiresNew), r.In(tx.NotSupported, r.Write("b")), r.In(tx.NotSupported, queryRow), r.In(tx.NotSupported, r.In(tx.Required))} {
		err := r.In(tx.Required, r.Write("a"), inner)(r.Context())
		require.ErrorIs(r, err, tx.ErrNoConnection)
		require.ErrorContains(r, err, "the pool's limit is 1, and the transactions that wait for this call hold that many")
		r.released()
	}
	r.Committed()
}

func poolHeldByOthers(r Rig) {
	r.DataSource.SetMaxOpenConns(1)
	held, err := r.DataSource.Conn(r.Context())
	require.NoError(r, err)

	err = r.Do(tx.Attributes{Timeout: 20 * time.Millisecond})(r.Context())
	require.ErrorIs(r, err, tx.ErrNoConnection)
	require.ErrorIs(r, err, context.DeadlineExceeded)

	impatient := r
	impatient.Manager = &tx.Manager{DataSource: r.DataSource, ConnectionTimeout: 20 * time.Millisecond}
	require.EqualError(r, impatient.In(tx.Required)(r.Context()),
		"tx: beginning a transaction: no database connection: the pool is exhausted, with 1 of 1 in use: none came within 20ms")
	require.NoError(r, held.Close())
	r.Committed()
}

func lateContext(r Rig) {
	var late context.Context
	require.NoError(r, r.In(tx.Required, func(ctx context.Context) error { late = ctx; return nil })(r.Context()))
	for _, work := range []Work{r.Write("a"), r.In(tx.Required), r.In(tx.Nested)} {
		err := work(late)
		require.ErrorIs(r, err, tx.ErrState)
		require.ErrorIs(r, err, sql.ErrTxDone)
	}
	require.ErrorIs(r, r.DB.QueryRowContext(late, selectAll).Err(), tx.ErrState)
	require.NoError(r, r.In(tx.RequiresNew, r.Write("b"))(late))
	r.Committed("b")
}

// aside starts a call on another goroutine, which stops between two steps. Resume lets it go on.
func (r Rig) aside(p tx.Propagation, first, second Work) (start, resume Work) {
	paused, resumed, done := make(chan struct{}), make(chan struct{}), make(chan error, 1)
	pause := func(context.Context) error { close(paused); <-resumed; return nil }
	start = func(ctx context.Context) error {
		go func() { done <- r.In(p, first, pause, second)(ctx) }()
		<-paused
		return nil
	}
	return start, func(context.Context) error { close(resumed); return <-done }
}

func unfinishedCall(r Rig) {
	for _, p := range []tx.Propagation{tx.Required, tx.Nested} {
		start, resume := r.aside(p, r.Write("a"), r.Write("b"))
		require.ErrorIs(r, r.In(tx.Required, start)(r.Context()), tx.ErrRolledBack)
		require.ErrorIs(r, resume(r.Context()), tx.ErrState)
	}
	start, resume := r.aside(tx.Nested, r.Write("c"), Return(ErrFailed))
	err := r.In(tx.Required, r.Dropping(tx.ErrState, r.In(tx.Nested, start)), r.Dropping(ErrFailed, resume))(r.Context())
	require.ErrorIs(r, err, tx.ErrRolledBack)
	r.Committed()
}

func sharedSavepoint(r Rig) {
	start, resume := r.aside(tx.Nested, r.Write("a"), Return(ErrFailed))
	err := r.In(tx.Required, start, r.Write("b"), r.Dropping(tx.ErrState, r.In(tx.Nested)), r.Dropping(ErrFailed, resume), r.Write("c"))(r.Context())
	require.ErrorIs(r, err, tx.ErrRolledBack, "b was undone with the savepoint")

	start, resume = r.aside(tx.Nested, r.Write("d"), r.Write("e"))
	require.NoError(r, r.In(tx.Required, start, r.Write("f"), resume)(r.Context()))
	r.Committed("d", "e", "f")
}
