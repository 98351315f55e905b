package builtin

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// A catalog has one class for each type. These types only tell the sets from the lists: their beans
// are []any too.
type (
	hashSet []any
	treeSet []any
)

// registerCollections adds the classes of java.util whose beans are untyped collections.
func registerCollections(types *beans.TypeRegistry) {
	emptyList := beans.Constructor(func() []any { return []any{} })
	sizedList := beans.Constructor(empty(func() []any { return []any{} }), "initialCapacity")
	register[[]any](types, javaUtil("ArrayList", "LinkedList", "Vector", "concurrent.CopyOnWriteArrayList"),
		emptyList, sizedList, beans.Constructor(copyList, "c"))
	register[hashSet](types, javaUtil("HashSet", "LinkedHashSet"), emptyList, sizedList, beans.Constructor(distinct, "c"))
	register[treeSet](types, javaUtil("TreeSet"), emptyList, beans.Constructor(sortedSet, "c"))

	newMap := func() map[string]any { return map[string]any{} }
	register[map[string]any](types, javaUtil("HashMap", "LinkedHashMap", "TreeMap", "Hashtable"),
		beans.Constructor(newMap), beans.Constructor(empty(newMap), "initialCapacity"), beans.FallbackConstructor(untypedMap, "m"))
	register[map[string]string](types, javaUtil("Properties"),
		beans.Constructor(func() map[string]string { return map[string]string{} }), beans.Constructor(newProperties, "defaults"))
}

func javaUtil(names ...string) []string {
	for i, name := range names {
		names[i] = "java.util." + name
	}
	return names
}

// empty returns a constructor that takes a capacity. That is only a hint, so nothing is reserved.
func empty[T any](newT func() T) func(int) (T, error) {
	return func(capacity int) (T, error) {
		if capacity < 0 {
			return newT(), fault.New(fault.ErrBadDefinition, "the capacity %d is negative", capacity)
		}
		return newT(), nil
	}
}

func newProperties(defaults any) (map[string]string, error) {
	entries, err := localEntries(defaults)
	return keyval.Map(entries), err
}
