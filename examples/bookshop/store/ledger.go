package store

import (
	"context"
	"database/sql"
	"errors"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

// Ledger implements [book.Ledger] with two tables.
type Ledger struct {
	db DB
}

// NewLedger returns a ledger on db.
func NewLedger(db DB) *Ledger { return &Ledger{db: db} }

// Migrate makes the tables if there are none.
func (l *Ledger) Migrate(ctx context.Context) error {
	_, err := l.db.ExecContext(ctx, `
		CREATE TABLE IF NOT EXISTS stock (book INTEGER PRIMARY KEY, copies INTEGER NOT NULL);
		CREATE TABLE IF NOT EXISTS sales (id INTEGER PRIMARY KEY, book INTEGER NOT NULL)`)
	return err
}

// AddCopy implements [book.Ledger].
func (l *Ledger) AddCopy(ctx context.Context, id int64) error {
	_, err := l.db.ExecContext(ctx, "INSERT INTO stock VALUES (?, 1) ON CONFLICT (book) DO UPDATE SET copies = copies + 1", id)
	return err
}

// TakeCopy implements [book.Ledger].
func (l *Ledger) TakeCopy(ctx context.Context, id int64) error {
	err := l.db.QueryRowContext(ctx, "UPDATE stock SET copies = copies - 1 WHERE book = ? AND copies > 0 RETURNING book", id).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return book.ErrSoldOut
	}
	return err
}

// AddSale implements [book.Ledger].
func (l *Ledger) AddSale(ctx context.Context, id int64) error {
	_, err := l.db.ExecContext(ctx, "INSERT INTO sales (book) VALUES (?)", id)
	return err
}

// Sales implements [book.Ledger].
func (l *Ledger) Sales(ctx context.Context) (ids []int64, err error) {
	rows, err := l.db.QueryContext(ctx, "SELECT book FROM sales ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		var id int64
		if err := rows.Scan(&id); err != nil {
			return nil, err
		}
		ids = append(ids, id)
	}
	return ids, rows.Err()
}
