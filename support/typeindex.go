package support

import (
	"maps"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// typeIndex finds beans by type without looking at every bean. It is brought up to date when it is
// asked, and is guarded by Factory.mu but for choices.
type typeIndex struct {
	revision uint64   // of the definitions that it was built from
	edition  uint32   // counts the times that it was built anew, which voids every listing
	stale    []*entry // whose type may have changed
	buckets  *buckets
	broken   []*entry // whose class or parent is unknown
	waiting  []*entry // made by a factory bean whose own type is unknown
	unasked  []*entry // FactoryBeans whose product's type is unknown
	answers  map[reflect.Type]*answer
	answered map[trait][]reflect.Type // the keys of answers, by traitNeededFor them
	choices  atomic.Pointer[choices]
	// unmakeable spares one update working out the same suggestion for each bean of an unknown class.
	unmakeable map[makerKey]error
}

// listing is what the index knows of an entry. It is guarded by Factory.mu.
type listing struct {
	actual      reflect.Type // of the finished instance
	productType reflect.Type
	listed      listedTypes
	edition     uint32 // of the index in which listed holds
	asked       bool   // productType is final, even if it is nil
	stale       bool
	leaving     bool // a teardown is at it
}

type listedTypes struct{ instance, product reflect.Type }

// offers reports whether the bean is one of a type, and whether that is the FactoryBean itself.
func (l listedTypes) offers(t reflect.Type) (ok, factory bool) {
	if fits(l.product, t) {
		return true, false
	}
	ok = fits(l.instance, t)
	return ok, ok && isFactoryType(l.instance)
}

func fits(have, want reflect.Type) bool {
	return have != nil && match.Fits(typedesc.Of(have), typedesc.Of(want))
}

// answer is the beans of one type.
type answer struct {
	*autowire.Set
	factories []*entry // those that are autowire candidates through their product
}

// choices maps a type to the bean that a lookup by that type gets. It is replaced, never changed.
type choices struct {
	revision uint64
	byType   map[uintptr]*reference
}

// typeKey is the address of the runtime's description of a type, which hashes faster than the interface.
func typeKey(t reflect.Type) uintptr { return reflect.ValueOf(t).Pointer() }

// chosen takes no lock. It returns nil if the choice has to be made.
func (x *typeIndex) chosen(t reflect.Type, revision uint64) *reference {
	if c := x.choices.Load(); c != nil && c.revision == revision && t != nil {
		return c.byType[typeKey(t)]
	}
	return nil
}

func (f *Factory) rememberChoice(t reflect.Type, from *answer, ref *reference) {
	f.mu.Lock()
	defer f.mu.Unlock()
	x := &f.index
	if x.answers[t] != from || len(x.stale)+len(x.unasked) > 0 {
		return
	}
	next := &choices{revision: x.revision, byType: map[uintptr]*reference{}}
	if old := x.choices.Load(); old != nil && old.revision == x.revision {
		maps.Copy(next.byType, old.byType)
	}
	next.byType[typeKey(t)] = ref
	x.choices.Store(next)
}

// touchLocked marks an entry's type as in doubt.
func (x *typeIndex) touchLocked(e *entry) {
	if !e.stale && x.buckets != nil {
		e.stale = true
		x.stale = append(x.stale, e)
		x.choices.Store(nil)
	}
}

// setInstanceLocked notes the type of a finished singleton or, for nil, that there is none.
func (x *typeIndex) setInstanceLocked(e *entry, bean any) {
	t := reflect.TypeOf(bean)
	if t == e.actual {
		return
	}
	if e.actual = t; t != e.listed.instance || e.edition != x.edition {
		x.touchLocked(e)
	}
}

// setProductType notes what a FactoryBean says that it makes. Nil counts only if it is final.
func (f *Factory) setProductType(e *entry, t reflect.Type, final bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if e.asked = final; t != nil && t != e.productType {
		e.productType = t
		f.index.touchLocked(e)
		f.index.retryLocked(&f.index.waiting)
	}
}

func (x *typeIndex) retryLocked(entries *[]*entry) {
	for _, e := range *entries {
		x.touchLocked(e)
	}
	*entries = nil
}

func (f *Factory) updateIndexLocked() {
	x := &f.index
	if revision := f.revision.Load(); x.buckets == nil || x.revision != revision {
		x.revision, x.buckets = revision, newBuckets()
		x.answers, x.answered = map[reflect.Type]*answer{}, map[trait][]reflect.Type{}
		x.broken, x.waiting, x.unasked = nil, nil, nil
		x.stale = slices.Concat(x.stale, f.definitions.defined, f.definitions.registered)
		x.edition++
	}
	if len(x.stale) == 0 {
		return
	}
	x.retryLocked(&x.broken) // what they lack may have been added
	x.retryLocked(&x.waiting)
	x.unmakeable = map[makerKey]error{}
	for _, e := range x.stale {
		f.relistLocked(e)
	}
	x.stale, x.unmakeable = nil, nil
}

func (f *Factory) relistLocked(e *entry) {
	x := &f.index
	if e.edition != x.edition {
		e.edition, e.listed = x.edition, listedTypes{}
	} else if !e.stale {
		return
	}
	e.stale = false // first, so that factory beans that make each other end the recursion
	old := e.listed
	t, err := f.predictLocked(e)
	now := listedTypes{instance: t}
	switch {
	case err != nil:
		x.broken = append(x.broken, e)
	case t != nil && x.buckets.of(t).isFactory:
		if now.product = e.productType; now.product == nil && !e.asked {
			x.unasked = append(x.unasked, e)
		}
	}
	e.listed = now
	x.buckets.move(e, old.instance, now.instance)
	x.buckets.move(e, old.product, now.product)
	if len(x.answers) > 0 && now != old {
		x.dropAnswersLocked(old, now)
	}
}

// dropAnswersLocked forgets the answers that a bean's change of type outdates.
func (x *typeIndex) dropAnswersLocked(old, now listedTypes) {
	dropIfOutdated := func(wanted reflect.Type) bool {
		was, wasFactory := old.offers(wanted)
		is, isFactory := now.offers(wanted)
		if is == was && isFactory == wasFactory {
			return false
		}
		delete(x.answers, wanted)
		return true
	}
	for _, t := range [...]reflect.Type{old.instance, old.product, now.instance, now.product} {
		if t != nil {
			for _, each := range x.buckets.of(t).traits() {
				x.answered[each] = slices.DeleteFunc(x.answered[each], dropIfOutdated)
			}
		}
	}
}

// find implements host.Guest.Find. Wanted runs under the lock.
func (f *Factory) find(wanted func(reflect.Type) bool) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.updateIndexLocked()
	var names []string
	for _, e := range entriesOf(f.index.buckets.all, wanted) {
		if t := e.listed.instance; t != nil && wanted(t) {
			names = append(names, e.spelt(isFactoryType(t)))
		}
	}
	return names
}

func (e *entry) spelt(factory bool) string {
	if factory {
		return "&" + e.name
	}
	return e.name
}

// candidates returns this factory's beans of a type. It first learns what the FactoryBeans make, and
// fails if some definition's class is unknown, since that bean might be one of them.
func (r *request) candidates(t reflect.Type) (*answer, error) {
	found, err := r.indexed(t)
	if err != nil {
		return nil, err
	}
	if learnt, err := r.learnClasses(); !learnt || err != nil {
		return found, err
	}
	return r.indexed(t)
}

func (r *request) indexed(t reflect.Type) (*answer, error) {
	f := r.f
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	f.mu.Lock()
	unasked := f.unaskedLocked()
	if len(unasked) > 0 {
		f.mu.Unlock()
		for _, e := range unasked {
			r.learnProductType(e)
		}
		if err := r.mayGoOn(); err != nil {
			return nil, err
		}
		f.mu.Lock()
		f.unaskedLocked()
	}
	defer f.mu.Unlock()
	if len(f.index.broken) > 0 {
		if _, err := f.predictLocked(f.index.broken[0]); err != nil {
			return nil, err
		}
	}
	return f.answerLocked(t), nil
}

// unaskedLocked updates the index, and returns a copy of the FactoryBeans that are still to be asked.
func (f *Factory) unaskedLocked() []*entry {
	f.updateIndexLocked()
	x := &f.index
	x.unasked = slices.DeleteFunc(x.unasked, func(e *entry) bool {
		return e.asked || e.productType != nil || !isFactoryType(e.listed.instance)
	})
	return slices.Clone(x.unasked)
}

func (f *Factory) answerLocked(t reflect.Type) *answer {
	if known := f.index.answers[t]; known != nil {
		return known
	}
	found := new(answer)
	var all []autowire.Candidate
	for _, e := range f.index.buckets.fitting(t) {
		ok, factory := e.listed.offers(t)
		if !ok || e.alias.Load() != nil {
			continue
		}
		def, _ := f.mergedOf(e) // a broken one is in no bucket
		all = append(all, autowire.Candidate{Name: e.spelt(factory), Definition: def})
		if e.listed.product != nil && !factory && (def == nil || !def.NotAutowireCandidate) {
			found.factories = append(found.factories, e)
		}
	}
	found.Set = autowire.NewSet(typedesc.Of(t), all)
	needed := traitNeededFor(t)
	f.index.answers[t], f.index.answered[needed] = found, append(f.index.answered[needed], t)
	return found
}
