// Package tutorial registers the types that the sample and the lessons in testdata name, for their
// tests. The beanrun command needs no such code. See docs/tutorial.md.
package tutorial

//go:generate go run ../../cmd/beanrun gen -o beans_gen.go ../../testdata/applicationContext.xml ../../testdata/lessons/*.xml
