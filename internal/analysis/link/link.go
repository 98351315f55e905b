// Package link connects the names in bean files to Go code, which cannot be loaded by name.
//
// The steps: Gather reads the names from the files. A planner finds them, with go/packages, in the
// user's modules, their dependencies and the standard library. Its plan becomes either Go source,
// which is built with package runner or kept in the user's module, or a catalog of go/types
// descriptions for the checker. Nothing is written into the user's tree on the way, and none of
// the user's code is run.
package link

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// Linker links in the module of one folder.
type Linker struct {
	Dir      string    // empty for the working directory
	Messages io.Writer // told when a link takes a while; may be nil
	Trace    bool      // tell Messages of each go command too
}

// Describe returns what a linked binary would have in its registry, as descriptions without values.
func (l Linker) Describe(ctx context.Context, r *Request) (*catalog.Catalog, Problems, error) {
	return (&Cache{Linker: l}).Describe(ctx, r)
}

func (l Linker) trace(format string, args ...any) {
	if l.Trace && l.Messages != nil {
		fmt.Fprintln(l.Messages, "link: "+redact.Plain(fmt.Sprintf(format, args...)))
	}
}

// warnIfSlow says what is going on, unless the function that it returns is called soon.
func (l Linker) warnIfSlow() (done func()) {
	if l.Messages == nil || l.Trace {
		return func() {}
	}
	said := make(chan struct{})
	timer := time.AfterFunc(2*time.Second, func() {
		defer close(said)
		fmt.Fprintln(l.Messages, "beanrun: linking your types; the first time can take a while")
	})
	return func() {
		if !timer.Stop() {
			<-said
		}
	}
}
