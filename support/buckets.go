package support

import (
	"cmp"
	"reflect"
	"slices"
)

// buckets has each entry under its instance's type and its product's. One that has since changed its
// type is left in, and sorted out by whoever asks. It is guarded by Factory.mu.
type buckets struct {
	all    []*bucket
	byType map[reflect.Type]*bucket
	last   *bucket // the one used last: neighbouring definitions tend to have one class

	// byTrait has the first filed of all. The rest are filed when a lookup by type needs them.
	byTrait map[trait][]*bucket
	filed   int
}

// bucket is the entries of one type.
type bucket struct {
	t         reflect.Type
	isFactory bool
	entries   []*entry
	known     []trait // nil until traits is called
}

func newBuckets() *buckets {
	return &buckets{byType: map[reflect.Type]*bucket{}, byTrait: map[trait][]*bucket{}}
}

func (bs *buckets) of(t reflect.Type) *bucket {
	if bs.last != nil && bs.last.t == t {
		return bs.last
	}
	if bs.last = bs.byType[t]; bs.last == nil {
		bs.last = &bucket{t: t, isFactory: isFactoryType(t)}
		bs.byType[t], bs.all = bs.last, append(bs.all, bs.last)
	}
	return bs.last
}

func (bs *buckets) move(e *entry, from, to reflect.Type) {
	if to != nil && to != from {
		b := bs.of(to)
		b.entries = append(b.entries, e)
	}
}

// fitting returns the entries of the types that fit one, without trying every type.
func (bs *buckets) fitting(wanted reflect.Type) []*entry {
	for _, b := range bs.all[bs.filed:] {
		for _, each := range b.traits() {
			bs.byTrait[each] = append(bs.byTrait[each], b)
		}
	}
	bs.filed = len(bs.all)
	return entriesOf(bs.byTrait[traitNeededFor(wanted)], func(have reflect.Type) bool { return fits(have, wanted) })
}

// entriesOf returns, in definition order, the entries of the buckets that are wanted.
func entriesOf(among []*bucket, wanted func(reflect.Type) bool) []*entry {
	var found []*entry
	for _, b := range among {
		if wanted(b.t) {
			found = append(found, b.entries...)
		}
	}
	slices.SortFunc(found, func(a, b *entry) int { return cmp.Compare(a.order, b.order) })
	return slices.Compact(found)
}

// trait is something that few types have: what a pointer points to, or the name of a method. Every
// type has the zero trait. A type fits another only if it has traitNeededFor that one.
type trait struct {
	pointee reflect.Type
	method  string
}

func (b *bucket) traits() []trait {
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
