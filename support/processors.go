package support

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// hook is a post-processor, seen through one of its interfaces.
type hook[T any] struct {
	name      string
	processor T
}

// processors is the bean post-processors, sorted by hook. It is replaced, never changed.
type processors struct {
	all                 []hook[any]
	beforeInstantiation []hook[beans.BeforeInstantiationProcessor]
	mergedDefinition    []hook[beans.MergedDefinitionProcessor]
	earlyReference      []hook[beans.EarlyReferenceProcessor]
	afterInstantiation  []hook[beans.AfterInstantiationProcessor]
	properties          []hook[beans.PropertiesProcessor]
	beforeInit          []hook[beans.BeforeInitProcessor]
	afterInit           []hook[beans.AfterInitProcessor]
	destruction         []hook[beans.DestructionProcessor]
}

func isProcessorType(t reflect.Type) bool {
	return slices.ContainsFunc([]reflect.Type{
		reflect.TypeFor[beans.BeforeInstantiationProcessor](), reflect.TypeFor[beans.MergedDefinitionProcessor](),
		reflect.TypeFor[beans.EarlyReferenceProcessor](), reflect.TypeFor[beans.AfterInstantiationProcessor](),
		reflect.TypeFor[beans.PropertiesProcessor](), reflect.TypeFor[beans.BeforeInitProcessor](),
		reflect.TypeFor[beans.AfterInitProcessor](), reflect.TypeFor[beans.DestructionProcessor](),
	}, t.Implements)
}

func newProcessors(all []hook[any]) *processors {
	return &processors{
		all:                 all,
		beforeInstantiation: having[beans.BeforeInstantiationProcessor](all),
		mergedDefinition:    having[beans.MergedDefinitionProcessor](all),
		earlyReference:      having[beans.EarlyReferenceProcessor](all),
		afterInstantiation:  having[beans.AfterInstantiationProcessor](all),
		properties:          having[beans.PropertiesProcessor](all),
		beforeInit:          having[beans.BeforeInitProcessor](all),
		afterInit:           having[beans.AfterInitProcessor](all),
		destruction:         having[beans.DestructionProcessor](all),
	}
}

func having[T any](all []hook[any]) []hook[T] {
	var hooks []hook[T]
	for _, h := range all {
		if processor, ok := h.processor.(T); ok {
			hooks = append(hooks, hook[T]{h.name, processor})
		}
	}
	return hooks
}

// AddPostProcessor adds a bean post-processor, to run after those that are there. One that is there
// already moves to the end.
func (f *Factory) AddPostProcessor(processor any) error {
	if identity.IsNil(processor) || !isProcessorType(reflect.TypeOf(processor)) {
		return locate.Failure(beans.ErrWrongType, "a %T has none of the hooks of a bean post-processor", processor)
	}
	f.addProcessors(hook[any]{fmt.Sprintf("%T", processor), processor})
	return nil
}

func (f *Factory) addProcessors(added ...hook[any]) {
	f.mu.Lock()
	defer f.mu.Unlock()
	all := slices.Clone(f.processors.Load().all)
	for _, h := range added {
		all = append(slices.DeleteFunc(all, func(old hook[any]) bool {
			return old.name == h.name && identity.Same(old.processor, h.processor)
		}), h)
	}
	f.processors.Store(newProcessors(all))
}

// processorsFor returns none for a synthetic bean.
func (f *Factory) processorsFor(p *plan) *processors {
	if p != nil && p.definition().Synthetic {
		return new(processors)
	}
	return f.processors.Load()
}
