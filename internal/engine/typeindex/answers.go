package typeindex

import (
	"maps"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Answer is the beans of one type. A FactoryBean that counts by itself is named with "&".
type Answer[B any] struct {
	*autowire.Set
	Factories []B // those that are autowire candidates through their product
}

// offers reports whether a bean is one of a type, and whether that is the FactoryBean itself.
func (ts Types) offers(t reflect.Type) (ok, factory bool) {
	if fits(ts.Product, t) {
		return true, false
	}
	ok = fits(ts.Instance, t)
	return ok, ok && IsFactory(ts.Instance)
}

func fits(have, want reflect.Type) bool {
	return have != nil && match.Fits(typedesc.Of(have), typedesc.Of(want))
}

func spell(name string, factory bool) string {
	if factory {
		return "&" + name
	}
	return name
}

// Find names the beans whose own type is wanted; products do not count. Wanted runs under the lock.
func (x *Index[B]) Find(wanted func(reflect.Type) bool) []string {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.updateLocked()
	var names []string
	for _, b := range beansOf(x.buckets.all, wanted) {
		if t := b.listing().listed.Instance; t != nil && wanted(t) {
			names = append(names, spell(b.Name(), IsFactory(t)))
		}
	}
	return names
}

// Unasked returns the FactoryBeans whose products Lookup would miss.
func (x *Index[B]) Unasked() []B {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.updateLocked()
	x.dropAskedLocked()
	return slices.Clone(x.unasked)
}

func (x *Index[B]) dropAskedLocked() {
	x.unasked = slices.DeleteFunc(x.unasked, func(b B) bool {
		l := b.listing()
		return l.asked || l.known.Product != nil || !IsFactory(l.listed.Instance)
	})
}

// Lookup returns the beans of a type. It fails if a definition is broken, since that bean might be one.
func (x *Index[B]) Lookup(t reflect.Type) (*Answer[B], error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.updateLocked()
	x.dropAskedLocked()
	if len(x.broken) > 0 && x.broken[0].listing().known.Instance == nil {
		if err := x.source.Predictor(x.listerLocked())(x.broken[0]).Err; err != nil {
			return nil, err
		}
	}
	if x.answers[t] == nil {
		needed := traitNeededFor(t)
		x.answers[t], x.answered[needed] = x.answerLocked(t), append(x.answered[needed], t)
	}
	return x.answers[t], nil
}

func (x *Index[B]) answerLocked(t reflect.Type) *Answer[B] {
	answer := new(Answer[B])
	var all []autowire.Candidate
	for _, b := range x.buckets.fitting(t) {
		listed := b.listing().listed
		ok, factory := listed.offers(t)
		def, hidden := x.source.Definition(b)
		if !ok || hidden {
			continue
		}
		all = append(all, autowire.Candidate{Name: spell(b.Name(), factory), Definition: def})
		if listed.Product != nil && !factory && (def == nil || !def.NotAutowireCandidate) {
			answer.Factories = append(answer.Factories, b)
		}
	}
	answer.Set = autowire.NewSet(typedesc.Of(t), all)
	return answer
}

// dropAnswersLocked forgets the answers that a bean's change of type outdates.
func (x *Index[B]) dropAnswersLocked(old, now Types) {
	dropIfOutdated := func(wanted reflect.Type) bool {
		was, wasFactory := old.offers(wanted)
		is, isFactory := now.offers(wanted)
		if is == was && isFactory == wasFactory {
			return false
		}
		delete(x.answers, wanted)
		return true
	}
	for _, t := range [...]reflect.Type{old.Instance, old.Product, now.Instance, now.Product} {
		if t != nil {
			for _, each := range x.buckets.of(t).traits() {
				x.answered[each] = slices.DeleteFunc(x.answered[each], dropIfOutdated)
			}
		}
	}
}

// Choice is the one bean that a lookup by some type gets.
type Choice[B any] struct {
	Bean    B
	Factory bool // the FactoryBean itself, not its product
}

// choices is replaced, never changed.
type choices[B any] struct {
	revision uint64
	byType   map[uintptr]*Choice[B]
}

// typeKey is the address of the runtime's description of a type, which hashes faster than the interface.
func typeKey(t reflect.Type) uintptr { return reflect.ValueOf(t).Pointer() }

// Chosen returns what Choose has remembered and still holds, or nil. It takes no lock.
func (x *Index[B]) Chosen(t reflect.Type) *Choice[B] {
	if c := x.choices.Load(); c != nil && c.revision == x.revision.Load() && t != nil {
		return c.byType[typeKey(t)]
	}
	return nil
}

// Choose remembers a choice from an answer of Lookup, unless that answer is already in doubt.
func (x *Index[B]) Choose(t reflect.Type, from *Answer[B], choice *Choice[B]) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.answers[t] != from || len(x.stale)+len(x.unasked) > 0 {
		return
	}
	next := &choices[B]{revision: x.builtAt, byType: map[uintptr]*Choice[B]{}}
	if old := x.choices.Load(); old != nil && old.revision == x.builtAt {
		maps.Copy(next.byType, old.byType)
	}
	next.byType[typeKey(t)] = choice
	x.choices.Store(next)
}
