// Package bookshop is a small JSON service with no main function: bookshop.xml wires it.
//
//	go tool beanrun run bookshop.xml
package bookshop
