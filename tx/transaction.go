package tx

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// grace is how long a commit or a rollback may go on after the caller's context has ended.
const grace = 5 * time.Second

// transaction is a database transaction, on a connection of its own.
type transaction struct {
	options   sql.TxOptions
	patience  time.Duration // for getting a connection
	suspended *transaction  // the one that was begun before it in the same context, if any

	conn *sql.Conn
	tx   *sql.Tx
	ctx  context.Context // that of the call which began it
	// The driver gets a context that outlasts ctx. Otherwise a cancellation could interrupt the
	// commit, and nobody would know its outcome.
	driverCtx context.Context
	interrupt context.CancelFunc
	unwatch   func() bool

	over     atomic.Bool // set by whoever is first to commit or roll back
	returned atomic.Bool // the call that began it
	closed   chan struct{}

	mu         sync.Mutex // held for each statement, so that it falls on one side of a savepoint
	doomed     error      // why it can only roll back; guarded by mu
	joined     int        // how many calls that joined it are under way; guarded by mu
	innermost  *savepoint // guarded by mu
	savepoints int        // guarded by mu
}

func (t *transaction) begin(ctx context.Context, db *sql.DB) error {
	t.ctx, t.closed = ctx, make(chan struct{})
	t.driverCtx, t.interrupt = context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, t.interrupt)
	err := t.open(db)
	if errors.Is(err, driver.ErrBadConn) { // after a restart of the server, every idle connection is bad
		for tries := db.Stats().Idle + 1; tries > 0 && errors.Is(err, driver.ErrBadConn); tries-- {
			err = t.open(db)
		}
	}
	if !stop() && (err == nil || errors.Is(err, context.Canceled) && !errors.Is(err, ErrNoConnection)) {
		if err == nil {
			_ = t.rollBack() // the context's end is the error
		}
		err = ended(ctx)
	}
	if err != nil {
		t.interrupt()
		return err
	}
	t.unwatch = context.AfterFunc(ctx, t.abandon)
	return nil
}

func (t *transaction) open(db *sql.DB) (err error) {
	if t.conn, err = connect(t.ctx, db, t.suspended, t.patience); err != nil {
		return err
	}
	if t.tx, err = t.conn.BeginTx(t.driverCtx, &t.options); err != nil {
		_ = t.conn.Close() // fails only if it is closed
	}
	return err
}

// abandon frees the locks and the connection as soon as the context ends, even if the work goes on.
func (t *transaction) abandon() {
	defer time.AfterFunc(grace, t.interrupt).Stop()
	if t.over.CompareAndSwap(false, true) {
		_ = t.rollBack() // end reports the context's error
	}
	<-t.closed
}

// end commits or rolls back for a call that ended with err, and returns the error for its caller.
func (t *transaction) end(b blame, err error, keep bool) error {
	defer t.unwatch()
	t.returned.Store(true)
	first, doomed := t.seal()
	if !first {
		t.abandon()
		failure := b.errorf("%w: %w", ErrRolledBack, ended(t.ctx))
		if keep {
			return instead(failure, err)
		}
		return fmt.Errorf("%w; the call returned: %w", failure, err)
	}
	switch {
	case keep && doomed == nil:
		if failure := t.commit(); failure != nil {
			return instead(b.errorf("committing the transaction: %w", failure), err)
		}
		return err
	case keep:
		err = instead(b.errorf("%w, because %w", ErrRolledBack, doomed), err)
	}
	if failure := t.rollBack(); failure != nil {
		return fmt.Errorf("%w; the rollback failed too, so its connection was closed: %w", err, failure)
	}
	return err
}

// seal lets no more work in. It returns false if the context has ended, and else what forbids a commit.
func (t *transaction) seal() (first bool, doomed error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.doomed == nil && (t.joined > 0 || t.innermost != nil) {
		t.doomed = fmt.Errorf("a call on another goroutine was still at work in it (%w)", ErrState)
	}
	return t.ctx.Err() == nil && t.over.CompareAndSwap(false, true), t.doomed
}

func (t *transaction) commit() error {
	defer t.close()
	err := t.tx.Commit()
	if err != nil {
		// SQLite leaves the transaction open, where the connection's next user would commit it.
		// Other databases have none by now, and may say so.
		_, _ = t.conn.ExecContext(t.driverCtx, "ROLLBACK")
	}
	return err
}

func (t *transaction) rollBack() error {
	defer t.close()
	err := t.tx.Rollback()
	if err != nil {
		_ = t.conn.Raw(func(any) error { return driver.ErrBadConn }) // keeps it out of the pool
	}
	return err
}

func (t *transaction) close() {
	_ = t.conn.Close() // fails only if it is closed
	t.interrupt()
	close(t.closed)
}

// errOver is for a context that is used after its transaction.
func (t *transaction) errOver() error {
	if t.ctx.Err() != nil && !t.returned.Load() {
		return fmt.Errorf("%w: %w", ErrRolledBack, ended(t.ctx))
	}
	return fmt.Errorf("%w: the context has outlived its transaction (%w); later work needs another context, or REQUIRES_NEW", ErrState, sql.ErrTxDone)
}
