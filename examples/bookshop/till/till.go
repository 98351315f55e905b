// Package till sells books. It knows nothing of transactions: the bean file puts one around each call.
package till

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

// Till implements [book.Till].
type Till struct {
	Store  book.Store
	Ledger book.Ledger
}

// Receive implements [book.Till].
func (t *Till) Receive(ctx context.Context, ids []int64) error {
	for _, id := range ids {
		if _, err := t.Store.Get(ctx, id); err != nil {
			return fmt.Errorf("book %d: %w", id, err)
		}
		if err := t.Ledger.AddCopy(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

// Sell implements [book.Till].
func (t *Till) Sell(ctx context.Context, ids []int64) error {
	for _, id := range ids {
		if err := t.Ledger.AddSale(ctx, id); err != nil {
			return err
		}
		if err := t.Ledger.TakeCopy(ctx, id); err != nil {
			return fmt.Errorf("book %d: %w", id, err)
		}
	}
	return nil
}

// Sold implements [book.Till].
func (t *Till) Sold(ctx context.Context) ([]int64, error) { return t.Ledger.Sales(ctx) }
