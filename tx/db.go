package tx

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// DB runs each statement in the transaction that its context has for the database, or else on the
// pool. It is Spring's TransactionAwareDataSourceProxy, and has the methods that sqlc's DBTX asks for.
type DB struct {
	TargetDataSource *sql.DB
}

// AfterPropertiesSet checks the field.
func (db *DB) AfterPropertiesSet(context.Context) error {
	if db.TargetDataSource == nil {
		return errors.New(`the property "targetDataSource" is required`)
	}
	return nil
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

// PrepareContext is [sql.DB.PrepareContext]. The statement belongs to the transaction of ctx, or to
// none, whatever context it is run with later.
func (db *DB) PrepareContext(ctx context.Context, query string) (*sql.Stmt, error) {
	on, done, err := db.session(ctx)
	if err != nil {
		return nil, err
	}
	if conn, borrowed := on.(*sql.Conn); borrowed { // the statement would be of no use after done
		_ = conn.Close() // fails only if it is closed
		on = db.TargetDataSource
	}
	defer done()
	return on.PrepareContext(ctx, query)
}

// session is a *sql.DB, *sql.Conn or *sql.Tx.
type session interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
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
