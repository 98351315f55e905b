// Package wired is the workload, compiled. The file in the tree has just enough beans for the
// benchmark to build. To measure, it builds itself again with the whole workload in that file's place.
package wired

//go:generate go tool beanrun compile -o wiring_gen.go few.xml
