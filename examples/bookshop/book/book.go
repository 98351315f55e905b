// Package book says what the shop sells, and what it asks of a store.
package book

import (
	"context"
	"errors"
)

// ErrNotFound is the error for an ID that no book has.
var ErrNotFound = errors.New("no such book")

// Book is one entry of the catalogue.
type Book struct {
	ID     int64  `json:"id"`
	Title  string `json:"title"`
	Author string `json:"author"`
}

// Store keeps books. It is safe for concurrent use.
type Store interface {
	// Add gives the book the next ID and returns it.
	Add(ctx context.Context, b Book) (Book, error)
	// Get fails with ErrNotFound.
	Get(ctx context.Context, id int64) (Book, error)
	// List returns all books, by ID.
	List(ctx context.Context) ([]Book, error)
}
