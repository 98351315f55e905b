// Package bookshop is a small JSON service with no main function: bookshop.xml wires it.
//
//	go tool beanrun run bookshop.xml
package bookshop

//go:generate go tool beanrun compile -o cmd/bookshop/wiring_gen.go bookshop.xml
