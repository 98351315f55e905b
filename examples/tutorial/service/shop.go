package service

import (
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/examples/tutorial/dao"
)

// BookService takes the property "bookDao" through a field.
type BookService struct {
	BookDao *dao.BookDao
}

// Catalogue lists the books in one line.
func (s *BookService) Catalogue() string { return strings.Join(s.BookDao.Titles(), ", ") }

// Shop gets all that it needs through its constructor.
type Shop struct {
	name  string
	books *BookService
}

// NewShop is the constructor. A bean file may give its arguments by name.
func NewShop(name string, books *BookService) *Shop { return &Shop{name: name, books: books} }

// Open is the init method.
func (s *Shop) Open() { fmt.Printf("Shop: %s sells %s\n", s.name, s.books.Catalogue()) }

// Lock is the destroy method.
func (s *Shop) Lock() { fmt.Println("Shop: locked") }
