package tx

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"sync"
)

// DB runs each statement in the transaction that its context has for the database, or else on the
// pool. It is Spring's TransactionAwareDataSourceProxy, and has the methods that sqlc's DBTX asks for.
type DB struct {
	TargetDataSource *sql.DB

	mu    sync.Mutex
	relay *sql.DB // opened for the first statement that is prepared outside a transaction; guarded by mu
}

// AfterPropertiesSet checks the field.
func (db *DB) AfterPropertiesSet(context.Context) error {
	if db.TargetDataSource == nil {
		return errors.New(`the property "targetDataSource" is required`)
	}
	return nil
}

// DestroyBean closes the statements that were prepared outside a transaction. It leaves the pool open.
func (db *DB) DestroyBean(context.Context) error {
	db.mu.Lock()
	defer db.mu.Unlock()
	if db.relay == nil {
		return nil
	}
	return db.relay.Close()
}

// ExecContext is [sql.DB.ExecContext].
func (db *DB) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	on, done, err := db.session(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	return on.ExecContext(ctx, query, args...)
}

// QueryContext is [sql.DB.QueryContext]. The end of a transaction closes its rows.
func (db *DB) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	on, done, err := db.session(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	return on.QueryContext(ctx, query, args...)
}

// QueryRowContext is [sql.DB.QueryRowContext].
func (db *DB) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	on, done, err := db.session(ctx)
	if err != nil {
		return db.TargetDataSource.QueryRowContext(failed{ctx, err}, query)
	}
	defer done()
	return on.QueryRowContext(ctx, query, args...)
}

// PrepareContext is [sql.DB.PrepareContext]. If ctx has a transaction, the statement belongs to that
// and ends with it. Otherwise it joins the transaction of each context that it is run with.
func (db *DB) PrepareContext(ctx context.Context, query string) (*sql.Stmt, error) {
	on, done, err := db.session(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	switch on := on.(type) {
	case *sql.Tx:
		return on.PrepareContext(ctx, query)
	case *sql.Conn: // it has shown that the pool has one to give
		_ = on.Close() // fails only if it is closed
	}
	return db.openRelay().PrepareContext(ctx, query)
}

func (db *DB) openRelay() *sql.DB {
	db.mu.Lock()
	defer db.mu.Unlock()
	if db.relay == nil {
		db.relay = sql.OpenDB(&relay{db: db, statements: map[string]*relayed{}})
		db.relay.SetMaxIdleConns(math.MaxInt) // closing one would close its statements
	}
	return db.relay
}

// session is a *sql.DB, *sql.Conn or *sql.Tx.
type session interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// session returns what one statement is to run on.
func (db *DB) session(ctx context.Context) (_ session, done func(), _ error) {
	switch s := scopeOf(ctx, db.TargetDataSource); {
	case s.transaction != nil:
		t := s.transaction
		t.mu.Lock()
		if t.over.Load() {
			t.mu.Unlock()
			return nil, nil, fmt.Errorf("tx: %w", t.errOver())
		}
		s.touchLocked()
		return t.tx, t.mu.Unlock, nil
	case s.newest != nil: // it keeps its connection meanwhile, so a wait without limit could be a deadlock
		conn, err := connect(ctx, db.TargetDataSource, s.newest, s.newest.patience)
		if err != nil {
			return nil, nil, fmt.Errorf("tx: %w", err)
		}
		return conn, func() { go conn.Close() }, nil //nolint:errcheck // Close waits for the rows, and fails only if it is closed
	default:
		return db.TargetDataSource, func() {}, nil
	}
}

// failed is a context that has ended with an error. It is the only way to put one into a sql.Row.
type failed struct {
	context.Context
	err error
}

func (f failed) Err() error { return f.err }

func (failed) Done() <-chan struct{} {
	done := make(chan struct{})
	close(done)
	return done
}
