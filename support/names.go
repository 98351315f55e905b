package support

import (
	"strings"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
)

// entry is everything that a factory knows under one name. An entry is never removed, so a pointer
// to it can stand for the name. An inner bean has an entry that is in no table.
type entry struct {
	name     string
	alias    atomic.Pointer[entry] // what the name is an alias of
	instance cell                  // the singleton
	product  cell                  // the shared product, if the singleton is a FactoryBean

	definition atomic.Pointer[beans.Definition]
	registered atomic.Bool // the singleton came ready-made
	merged     atomic.Pointer[mergedDefinition]
	// plan is set when the bean is first asked for, and fixes its definition from then on.
	plan atomic.Pointer[plan]
	recursion

	// All guarded by Factory.mu.
	order     int // among the definitions, or among the registered singletons
	aliasedBy []*entry
	node
	listing
	rare *rareParts
}

// rareParts is what few entries need.
type rareParts struct {
	inner     map[*beans.Definition]*entry
	contained []*entry // the inner beans that have been built, in order
	disposals []*disposal
	uses      map[edge]bool // an index of node.dependencies, if there are many
	runArgs   []any         // the values of <go:run>, not yet converted
	// holder is the bean that this inner bean belongs to.
	holder *entry
	// spare is used when the singleton is built.
	spare *spare
}

func (e *entry) rareLocked() *rareParts {
	if e.rare == nil {
		e.rare = new(rareParts)
	}
	return e.rare
}

func (e *entry) isInnerLocked() bool { return e.rare != nil && e.rare.holder != nil }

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
