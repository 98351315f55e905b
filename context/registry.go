package appctx

import (
	"context"
	"reflect"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/support"
)

// fileRegistry is the factory as the reader sees it. It looks for placeholders while a definition is
// still in the processor's cache, which spares the refresh a pass over all of them.
type fileRegistry struct {
	*support.Factory
	app            *Context // the bean of <go:context>
	sawPlaceholder atomic.Bool
	profiles       profile.Usage
}

// ProfileUsage implements profile.Recorder.
func (r *fileRegistry) ProfileUsage() *profile.Usage { return &r.profiles }

func (r *fileRegistry) RegisterDefinition(name string, def *beans.Definition) error {
	if def != nil && def.Type == definition.ContextType() {
		def.Type, def.Supplier = reflect.TypeOf(r.app), func(context.Context) (any, error) { return r.app, nil }
	}
	if def != nil && !r.sawPlaceholder.Load() {
		placeholder.Rewriter(r.look).Definition(def)
	}
	return r.Factory.RegisterDefinition(name, def)
}

func (r *fileRegistry) look(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
	if placeholder.Has(text.Value) {
		r.sawPlaceholder.Store(true)
	}
	return text, false
}
