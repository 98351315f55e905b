package dao

import "fmt"

// Database stands in for a real one.
type Database struct {
	Name   string
	titles []string
}

// Open is the init method.
func (d *Database) Open() { fmt.Printf("Database: opened %q\n", d.Name) }

// Close makes it an io.Closer, which is closed without being named as a destroy method.
func (d *Database) Close() error {
	fmt.Printf("Database: closed %q\n", d.Name)
	return nil
}

// Stock fills a database. Nothing holds a reference to it, so those who rely on its work must say
// so with depends-on.
type Stock struct {
	Database *Database
	Titles   []string
}

// Load is the init method.
func (s *Stock) Load() {
	s.Database.titles = append(s.Database.titles, s.Titles...)
	fmt.Printf("Stock: loaded %d books\n", len(s.Titles))
}

// BookDao reads the books of a database.
type BookDao struct {
	Database *Database
}

// Titles lists the books.
func (d *BookDao) Titles() []string { return d.Database.titles }
