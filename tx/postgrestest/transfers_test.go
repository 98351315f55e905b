package postgrestest

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/tx/internal/txtest"
	"github.com/beanrun/beanrun/tx/postgrestest/bank"
)

const accountCount, opening = 8, 100

type accounts interface {
	Transfer(ctx context.Context, from, to, amount int, midway func() error) error
	Balances(ctx context.Context, count int) ([]int, error)
}

// openBank goes the whole way: a bean file, comments and a generated proxy.
func openBank(t *testing.T) accounts {
	pool := open(t, "CREATE TABLE accounts (id INT PRIMARY KEY, balance INT NOT NULL)")
	txtest.NewRig(t, pool)
	pool.SetMaxOpenConns(6)
	pool.SetMaxIdleConns(6)
	_, err := pool.Exec("INSERT INTO accounts SELECT id, $2 FROM generate_series(0, $1 - 1) AS id", accountCount, opening)
	require.NoError(t, err)

	types := beans.NewTypeRegistry()
	bank.RegisterTypes(types)
	app := appctx.New(types)
	require.NoError(t, app.Factory().RegisterSingleton("pool", pool))
	require.NoError(t, app.Read("bank/bank.xml"))
	require.NoError(t, app.Refresh(t.Context()))
	t.Cleanup(func() { assert.NoError(t, app.Close()) })
	found, err := beans.Get[accounts](app, "accounts")
	require.NoError(t, err)
	return found
}

// outcome names how a transfer ended, or is empty if it should not have ended so.
func outcome(err error) string {
	var refused *pgconn.PgError
	var panicked *aop.PanicError
	switch {
	case err == nil:
		return "committed"
	case errors.Is(err, context.Canceled):
		return "cancelled"
	case errors.As(err, &panicked):
		return "panicked"
	case errors.Is(err, txtest.ErrFailed):
		return "failed"
	case errors.Is(err, bank.ErrOverdrawn):
		return "overdrawn"
	case errors.As(err, &refused) && (refused.Code == "40001" || refused.Code == "40P01"):
		return "in conflict"
	default:
		return ""
	}
}

func TestConcurrentTransfersKeepTheTotal(t *testing.T) {
	const workers, transfers = 12, 100
	bank := openBank(t)
	var mu sync.Mutex
	outcomes, moved := map[string]int{}, make([]int, accountCount)
	var all sync.WaitGroup
	for worker := range uint64(workers) {
		all.Go(func() {
			random := rand.New(rand.NewPCG(1, worker))
			for range transfers {
				from, to, amount, mishap := random.IntN(accountCount), random.IntN(accountCount), random.IntN(opening), random.IntN(10)
				ctx, cancel := context.WithCancel(t.Context())
				err := bank.Transfer(ctx, from, to, amount, func() error {
					switch mishap {
					case 0:
						return txtest.ErrFailed
					case 1:
						panic("midway")
					case 2:
						cancel()
					}
					return nil
				})
				cancel()
				assert.NotEmpty(t, outcome(err), "%v", err)
				mu.Lock()
				if outcomes[outcome(err)]++; err == nil {
					moved[from] -= amount
					moved[to] += amount
				}
				mu.Unlock()
				checkTotal(t, bank)
			}
		})
	}
	all.Wait()

	t.Log(outcomes)
	for _, each := range []string{"committed", "cancelled", "panicked", "failed", "overdrawn"} {
		assert.Positive(t, outcomes[each], each)
	}
	for id, balance := range checkTotal(t, bank) {
		assert.Equal(t, opening+moved[id], balance, "exactly the transfers that returned nil are in account %d", id)
	}
}

func checkTotal(t *testing.T, bank accounts) []int {
	balances, err := bank.Balances(t.Context(), accountCount)
	assert.NoError(t, err)
	total := 0
	for _, balance := range balances {
		assert.GreaterOrEqual(t, balance, 0)
		total += balance
	}
	assert.Equal(t, accountCount*opening, total)
	return balances
}
