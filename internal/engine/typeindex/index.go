// Package typeindex finds beans by type without looking at every bean.
//
// A bean is listed under the type of its finished instance or, until there is one, under the type that
// a [Source] predicts. A FactoryBean is also listed under the type of its product, once it has been
// asked. A change only marks the bean as stale, and the next question brings the index up to date.
// Answers are remembered until a bean's change of type outdates them.
//
// An index has one lock, and is safe for concurrent use. It calls its source with that lock held.
package typeindex

import (
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
)

// Bean is a pointer to a struct that embeds a Listing.
type Bean interface {
	comparable
	listing() *Listing
	Name() string
	// Order sorts the beans of an answer.
	Order() int
}

// Listing is what one index knows of a bean, and is guarded by that index's lock.
type Listing struct {
	known   Types // of the finished instance, and of the product as the FactoryBean has told it
	listed  Types
	edition uint32 // of the index in which listed holds
	asked   bool   // known.Product is final, even if it is nil
	stale   bool
}

func (l *Listing) listing() *Listing { return l } //nolint:unused // called through Bean, a constraint

// Types are those of a bean's own instance and of its product. Nil stands for none, or unknown.
type Types struct{ Instance, Product reflect.Type }

// IsFactory reports whether t, which may be nil, is a FactoryBean.
func IsFactory(t reflect.Type) bool {
	return t != nil && t.Implements(reflect.TypeFor[beans.FactoryBean]())
}

// Source is the definitions behind an index.
type Source[B any] interface {
	Beans() []B
	// Predictor returns the func that serves one update. It may ask listed about other beans.
	Predictor(listed func(B) Types) func(B) Prediction
	// Definition returns a bean's merged definition, if it has one. A hidden bean is in no answer.
	Definition(b B) (def *beans.Definition, hidden bool)
}

// Prediction is the type that a bean will have, as far as that is known.
type Prediction struct {
	Type  reflect.Type
	Retry bool  // another bean's change of type may tell more
	Err   error // the definition is broken, so the bean might have any type
}

// Index is made by New.
type Index[B Bean] struct {
	source   Source[B]
	revision *atomic.Uint64
	choices  atomic.Pointer[choices[B]] // written under mu

	mu       sync.Mutex
	builtAt  uint64 // the revision
	edition  uint32 // counts the times that it was built, each of which voids every listing
	buckets  *buckets[B]
	stale    []B
	broken   []B // see Prediction.Err
	retry    []B // see Prediction.Retry
	unasked  []B // FactoryBeans whose product's type is unknown
	answers  map[reflect.Type]*Answer[B]
	answered map[trait][]reflect.Type // the keys of answers, by traitNeededFor them
}

// New returns an index that is built when it is first asked, and anew whenever revision has changed.
func New[B Bean](source Source[B], revision *atomic.Uint64) *Index[B] {
	return &Index[B]{source: source, revision: revision}
}

// Add tells the index of a bean that the source has gained.
func (x *Index[B]) Add(b B) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.touchLocked(b)
}

// SetInstance notes the type of a finished singleton or, for nil, that there is none.
func (x *Index[B]) SetInstance(b B, t reflect.Type) {
	l := b.listing()
	x.mu.Lock()
	defer x.mu.Unlock()
	if t == l.known.Instance {
		return
	}
	if l.known.Instance = t; t != l.listed.Instance || l.edition != x.edition {
		x.touchLocked(b)
	}
}

// SetProduct notes what a FactoryBean says that it makes. Nil counts only if it is final.
func (x *Index[B]) SetProduct(b B, t reflect.Type, final bool) {
	l := b.listing()
	x.mu.Lock()
	defer x.mu.Unlock()
	if l.asked = final; t != nil && t != l.known.Product {
		l.known.Product = t
		x.touchLocked(b)
		x.touchAllLocked(&x.retry)
	}
}

// ForgetProduct undoes SetProduct. It shows once the revision changes.
func (x *Index[B]) ForgetProduct(b B) {
	x.mu.Lock()
	defer x.mu.Unlock()
	b.listing().known.Product, b.listing().asked = nil, false
}

// Known returns what SetInstance and SetProduct have said, and whether the product needs no more asking.
func (x *Index[B]) Known(b B) (_ Types, asked bool) {
	l := b.listing()
	x.mu.Lock()
	defer x.mu.Unlock()
	return l.known, l.asked || l.known.Product != nil
}

// Listed returns the types under which a bean is listed. It brings no other bean up to date.
func (x *Index[B]) Listed(b B) Types {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.buckets == nil {
		x.updateLocked()
	}
	return x.listerLocked()(b)
}

// Current reports whether the index has been built since the revision last changed.
func (x *Index[B]) Current() bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.buckets != nil && x.builtAt == x.revision.Load()
}

// Update brings the index up to date.
func (x *Index[B]) Update() {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.updateLocked()
}

func (x *Index[B]) touchLocked(b B) {
	if l := b.listing(); !l.stale && x.buckets != nil {
		l.stale = true
		x.stale = append(x.stale, b)
		x.choices.Store(nil)
	}
}

func (x *Index[B]) touchAllLocked(list *[]B) {
	for _, b := range *list {
		x.touchLocked(b)
	}
	*list = nil
}

func (x *Index[B]) updateLocked() {
	if revision := x.revision.Load(); x.buckets == nil || x.builtAt != revision {
		x.builtAt, x.buckets = revision, newBuckets[B]()
		x.answers, x.answered = map[reflect.Type]*Answer[B]{}, map[trait][]reflect.Type{}
		x.broken, x.retry, x.unasked = nil, nil, nil
		x.stale = slices.Concat(x.stale, x.source.Beans())
		x.edition++
	}
	if len(x.stale) == 0 {
		return
	}
	x.touchAllLocked(&x.broken) // what they lack may have been added
	x.touchAllLocked(&x.retry)
	list := x.listerLocked()
	for _, b := range x.stale {
		list(b)
	}
	x.stale = nil
}

// listerLocked returns a func that brings one bean's listing up to date, and returns it.
func (x *Index[B]) listerLocked() (list func(B) Types) {
	var predict func(B) Prediction
	list = func(b B) Types {
		l := b.listing()
		if l.edition != x.edition {
			l.edition, l.listed, l.stale = x.edition, Types{}, true
		}
		if l.stale {
			l.stale = false // first, so that factory beans that make each other end the recursion
			p := Prediction{Type: l.known.Instance}
			if p.Type == nil {
				p = predict(b)
			}
			x.relistLocked(b, l, p)
		}
		return l.listed
	}
	predict = x.source.Predictor(list)
	return list
}

func (x *Index[B]) relistLocked(b B, l *Listing, p Prediction) {
	old, now := l.listed, Types{Instance: p.Type}
	switch {
	case p.Err != nil:
		x.broken = append(x.broken, b)
	case p.Retry:
		x.retry = append(x.retry, b)
	case p.Type != nil && x.buckets.of(p.Type).isFactory:
		if now.Product = l.known.Product; now.Product == nil && !l.asked {
			x.unasked = append(x.unasked, b)
		}
	}
	l.listed = now
	x.buckets.move(b, old.Instance, now.Instance)
	x.buckets.move(b, old.Product, now.Product)
	if len(x.answers) > 0 && now != old {
		x.dropAnswersLocked(old, now)
	}
}
