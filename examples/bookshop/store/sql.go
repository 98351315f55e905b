package store

import (
	"context"
	"database/sql"
	"errors"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

// DB runs statements. A *sql.DB is one, and so is the bean that joins the transaction of their context.
type DB interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// SQL keeps books in a table.
type SQL struct {
	db DB
}

// NewSQL returns a store on db, which it does not close.
func NewSQL(db DB) *SQL { return &SQL{db: db} }

// Migrate makes the table if there is none.
func (s *SQL) Migrate(ctx context.Context) error {
	_, err := s.db.ExecContext(ctx,
		"CREATE TABLE IF NOT EXISTS books (id INTEGER PRIMARY KEY, title TEXT NOT NULL, author TEXT NOT NULL)")
	return err
}

// Add implements [book.Store].
func (s *SQL) Add(ctx context.Context, b book.Book) (book.Book, error) {
	err := s.db.QueryRowContext(ctx, "INSERT INTO books (title, author) VALUES (?, ?) RETURNING id", b.Title, b.Author).Scan(&b.ID)
	return b, err
}

// Get implements [book.Store].
func (s *SQL) Get(ctx context.Context, id int64) (book.Book, error) {
	var b book.Book
	err := s.db.QueryRowContext(ctx, "SELECT id, title, author FROM books WHERE id = ?", id).Scan(&b.ID, &b.Title, &b.Author)
	if errors.Is(err, sql.ErrNoRows) {
		err = book.ErrNotFound
	}
	return b, err
}

// List implements [book.Store].
func (s *SQL) List(ctx context.Context) (books []book.Book, err error) {
	rows, err := s.db.QueryContext(ctx, "SELECT id, title, author FROM books ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		var b book.Book
		if err := rows.Scan(&b.ID, &b.Title, &b.Author); err != nil {
			return nil, err
		}
		books = append(books, b)
	}
	return books, rows.Err()
}
