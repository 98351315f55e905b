package support

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// definitionMap keeps the order of registration; the definitions themselves hang on their entries.
// The slices are only appended to or replaced, so a copy of one may be read without the lock.
type definitionMap struct {
	defined    []*entry
	registered []*entry // ready-made singletons
	count      int      // of all registrations so far
}

// RegisterDefinition adds a definition. Registering a name anew keeps its place in the order,
// destroys its singleton and those that depend on it, and resets its children; it fails if
// overriding is forbidden.
func (f *Factory) RegisterDefinition(name string, definition *beans.Definition) error {
	switch {
	case definition == nil:
		return locate.Failure(beans.ErrBadDefinition, "the definition of %q is nil", name)
	case name == "" || strings.HasPrefix(name, "&"):
		return locate.At(definition.Pos, name, "", fault.New(beans.ErrBadDefinition, `a bean's name cannot be empty or start with "&"`))
	}
	f.mu.Lock()
	e := f.names.internLocked(name)
	if err := f.mayDefineLocked(e); err != nil {
		f.mu.Unlock()
		return locate.At(definition.Pos, name, "", err)
	}
	replaces := e.exists()
	f.unaliasLocked(e)
	f.unregisterLocked(e)
	if e.definition.Swap(definition) == nil {
		f.definitions.count++
		e.order = f.definitions.count
		f.definitions.defined = append(f.definitions.defined, e)
	}
	f.index.touchLocked(e)
	if !replaces {
		f.mu.Unlock()
		return nil
	}
	return f.resetAndUnlock(e)
}

func (f *Factory) mayDefineLocked(e *entry) error {
	switch {
	case f.closed.Load():
		return closedProblem()
	case e.instance.build.Load() != nil:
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
	f.mu.Lock()
	if e.instance.build.Load() != nil {
		f.mu.Unlock()
		return locate.At(e.position(), name, "", fault.New(beans.ErrInCreation, "the definition cannot be removed while its bean is being built"))
	}
	e.definition.Store(nil)
	f.definitions.defined = without(f.definitions.defined, e)
	return f.resetAndUnlock(e)
}

func without(entries []*entry, e *entry) []*entry {
	return slices.DeleteFunc(slices.Clone(entries), func(other *entry) bool { return other == e })
}

// resetAndUnlock forgets what was made from a definition and from its children.
func (f *Factory) resetAndUnlock(e *entry) error {
	f.revision.Add(1)
	walk := teardown{f: f}
	if f.singletons.used.Load() {
		children := map[*entry][]*entry{}
		for _, child := range f.definitions.defined {
			if parent := child.definition.Load().Parent; parent != "" && parent != child.name {
				key := f.names.find(parent).canonical()
				children[key] = append(children[key], child)
			}
		}
		for queue := []*entry{e}; len(queue) > 0; queue = queue[1:] {
			next := queue[0]
			next.plan.Store(nil)
			next.productType, next.asked = nil, false
			walk.destroyLocked(next)
			queue = append(queue, children[next]...)
			delete(children, next)
		}
	}
	f.mu.Unlock()
	return errors.Join(f.dispose(context.Background(), walk.steps, trail{})...)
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
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.definitions.defined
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
	return isFactoryType(t)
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
func (f *Factory) RegisterSingleton(name string, bean any) error {
	if name == "" || strings.HasPrefix(name, "&") || convert.IsNil(bean) {
		return locate.Failure(beans.ErrBadDefinition, "cannot register %q: a singleton needs a plain name and a value that is not nil", name)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	e := f.names.internLocked(name)
	switch {
	case f.closed.Load():
		return locate.At(beans.Position{}, name, "", closedProblem())
	case e.instance.finished.Load() != nil || e.instance.build.Load() != nil || e.alias.Load() != nil:
		return locate.Failure(beans.ErrBadDefinition, "cannot register %q: a singleton or an alias of that name exists", name)
	case e.definition.Load() == nil:
		const afterDefinitions = 1 << 30
		f.definitions.count++
		e.order = afterDefinitions + f.definitions.count
		f.definitions.registered = append(f.definitions.registered, e)
	}
	e.registered.Store(true)
	e.instance.finished.Store(new(objectOf(bean)))
	f.singletons.used.Store(true)
	f.index.setInstanceLocked(e, bean)
	return nil
}

func (f *Factory) unregisterLocked(e *entry) {
	if e.registered.Load() {
		e.registered.Store(false)
		f.definitions.registered = without(f.definitions.registered, e)
	}
}

// Singleton returns a finished singleton of this factory, a FactoryBean and not its product. It
// never builds one.
func (f *Factory) Singleton(name string) (any, bool) {
	if e := f.refer(name).entry.canonical(); e != nil {
		if o := e.instance.finished.Load(); o != nil {
			return o.bean, true
		}
	}
	return nil, false
}

// SingletonNames lists the finished singletons in definition order, then the registered ones.
func (f *Factory) SingletonNames() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	all := slices.Concat(f.definitions.defined, f.definitions.registered)
	return namesOf(slices.DeleteFunc(all, func(e *entry) bool { return e.instance.finished.Load() == nil }))
}
