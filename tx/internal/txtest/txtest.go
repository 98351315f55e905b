// Package txtest has the tests of package tx that run on both a fake driver and a real database.
package txtest

import (
	"context"
	"database/sql"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/tx"
)

// Schema is the table that the tests need, empty. A note that is there twice fails the commit.
const Schema = "CREATE TABLE notes (note TEXT UNIQUE DEFERRABLE INITIALLY DEFERRED)"

const (
	insert        = "INSERT INTO notes VALUES ($1)"
	selectAll     = "SELECT note FROM notes ORDER BY note"
	showIsolation = "SHOW transaction_isolation"
)

// ErrFailed is an error of the work.
var ErrFailed = errors.New("failed")

// Work is what a transaction runs.
type Work = func(ctx context.Context) error

// Rig is one test's database.
type Rig struct {
	*testing.T
	*tx.Manager
	DB *tx.DB
}

// NewRig closes the pool after the test, which must not leave a connection in use.
func NewRig(t *testing.T, pool *sql.DB) Rig {
	db := &tx.DB{TargetDataSource: pool}
	t.Cleanup(func() {
		require.Eventually(t, func() bool { return pool.Stats().InUse == 0 }, 10*time.Second, time.Millisecond, "a connection leaked")
		require.NoError(t, errors.Join(db.DestroyBean(context.Background()), pool.Close()))
	})
	return Rig{t, &tx.Manager{DataSource: pool}, db}
}

// Do runs steps, up to the first error, in one transactional call.
func (r Rig) Do(attributes tx.Attributes, steps ...Work) Work {
	return func(ctx context.Context) error {
		return r.Manager.Run(ctx, attributes, func(ctx context.Context) error {
			for _, step := range steps {
				if err := step(ctx); err != nil {
					return err
				}
			}
			return nil
		})
	}
}

// In is Do with a propagation alone.
func (r Rig) In(p tx.Propagation, steps ...Work) Work {
	return r.Do(tx.Attributes{Propagation: p}, steps...)
}

// Write adds a note.
func (r Rig) Write(note string) Work {
	return func(ctx context.Context) error {
		_, err := r.DB.ExecContext(ctx, insert, note)
		return err
	}
}

// Sees checks the notes that a context sees.
func (r Rig) Sees(want ...string) Work {
	return func(ctx context.Context) error {
		rows, err := r.DB.QueryContext(ctx, selectAll)
		if err != nil {
			return err
		}
		var notes []string
		for rows.Next() {
			notes = append(notes, "")
			require.NoError(r, rows.Scan(&notes[len(notes)-1]))
		}
		require.Equal(r, want, notes)
		return rows.Err()
	}
}

// Committed checks what is left. It also writes, which would commit what a connection had kept open.
func (r Rig) Committed(want ...string) {
	r.Helper()
	require.NoError(r, r.In(tx.Required, r.Write("~"))(r.Context()))
	require.NoError(r, r.Sees(append(want, "~")...)(r.Context()))
}

// Dropping runs work, which must fail with the given error, and goes on.
func (r Rig) Dropping(want error, work Work) Work {
	return func(ctx context.Context) error {
		require.ErrorIs(r, work(ctx), want)
		return nil
	}
}

// Return is work that only fails.
func Return(err error) Work { return func(context.Context) error { return err } }

// Run runs the tests. Open returns a pool on a new database with the [Schema].
func Run(t *testing.T, open func(*testing.T) *sql.DB) {
	for _, test := range []struct {
		name string
		run  func(Rig)
	}{
		{"commit", commit}, {"statements", statements}, {"prepared early", preparedEarly},
		{"options", options}, {"doomed", doomed}, {"savepoints", savepoints},
		{"failed commit", failedCommit}, {"panic", panics}, {"goexit", goexit}, {"cancelled", cancelled}, {"timeout", timeout},
		{"pool held by the caller", poolHeldByCaller}, {"pool held by others", poolHeldByOthers},
		{"late context", lateContext}, {"unfinished call", unfinishedCall}, {"shared savepoint", sharedSavepoint},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(NewRig(t, open(t))) })
	}
	propagations(t, open)
}
