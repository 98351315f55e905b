package typeindex

import (
	"cmp"
	"reflect"
	"slices"
)

// buckets has each bean under its instance's type and its product's. One that has since changed its
// type is left in, and sorted out by whoever asks.
type buckets[B Bean] struct {
	all    []*bucket[B]
	byType map[reflect.Type]*bucket[B]
	last   *bucket[B] // the one used last: neighbouring definitions tend to have one class

	// byTrait has the first filed of all. The rest are filed when a lookup by type needs them.
	byTrait map[trait][]*bucket[B]
	filed   int
}

// bucket is the beans of one type.
type bucket[B Bean] struct {
	t         reflect.Type
	isFactory bool
	beans     []B
	known     []trait // nil until traits is called
}

func newBuckets[B Bean]() *buckets[B] {
	return &buckets[B]{byType: map[reflect.Type]*bucket[B]{}, byTrait: map[trait][]*bucket[B]{}}
}

func (bs *buckets[B]) of(t reflect.Type) *bucket[B] {
	if bs.last != nil && bs.last.t == t {
		return bs.last
	}
	if bs.last = bs.byType[t]; bs.last == nil {
		bs.last = &bucket[B]{t: t, isFactory: IsFactory(t)}
		bs.byType[t], bs.all = bs.last, append(bs.all, bs.last)
	}
	return bs.last
}

func (bs *buckets[B]) move(bean B, from, to reflect.Type) {
	if to != nil && to != from {
		b := bs.of(to)
		b.beans = append(b.beans, bean)
	}
}

// fitting returns the beans of the types that fit one, without trying every type.
func (bs *buckets[B]) fitting(wanted reflect.Type) []B {
	for _, b := range bs.all[bs.filed:] {
		for _, each := range b.traits() {
			bs.byTrait[each] = append(bs.byTrait[each], b)
		}
	}
	bs.filed = len(bs.all)
	return beansOf(bs.byTrait[traitNeededFor(wanted)], func(have reflect.Type) bool { return fits(have, wanted) })
}

// beansOf returns, in definition order, the beans of the buckets that are wanted.
func beansOf[B Bean](among []*bucket[B], wanted func(reflect.Type) bool) []B {
	var found []B
	for _, b := range among {
		if wanted(b.t) {
			found = append(found, b.beans...)
		}
	}
	slices.SortFunc(found, func(a, b B) int { return cmp.Compare(a.Order(), b.Order()) })
	return slices.Compact(found)
}

// trait is something that few types have: what a pointer points to, or the name of a method. Every
// type has the zero trait. A type fits another only if it has traitNeededFor that one.
type trait struct {
	pointee reflect.Type
	method  string
}

func (b *bucket[B]) traits() []trait {
	if b.known != nil {
		return b.known
	}
	if b.known = []trait{{}}; b.t.Kind() == reflect.Pointer {
		b.known = append(b.known, trait{pointee: b.t.Elem()})
	}
	for method := range b.t.Methods() {
		b.known = append(b.known, trait{method: method.Name})
	}
	return b.known
}

// traitNeededFor picks an interface's longest method name, which is likely to be its rarest.
func traitNeededFor(wanted reflect.Type) (needed trait) {
	switch wanted.Kind() {
	case reflect.Pointer:
		needed.pointee = wanted.Elem()
	case reflect.Interface:
		for method := range wanted.Methods() {
			if method.IsExported() && len(method.Name) > len(needed.method) {
				needed.method = method.Name
			}
		}
	}
	return needed
}
