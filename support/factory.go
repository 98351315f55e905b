package support

import (
	"context"
	"io/fs"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Factory builds beans from definitions and owns its singletons until it is closed.
type Factory struct {
	settings
	types   *beans.TypeRegistry
	runtime *dynamic.Runtime

	// life ends when closing begins. It is the context of lookups that bring none.
	life    context.Context
	endLife context.CancelFunc

	// These parts have a lock each. docs/concurrency.md says what they guard, and in which order they
	// are taken.
	builds      once.Group
	graph       deps.Graph[*entry]
	index       *typeindex.Index[*entry]
	definitions definitionMap
	disposer    disposer

	names nameTable
	// revision counts the changes that may outdate a merged definition.
	revision atomic.Uint64
	used     atomic.Bool   // some bean has been asked for or registered
	done     chan struct{} // closed when closing has destroyed all that there was

	makers    memo.Map[makerKey, *maker]
	callbacks memo.Map[callbackKey, *callbacks]
	templates memo.Map[string, *expr.Template]
	classes   chosenClasses
	runArgs   sync.Map // *entry to []any, the values of <go:run> before conversion
	secrets   atomic.Pointer[knownSecrets]
	results   wording.Results
	warned    sync.Map // the keys of the warnings that were given
	lanes     atomic.Int64
	// The runtime keeps a pool, and what is in it, for two collections. So this one is no part of the
	// factory, and its requests point to nothing.
	requests *sync.Pool

	// mu guards what users add to the factory.
	mu         sync.Mutex
	processors atomic.Pointer[processors] // read without the lock
	scopes     map[string]beans.Scope
	resolvers  []func(beans.Text) (beans.Text, error)
}

var _ beans.ConfigurableFactory = (*Factory)(nil)

// NewFactory returns an empty factory whose definitions may name the given types and the built-in
// classes. Types may be nil, for a factory that only holds definitions.
func NewFactory(types *beans.TypeRegistry, options ...Option) *Factory {
	if types == nil {
		types = beans.NewTypeRegistry()
	}
	f := &Factory{types: types, requests: new(sync.Pool), settings: settings{parallel: 1, stopTimeout: guard.DefaultTimeout}}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&f.settings)
		}
	}
	f.runtime = dynamic.New(builtin.StackIn(types, f.environment))
	f.life, f.endLife = context.WithCancel(context.Background())
	f.names.init()
	f.processors.Store(new(processors))
	f.index = typeindex.New[*entry](indexSource{f}, &f.revision)
	f.done = make(chan struct{})
	if f.host.Connect != nil {
		f.host.Connect(guest{f})
	}
	return f
}

// Types returns the registry in which classes are looked up.
func (f *Factory) Types() *beans.TypeRegistry { return f.types }

// Environment returns the profiles and properties.
func (f *Factory) Environment() beans.Environment { return f.environment }

// Classpath returns the roots in which the built-in classes look "classpath:" locations up.
func (f *Factory) Classpath() []fs.FS {
	if f.classpath == nil {
		return nil
	}
	return slices.Clone(f.classpath())
}

// AddPlaceholderResolver adds a step to ResolvePlaceholders.
func (f *Factory) AddPlaceholderResolver(resolve func(beans.Text) (beans.Text, error)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.resolvers = append(f.resolvers, resolve)
}

// ResolvePlaceholders replaces the ${...} in text from outside the definitions, such as struct tags.
// Without any resolver it uses the environment.
func (f *Factory) ResolvePlaceholders(text beans.Text) (beans.Text, error) {
	f.mu.Lock()
	resolvers := f.resolvers
	f.mu.Unlock()
	if len(resolvers) == 0 {
		return placeholder.From(f.environment).Resolve(text)
	}
	for _, resolve := range resolvers {
		var err error
		if text, err = resolve(text); err != nil {
			return text, err
		}
	}
	return text, nil
}

// infrastructure returns the part of the container that an autowired target of this type asks for.
func (f *Factory) infrastructure(t reflect.Type) (any, bool) {
	switch autowire.PartFor(typedesc.Of(t)) {
	case autowire.Factory:
		return f, true
	case autowire.Types:
		return f.types, true
	case autowire.Environment:
		return f.environment, true
	case autowire.Context:
		return f.host.Context, f.host.Context != nil
	default:
		return nil, false
	}
}
