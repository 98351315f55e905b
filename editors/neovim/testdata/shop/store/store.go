// Package store is what the bean file beside it wires.
package store

// Shelf hands out books.
type Shelf struct {
	// PageSize is the most books in one answer.
	PageSize int
}
