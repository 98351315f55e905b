package txtest

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/tx"
)

func commit(r Rig) {
	outside := func(context.Context) error { return r.Sees()(r.Context()) }
	require.NoError(r, r.In(tx.Required, r.Write("a"), r.Write("b"), r.Sees("a", "b"), outside)(r.Context()))
	require.Same(r, ErrFailed, r.In(tx.Required, r.Write("c"), Return(ErrFailed))(r.Context()))
	keep := tx.Attributes{Rules: []tx.Rule{{Match: tx.Is(ErrFailed), Commit: true}}}
	require.Same(r, ErrFailed, r.Do(keep, r.Do(keep, r.Write("d"), Return(ErrFailed)))(r.Context()))
	r.Committed("a", "b", "d")
}

func statements(r Rig) {
	use := func(note string) Work {
		return func(ctx context.Context) error {
			statement, err := r.DB.PrepareContext(ctx, insert)
			require.NoError(r, err)
			_, err = statement.ExecContext(ctx, note)
			require.NoError(r, err)
			var first string
			require.NoError(r, r.DB.QueryRowContext(ctx, selectAll).Scan(&first))
			require.Equal(r, note, first)
			return statement.Close()
		}
	}
	leaveRowsOpen := func(ctx context.Context) error {
		_, err := r.DB.QueryContext(ctx, selectAll)
		return err
	}
	require.NoError(r, use("c")(r.Context()))
	err := r.In(tx.Required, use("a"), r.In(tx.NotSupported, use("b")), leaveRowsOpen, Return(ErrFailed))(r.Context())
	require.ErrorIs(r, err, ErrFailed)
	r.Committed("b", "c")
}

// preparedEarly uses statements as a store does that prepares them when it is made.
func preparedEarly(r Rig) {
	r.DataSource.SetMaxOpenConns(1)
	write, err := r.DB.PrepareContext(r.Context(), insert)
	require.NoError(r, err)
	read, err := r.DB.PrepareContext(r.Context(), selectAll)
	require.NoError(r, err)
	use := func(note string) Work {
		return func(ctx context.Context) error {
			_, err := write.ExecContext(ctx, note)
			var first string
			if err = errors.Join(err, read.QueryRowContext(ctx).Scan(&first)); err == nil && first > note {
				err = fmt.Errorf("the note %s is not seen", note)
			}
			return err
		}
	}
	require.NoError(r, use("d")(r.Context()))
	require.NoError(r, r.In(tx.Required, use("c"), r.Dropping(ErrFailed, r.In(tx.Nested, use("b"), Return(ErrFailed))))(r.Context()))
	errs := make(chan error)
	for range 8 {
		go func() { errs <- r.In(tx.Required, use("a"), Return(ErrFailed))(r.Context()) }()
	}
	for range 8 {
		require.ErrorIs(r, <-errs, ErrFailed)
	}

	rows, err := read.QueryContext(r.Context())
	require.NoError(r, err)
	columns, err := rows.ColumnTypes()
	require.NoError(r, err)
	require.Len(r, columns, 1)
	require.True(r, rows.Next())
	require.True(r, rows.Next())
	require.False(r, rows.Next())
	require.NoError(r, rows.Err())
	require.Zero(r, r.DataSource.Stats().InUse, "the last row frees the connection")

	require.NoError(r, write.Close())
	require.ErrorContains(r, use("e")(r.Context()), "closed")
	r.Committed("c", "d")
}

func options(r Rig) {
	var level string
	require.NoError(r, r.Do(tx.Attributes{Isolation: sql.LevelSerializable}, func(ctx context.Context) error {
		return r.DB.QueryRowContext(ctx, showIsolation).Scan(&level)
	})(r.Context()))
	require.Equal(r, "serializable", level)
	require.ErrorContains(r, r.Do(tx.Attributes{ReadOnly: true}, r.Write("a"))(r.Context()), "read-only")
	r.Committed()
}

func doomed(r Rig) {
	inner := r.Dropping(ErrFailed, r.In(tx.Required, r.Write("b"), Return(ErrFailed)))
	err := r.In(tx.Required, r.Write("a"), inner, r.Write("c"), r.Dropping(tx.ErrState, r.In(tx.Nested)))(r.Context())
	require.ErrorIs(r, err, tx.ErrRolledBack)
	require.EqualError(r, err, "tx: the transaction was rolled back, because a call failed in it: failed")

	err = r.Do(tx.Attributes{Rules: []tx.Rule{{Commit: true}}}, inner, Return(sql.ErrNoRows))(r.Context())
	require.ErrorIs(r, err, tx.ErrRolledBack)
	require.NotErrorIs(r, err, sql.ErrNoRows, "that error would say that the work was committed")
	require.ErrorContains(r, err, sql.ErrNoRows.Error())
	r.Committed()
}

func savepoints(r Rig) {
	failing := r.In(tx.Required, r.Write("x"), Return(ErrFailed))
	require.NoError(r, r.In(tx.Required,
		r.Write("a"),
		r.In(tx.Nested, r.Write("b"), r.Dropping(ErrFailed, r.In(tx.Nested, failing)), r.Write("c")),
		r.Dropping(ErrFailed, r.In(tx.Nested, r.In(tx.Nested, r.Write("y")), Return(ErrFailed))),
		r.Dropping(tx.ErrRolledBack, r.In(tx.Nested, r.Dropping(ErrFailed, failing))),
		r.Write("d"),
	)(r.Context()))
	r.Committed("a", "b", "c", "d")
}

// propagations has a call write a note. It is alone and fails, or is inside a transaction that fails,
// or fails inside one that goes on.
func propagations(t *testing.T, open func(*testing.T) *sql.DB) {
	for name, c := range map[string]struct {
		p                        tx.Propagation
		alone, outerFails, fails error
		kept                     []string
	}{
		"REQUIRED":      {tx.Required, ErrFailed, ErrFailed, tx.ErrRolledBack, nil},
		"SUPPORTS":      {tx.Supports, ErrFailed, ErrFailed, tx.ErrRolledBack, []string{"alone"}},
		"MANDATORY":     {tx.Mandatory, tx.ErrState, ErrFailed, tx.ErrRolledBack, nil},
		"REQUIRES_NEW":  {tx.RequiresNew, ErrFailed, ErrFailed, nil, []string{"inner", "outer"}},
		"NOT_SUPPORTED": {tx.NotSupported, ErrFailed, ErrFailed, nil, []string{"alone", "failed", "inner", "outer"}},
		"NEVER":         {tx.Never, ErrFailed, tx.ErrState, nil, []string{"alone", "outer"}},
		"NESTED":        {tx.Nested, ErrFailed, ErrFailed, nil, []string{"outer"}},
	} {
		t.Run(name, func(t *testing.T) {
			r, fail := NewRig(t, open(t)), Return(ErrFailed)
			require.ErrorIs(t, r.In(c.p, r.Write("alone"), fail)(t.Context()), c.alone)
			require.ErrorIs(t, r.In(tx.Required, r.In(c.p, r.Write("inner")), fail)(t.Context()), c.outerFails)
			inner := r.Dropping(c.outerFails, r.In(c.p, r.Write("failed"), fail))
			require.ErrorIs(t, r.In(tx.Required, inner, r.Write("outer"))(t.Context()), c.fails)
			r.Committed(c.kept...)
		})
	}
}
