package support

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// definitionMap keeps the order of registration; the definitions themselves hang on their entries.
// The slices are only appended to or replaced, so a copy of one may be read without the lock.
type definitionMap struct {
	mu         sync.Mutex // also guards additions to the name table, aliases and inner entries
	defined    []*entry
	registered []*entry // ready-made singletons
	count      int32    // of all registrations so far
}

// RegisterDefinition adds a definition. Registering a name anew keeps its place in the order,
// destroys its singleton and those that depend on it, and resets its children; it fails if
// overriding is forbidden.
func (f *Factory) RegisterDefinition(name string, def *beans.Definition) error {
	if err := definition.CheckDefinition(name, def); err != nil {
		return err
	}
	return f.redefine(name, func(e *entry) error {
		if err := f.mayDefineLocked(e); err != nil {
			return locate.At(def.Pos, name, "", err)
		}
		f.unaliasLocked(e)
		if e.registered.Swap(false) {
			f.definitions.registered = without(f.definitions.registered, e)
		}
		if e.definition.Swap(def) == nil {
			f.definitions.count++
			e.order.Store(f.definitions.count)
			f.definitions.defined = append(f.definitions.defined, e)
		}
		return nil
	})
}

// redefine changes what a name stands for, while no bean can begin to be built, and destroys what was
// made from its former definition. Change runs under definitionMap.mu.
func (f *Factory) redefine(name string, change func(*entry) error) (err error) {
	var steps []teardownStep
	f.builds.Update(func(tx *once.Tx) {
		f.definitions.mu.Lock()
		e := f.names.internLocked(name)
		existed := e.exists()
		err = change(e)
		f.definitions.mu.Unlock()
		if err != nil {
			return
		}
		if f.index.Add(e); existed {
			steps = f.reset(tx, e)
		} else if f.parent != nil && f.parent.ContainsBean(name) {
			f.revision.Add(1) // its children may have been merged with the definition that it now hides
		}
	})
	if err != nil {
		return err
	}
	return errors.Join(f.dispose(context.Background(), steps, trail{})...)
}

func (f *Factory) mayDefineLocked(e *entry) error {
	switch {
	case f.builds.Closed():
		return closedProblem()
	case e.instance.Claimed():
		return fault.New(beans.ErrInCreation, "the definition cannot change while its bean is being built")
	case !f.noOverriding:
		return nil
	case e.alias.Load() != nil:
		return fault.New(beans.ErrBadDefinition, "the name is already an alias of %q, and overriding is forbidden", e.alias.Load().name)
	case e.position().File != "":
		return fault.New(beans.ErrBadDefinition, "it is already defined at %s, and overriding is forbidden", e.position())
	case e.exists():
		return fault.New(beans.ErrBadDefinition, "it is already defined, and overriding is forbidden")
	default:
		return nil
	}
}

// RemoveDefinition removes a definition, and destroys its singleton and those that depend on it.
func (f *Factory) RemoveDefinition(name string) error {
	e := f.names.find(name)
	if e == nil || e.definition.Load() == nil {
		return locate.At(beans.Position{}, "", "", f.noSuchBean(name))
	}
	return f.redefine(name, func(e *entry) error {
		if e.instance.Claimed() {
			return locate.At(e.position(), name, "", fault.New(beans.ErrInCreation, "the definition cannot be removed while its bean is being built"))
		}
		e.definition.Store(nil)
		f.definitions.defined = without(f.definitions.defined, e)
		return nil
	})
}

func without(entries []*entry, e *entry) []*entry {
	return slices.DeleteFunc(slices.Clone(entries), func(other *entry) bool { return other == e })
}

// reset forgets what was made from a definition and from its children.
func (f *Factory) reset(tx *once.Tx, e *entry) []teardownStep {
	if f.revision.Add(1); !f.used.Load() {
		return nil
	}
	children := map[*entry][]*entry{}
	for _, child := range f.definedEntries() {
		if parent := child.definition.Load().Parent; parent != "" && parent != child.name {
			key := f.names.find(parent).canonical()
			children[key] = append(children[key], child)
		}
	}
	t := &teardown{f: f, tx: tx}
	for queue := []*entry{e}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		next.plan.Store(nil)
		f.index.ForgetProduct(next)
		t.add(next)
		queue = append(queue, children[next]...)
		delete(children, next)
	}
	f.revision.Add(1) // the index may meanwhile have been built from the old plans
	return t.steps
}

// Definition returns the definition as it was registered under that name, which is not an alias, or
// nil. A change to it counts until its bean is first created.
func (f *Factory) Definition(name string) *beans.Definition {
	e := f.names.find(name)
	if e == nil {
		return nil
	}
	def := e.definition.Load()
	if def != nil && e.plan.Load() == nil {
		f.revision.Add(1) // the caller may change it
	}
	return def
}

// DefinitionNames lists the names of the definitions, in the order of their first registration.
func (f *Factory) DefinitionNames() []string { return namesOf(f.definedEntries()) }

func (f *Factory) definedEntries() []*entry {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	return f.definitions.defined
}

// beanEntries returns a copy of the defined entries and then the registered ones.
func (f *Factory) beanEntries() []*entry {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	return slices.Concat(f.definitions.defined, f.definitions.registered)
}

func (f *Factory) allEntries() []*entry {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	return f.names.all
}

func (f *Factory) intern(name string) *entry {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	return f.names.internLocked(name)
}

func namesOf(entries []*entry) []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name
	}
	return names
}

// IsNameInUse reports whether a definition, an alias or a registered singleton has the name.
func (f *Factory) IsNameInUse(name string) bool {
	e := f.names.find(name)
	return e.exists() || e != nil && e.alias.Load() != nil
}

// ContainsBean reports whether the name is known here or to a parent.
func (f *Factory) ContainsBean(name string) bool {
	home, ref := f.homeOf(f.refer(name))
	if home == nil || !ref.factory {
		return home != nil
	}
	t, _ := home.instanceType(ref.entry.canonical())
	return typeindex.IsFactory(t)
}

// homeOf finds the factory that has the bean, this one or an ancestor, or nil.
func (f *Factory) homeOf(ref reference) (*Factory, reference) {
	for !ref.entry.canonical().exists() {
		if f = f.parent; f == nil {
			return nil, ref
		}
		ref = ref.in(f)
	}
	return f, ref
}

// RegisterSingleton adds a ready-made bean. It is neither initialised nor destroyed. If a
// definition has the same name, the bean takes the place of what that would have built.
func (f *Factory) RegisterSingleton(name string, bean any) (err error) {
	if name == "" || strings.HasPrefix(name, "&") || identity.IsNil(bean) {
		return locate.Failure(beans.ErrBadDefinition, "cannot register %q: a singleton needs a plain name and a value that is not nil", name)
	}
	e := f.intern(name)
	f.builds.Update(func(tx *once.Tx) {
		if err = f.register(e); err == nil {
			tx.Fill(&e.instance, bean)
			f.index.SetInstance(e, reflect.TypeOf(bean))
		}
	})
	return err
}

func (f *Factory) register(e *entry) error {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	switch {
	case f.builds.Closed():
		return locate.At(beans.Position{}, e.name, "", closedProblem())
	case e.instance.Load() != nil || e.instance.Claimed() || e.alias.Load() != nil:
		return locate.Failure(beans.ErrBadDefinition, "cannot register %q: a singleton or an alias of that name exists", e.name)
	case e.definition.Load() == nil:
		const afterDefinitions = 1 << 30
		f.definitions.count++
		e.order.Store(afterDefinitions + f.definitions.count)
		f.definitions.registered = append(f.definitions.registered, e)
	}
	e.registered.Store(true)
	f.used.Store(true)
	return nil
}

// Singleton returns a finished singleton of this factory, a FactoryBean and not its product. It
// never builds one.
func (f *Factory) Singleton(name string) (any, bool) {
	if e := f.refer(name).entry.canonical(); e != nil {
		if o := e.instance.Load(); o != nil {
			return o.Bean, true
		}
	}
	return nil, false
}

// SingletonNames lists the finished singletons in definition order, then the registered ones.
func (f *Factory) SingletonNames() []string {
	return namesOf(slices.DeleteFunc(f.beanEntries(), func(e *entry) bool { return e.instance.Load() == nil }))
}
