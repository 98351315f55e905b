package tx_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/tx"
	"github.com/beanrun/beanrun/tx/internal/txtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOnFakeDriver(t *testing.T) {
	txtest.Run(t, func(*testing.T) *sql.DB { return new(txtest.Fake).Open() })
}

type listError []string // cannot be compared

func (listError) Error() string { return "list" }

func TestRules(t *testing.T) {
	general := errors.New("general")
	special := fmt.Errorf("special: %w", general)
	missing := &fs.PathError{Err: syscall.ENOENT}
	commit := func(match func(error) bool) tx.Rule { return tx.Rule{Match: match, Commit: true} }
	rollBack := func(match func(error) bool) tx.Rule { return tx.Rule{Match: match} }
	for name, c := range map[string]struct {
		err          error
		rules        []tx.Rule
		panics, kept bool
	}{
		"another error":          {err: general, rules: []tx.Rule{commit(tx.Is(special))}},
		"wrapped":                {err: special, rules: []tx.Rule{commit(tx.Is(general))}, kept: true},
		"outer commits":          {err: special, rules: []tx.Rule{rollBack(tx.Is(general)), commit(tx.Is(special))}, kept: true},
		"outer rolls back":       {err: special, rules: []tx.Rule{commit(tx.Is(general)), rollBack(tx.Is(special))}},
		"any error":              {err: special, rules: []tx.Rule{commit(nil)}, kept: true},
		"any error comes last":   {err: special, rules: []tx.Rule{commit(nil), rollBack(tx.Is(general))}},
		"method Is":              {err: missing, rules: []tx.Rule{commit(tx.Is(fs.ErrNotExist))}, kept: true},
		"type":                   {err: fmt.Errorf("%w", missing), rules: []tx.Rule{commit(tx.As[*fs.PathError])}, kept: true},
		"interface":              {err: &net.DNSError{}, rules: []tx.Rule{commit(tx.As[net.Error])}, kept: true},
		"uncomparable":           {err: listError{}, rules: []tx.Rule{commit(tx.Is(listError{}))}},
		"joined":                 {err: errors.Join(missing, special), rules: []tx.Rule{commit(tx.Is(general))}, kept: true},
		"joined with a rollback": {err: errors.Join(special, missing, general), rules: []tx.Rule{commit(tx.Is(general)), rollBack(tx.As[*fs.PathError])}},
		"named panic":            {err: special, panics: true, rules: []tx.Rule{commit(tx.Is(general))}, kept: true},
		"any panic":              {err: special, panics: true, rules: []tx.Rule{commit(nil)}},
	} {
		t.Run(name, func(t *testing.T) {
			r := txtest.NewRig(t, new(txtest.Fake).Open())
			require.ErrorContains(t, r.Do(tx.Attributes{Rules: c.rules}, r.Write("a"), func(context.Context) error {
				if c.panics {
					panic(c.err)
				}
				return c.err
			})(t.Context()), c.err.Error())
			r.Committed(map[bool][]string{true: {"a"}}[c.kept]...)
		})
	}
}

// failing returns a rig on which the statements that start so fail, that many times.
func failing(t *testing.T, prefix string, times int, err error) txtest.Rig {
	return txtest.NewRig(t, (&txtest.Fake{Before: func(_ context.Context, statement string) error {
		if times == 0 || !strings.HasPrefix(statement, prefix) {
			return nil
		}
		times--
		return err
	}}).Open())
}

func TestDriverFailures(t *testing.T) {
	broken, fail := errors.New("broken"), txtest.Return(txtest.ErrFailed)
	t.Run("begin", func(t *testing.T) {
		r := failing(t, "BEGIN", 1, broken)
		require.EqualError(t, r.In(tx.Required, r.Write("a"))(t.Context()), "tx: beginning a transaction: broken")
		r.Committed()
	})
	t.Run("stale connection", func(t *testing.T) {
		r := failing(t, "BEGIN", 1, driver.ErrBadConn)
		require.NoError(t, r.In(tx.Required, r.Write("a"))(t.Context()))
		r.Committed("a")
	})
	t.Run("commit", func(t *testing.T) {
		r := failing(t, "COMMIT", 1, broken)
		require.ErrorIs(t, r.In(tx.Required, r.Write("a"))(t.Context()), broken)
		r.Committed()
	})
	t.Run("rollback", func(t *testing.T) {
		r := failing(t, "ROLLBACK", 1, broken)
		err := r.In(tx.Required, r.Write("a"), fail)(t.Context())
		require.ErrorIs(t, err, txtest.ErrFailed)
		require.ErrorIs(t, err, broken)
		r.Committed()
	})
	t.Run("rollback to a savepoint", func(t *testing.T) {
		r := failing(t, "ROLLBACK TO", 1, broken)
		require.ErrorIs(t, r.In(tx.Required, r.Dropping(txtest.ErrFailed, r.In(tx.Nested, r.Write("a"), fail)))(t.Context()), tx.ErrRolledBack)
		r.Committed()
	})
	t.Run("release", func(t *testing.T) {
		r := failing(t, "RELEASE", 1, broken)
		require.NoError(t, r.In(tx.Required, r.Dropping(broken, r.In(tx.Nested, r.Write("a"))), r.Write("b"))(t.Context()))
		r.Committed("b")
	})
}

func TestCancellationDuringCommit(t *testing.T) {
	for takes, want := range map[time.Duration]error{time.Second: nil, time.Hour: context.Canceled} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			r := txtest.NewRig(t, (&txtest.Fake{Before: func(ctx context.Context, statement string) error {
				if statement == "COMMIT" {
					cancel()
					select {
					case <-time.After(takes):
					case <-ctx.Done():
						return ctx.Err()
					}
				}
				return nil
			}}).Open())
			require.ErrorIs(t, r.In(tx.Required, r.Write("a"))(ctx), want)
		})
	}
}

func TestManagerSettings(t *testing.T) {
	r := txtest.NewRig(t, new(txtest.Fake).Open())
	r.SetNestedTransactionAllowed(false)
	require.ErrorIs(t, r.In(tx.Nested, r.In(tx.Nested))(t.Context()), tx.ErrState)

	r.ValidateExistingTransaction = true
	require.ErrorIs(t, r.In(tx.Required, r.Do(tx.Attributes{Isolation: sql.LevelSerializable}))(t.Context()), tx.ErrState)
	require.ErrorIs(t, r.Do(tx.Attributes{ReadOnly: true}, r.In(tx.Required))(t.Context()), tx.ErrState)

	r.DefaultTimeout = 3600
	require.NoError(t, r.In(tx.Required, func(ctx context.Context) error {
		deadline, _ := ctx.Deadline()
		require.WithinDuration(t, time.Now().Add(time.Hour), deadline, time.Minute)
		return nil
	})(t.Context()))

	r.SetGlobalRollbackOnParticipationFailure(false)
	require.NoError(t, r.In(tx.Required, r.Dropping(txtest.ErrFailed, r.In(tx.Required, r.Write("a"), txtest.Return(txtest.ErrFailed))))(t.Context()))
	r.Committed("a")

	require.ErrorContains(t, new(tx.Manager).Run(t.Context(), tx.Attributes{}, nil), "dataSource")
}

func TestDatabasesAreIndependent(t *testing.T) {
	one, other := txtest.NewRig(t, new(txtest.Fake).Open()), txtest.NewRig(t, new(txtest.Fake).Open())
	err := one.In(tx.Required, other.In(tx.Required, one.Write("a"), other.Write("b")), txtest.Return(txtest.ErrFailed))(t.Context())
	require.ErrorIs(t, err, txtest.ErrFailed)
	one.Committed()
	other.Committed("b")
}
