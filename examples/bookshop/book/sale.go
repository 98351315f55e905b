package book

import (
	"context"
	"errors"
)

// ErrSoldOut is the error for a book of which no copy is left.
var ErrSoldOut = errors.New("sold out")

// Till sells books. Each call takes effect whole, or not at all.
type Till interface {
	// Receive adds one copy of each book to the stock. It fails with ErrNotFound.
	Receive(ctx context.Context, ids []int64) error
	// Sell sells one copy of each book. It fails with ErrSoldOut.
	Sell(ctx context.Context, ids []int64) error
	// Sold lists the book of each copy that was sold.
	Sold(ctx context.Context) ([]int64, error)
}

// Ledger keeps the stock and the sales.
type Ledger interface {
	AddCopy(ctx context.Context, id int64) error
	// TakeCopy fails with ErrSoldOut.
	TakeCopy(ctx context.Context, id int64) error
	AddSale(ctx context.Context, id int64) error
	Sales(ctx context.Context) ([]int64, error)
}
