package postgrestest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/tx"
	"github.com/beanrun/beanrun/tx/internal/txtest"
)

// open returns a pool on a new schema with the given tables.
func open(t *testing.T, tables string) *sql.DB {
	url := os.Getenv("BEANRUN_POSTGRES")
	require.NotEmpty(t, url, "BEANRUN_POSTGRES is not set: run the tests through .ci/with-postgres")
	config, err := pgx.ParseConfig(url)
	require.NoError(t, err)
	schema := "test_" + strings.ToLower(rand.Text())
	config.RuntimeParams["search_path"] = schema
	config.RuntimeParams["deadlock_timeout"] = "20ms"
	admin := stdlib.OpenDB(*config)
	_, err = admin.Exec("CREATE SCHEMA " + schema + "; " + tables)
	require.NoError(t, err)
	t.Cleanup(func() {
		_, err := admin.Exec("SET lock_timeout = '10s'; DROP SCHEMA " + schema + " CASCADE")
		require.NoError(t, err, "a transaction is still open")
		require.NoError(t, admin.Close())
	})
	return stdlib.OpenDB(*config)
}

func exec(r txtest.Rig, statement string) txtest.Work {
	return func(ctx context.Context) error {
		_, err := r.DB.ExecContext(ctx, statement)
		return err
	}
}

func TestOnPostgreSQL(t *testing.T) {
	txtest.Run(t, func(t *testing.T) *sql.DB { return open(t, txtest.Schema) })
}

// After a failed statement, PostgreSQL accepts nothing but a rollback.
func TestDroppedStatementError(t *testing.T) {
	r := txtest.NewRig(t, open(t, txtest.Schema))
	dropped := func(ctx context.Context) error {
		require.ErrorContains(t, exec(r, "SELECT 1/0")(ctx), "division by zero")
		return nil
	}
	require.ErrorIs(t, r.In(tx.Required, r.Write("a"), dropped)(t.Context()), pgx.ErrTxCommitRollback)
	require.NoError(t, r.In(tx.Required, r.Dropping(tx.ErrRolledBack, r.In(tx.Nested, r.Write("b"), dropped)), r.Write("c"))(t.Context()))
	r.Committed("c")
}

func TestTimeoutInterruptsStatement(t *testing.T) {
	r := txtest.NewRig(t, open(t, txtest.Schema))
	err := r.Do(tx.Attributes{Timeout: 200 * time.Millisecond}, r.Write("a"), exec(r, "SELECT pg_sleep(60)"))(t.Context())
	require.ErrorIs(t, err, context.DeadlineExceeded)
	require.ErrorIs(t, err, tx.ErrRolledBack)
	r.Committed()
}

func TestLostConnection(t *testing.T) {
	r := txtest.NewRig(t, open(t, txtest.Schema))
	var backend int
	ask := func(ctx context.Context) error {
		return r.DB.QueryRowContext(ctx, "SELECT pg_backend_pid()").Scan(&backend)
	}
	other := open(t, "")
	terminate := func(context.Context) error {
		_, err := other.Exec("SELECT pg_terminate_backend($1, 10000)", backend)
		return err
	}
	require.ErrorContains(t, r.In(tx.Required, r.Write("a"), ask, terminate)(t.Context()), "committing the transaction")
	require.Error(t, r.In(tx.Required, r.Write("b"), ask, terminate, r.Write("c"))(t.Context()))
	require.NoError(t, other.Close())
	r.Committed()
}
