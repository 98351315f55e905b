// Package store has the two implementations of [book.Store] that the bean file chooses between.
package store

import (
	"context"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/examples/bookshop/book"
)

// Memory keeps books until the process ends.
type Memory struct {
	mu    sync.Mutex
	books []book.Book // a book's ID is its index plus one; guarded by mu
}

// Add implements [book.Store].
func (m *Memory) Add(_ context.Context, b book.Book) (book.Book, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	b.ID = int64(len(m.books)) + 1
	m.books = append(m.books, b)
	return b, nil
}

// Get implements [book.Store].
func (m *Memory) Get(_ context.Context, id int64) (book.Book, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if id < 1 || id > int64(len(m.books)) {
		return book.Book{}, book.ErrNotFound
	}
	return m.books[id-1], nil
}

// List implements [book.Store].
func (m *Memory) List(context.Context) ([]book.Book, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.books), nil
}
