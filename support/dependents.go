package support

import (
	"slices"

	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// recordUse records a reference of the plan at the top of the chain.
func (r *request) recordUse(p *plan, ref reference) {
	if !r.top().recorded {
		r.f.recordReference(p.entry, ref)
	}
}

func (f *Factory) recordReference(user *entry, ref reference) {
	if ref.entry == nil {
		ref.entry = f.intern(ref.name) // a parent's bean
	}
	f.graph.Add(user, ref.entry.canonical())
}

// recordDependsOn records the edge before the bean is built, and fails if that bean depends on p's.
func (r *request) recordDependsOn(p *plan, ref reference) (err error) {
	user, used := p.entry, ref.entry.canonical()
	if !used.exists() {
		return nil // it is the parent's, or nobody's
	}
	r.f.builds.Update(func(tx *once.Tx) {
		// A singleton that is still to be built cannot have a finished dependent, and one that another
		// goroutine has meanwhile taken on has passed this check. Spring does not check an inner bean.
		builder := tx.Builder(&user.instance)
		harmless := p.holder != nil || p.isSingleton() &&
			(used.instance.Load() != nil || user.instance.Load() != nil || builder != nil && builder != r.builder)
		if !harmless {
			// Spring overlooks a loop through an alias. That matters only where it would never end.
			if path := r.f.graph.Path(used, user); path != nil && (used == ref.entry || r.onlyDependsOnSince(used)) {
				err = wording.DependsOnLoop(append([]string{user.name}, namesOf(path)...))
				return
			}
		}
		r.f.graph.Add(user, used)
	})
	return err
}

// onlyDependsOnSince reports whether nothing but depends-on has led from e to the top of the chain.
func (r *request) onlyDependsOnSince(e *entry) bool {
	for _, l := range slices.Backward(r.chain) {
		if !l.inDependsOn || l.entry == e {
			return l.inDependsOn
		}
	}
	return false
}

// createdDependents lists the top-level beans that were given e's. Spring overlooks inner beans here.
func (f *Factory) createdDependents(e *entry) []string {
	return namesOf(slices.DeleteFunc(f.graph.Neighbours(e, true), func(d *entry) bool { return d.isInner() || d.plan.Load() == nil }))
}

// Dependencies lists the beans that a bean, or an inner bean of it, was given or depends on, in the
// order in which it got them. It knows only what has been built and not destroyed.
func (f *Factory) Dependencies(name string) []string { return f.neighbours(name, false) }

// Dependents is the reverse of Dependencies.
func (f *Factory) Dependents(name string) []string { return f.neighbours(name, true) }

func (f *Factory) neighbours(name string, dependents bool) []string {
	var names []string
	seen := map[*entry]bool{}
	var visit func(*entry)
	visit = func(e *entry) {
		for _, neighbour := range f.graph.Neighbours(e, dependents) {
			if seen[neighbour] {
				continue
			}
			if seen[neighbour] = true; neighbour.isInner() {
				visit(neighbour)
			} else {
				names = append(names, neighbour.name)
			}
		}
	}
	if e := f.refer(name).entry.canonical(); e != nil {
		visit(e)
	}
	return names
}
