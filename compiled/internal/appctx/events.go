// Package appctx has stand-ins for the events of package context, which print under the same names.
// They serve a program that does not link that package, so that no listener can ask for the real ones.
package appctx

// Refreshed is published when everything has been built and started.
type Refreshed struct{}

// Closed is published before anything is stopped.
type Closed struct{}
