package appctx

import (
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/support"
)

// fileRegistry is the factory as the reader sees it. It looks for placeholders while a definition is
// still in the processor's cache, which spares the refresh a pass over all of them.
type fileRegistry struct {
	*support.Factory
	sawPlaceholder atomic.Bool
}

func (r *fileRegistry) RegisterDefinition(name string, definition *beans.Definition) error {
	if definition != nil && !r.sawPlaceholder.Load() {
		placeholder.Rewriter(r.look).Definition(definition)
	}
	return r.Factory.RegisterDefinition(name, definition)
}

func (r *fileRegistry) look(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
	if placeholder.Has(text.Value) {
		r.sawPlaceholder.Store(true)
	}
	return text, false
}
