package support

import (
	"strings"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
)

// entry is everything that a factory knows under one name. An entry is never removed, so a pointer
// to it can stand for the name. An inner bean has an entry that is in no table.
type entry struct {
	name     string
	alias    atomic.Pointer[entry] // what the name is an alias of
	instance once.Cell             // the singleton
	product  once.Cell             // the shared product, if the singleton is a FactoryBean

	definition atomic.Pointer[beans.Definition]
	registered atomic.Bool // the singleton came ready-made
	merged     atomic.Pointer[mergedDefinition]
	// plan is set when the bean is first asked for, and fixes its definition from then on.
	plan atomic.Pointer[plan]
	recursion

	order  atomic.Int32 // among the definitions, or among the registered singletons
	holder *entry       // of an inner bean

	aliasedBy []*entry                     // guarded by definitionMap.mu
	inner     map[*beans.Definition]*entry // guarded by definitionMap.mu
	disposals *disposal                    // guarded by disposer.mu
	deps.Node[*entry]
	typeindex.Listing
}

func (e *entry) Name() string { return e.name }

func (e *entry) Order() int { return int(e.order.Load()) }

func (e *entry) Singleton() *once.Cell { return &e.instance }

func (e *entry) isInner() bool { return e.holder != nil }

// exists reports whether the name stands for a bean of this factory. E may be nil.
func (e *entry) exists() bool { return e != nil && (e.definition.Load() != nil || e.registered.Load()) }

// canonical follows aliases. E may be nil.
func (e *entry) canonical() *entry {
	for e != nil {
		target := e.alias.Load()
		if target == nil {
			break
		}
		e = target
	}
	return e
}

// position is where the entry's bean is defined. E may be nil.
func (e *entry) position() beans.Position {
	if e != nil {
		if def := e.definition.Load(); def != nil {
			return def.Pos
		}
	}
	return beans.Position{}
}

// reference is a name as a lookup or a definition gives it, taken apart.
type reference struct {
	name    string // without "&"
	entry   *entry // of that name, perhaps an alias; nil if there is none
	factory bool   // the name had "&"
}

func (f *Factory) refer(name string) reference {
	bare := name
	if strings.HasPrefix(name, "&") {
		bare = strings.TrimLeft(name, "&")
	}
	return reference{name: bare, entry: f.names.find(bare), factory: len(bare) < len(name)}
}

// canonicalName returns the name with aliases followed, and without "&".
func (ref reference) canonicalName() string {
	if ref.entry == nil {
		return ref.name
	}
	return ref.entry.canonical().name
}

// in returns the same reference for a parent factory.
func (ref reference) in(parent *Factory) reference {
	name := ref.canonicalName()
	return reference{name: name, entry: parent.names.find(name), factory: ref.factory}
}
