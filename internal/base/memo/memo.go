// Package memo remembers the results of pure functions.
package memo

import (
	"sync"
	"sync/atomic"
)

// few is how many results are found by comparing keys, which beats hashing them and needs no lock.
// Most memos never hold more: a type's setters, or a small application's classes.
const few = 8

// Map is safe for concurrent use. The zero value is empty and ready.
type Map[K comparable, V any] struct {
	first atomic.Pointer[[]result[K, V]] // appended to under mu

	mu     sync.RWMutex
	values map[K]V // all of them; guarded by mu
}

type result[K comparable, V any] struct {
	key   K
	value V
}

// Get returns the value for a key, and computes it with no lock held if there is none. Errors are
// not remembered. If two goroutines compute at once, both get the value that was stored first.
func (m *Map[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	if first := m.first.Load(); first != nil {
		for i := range *first {
			if r := &(*first)[i]; r.key == key {
				return r.value, nil
			}
		}
	}
	m.mu.RLock()
	value, ok := m.values[key]
	m.mu.RUnlock()
	if ok {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	return m.store(key, value), nil
}

func (m *Map[K, V]) store(key K, value V) V {
	m.mu.Lock()
	defer m.mu.Unlock()
	if earlier, ok := m.values[key]; ok {
		return earlier
	}
	if m.values == nil {
		m.values = map[K]V{}
	}
	if m.values[key] = value; len(m.values) <= few {
		var first []result[K, V]
		if old := m.first.Load(); old != nil {
			first = *old
		}
		m.first.Store(new(append(first, result[K, V]{key, value})))
	}
	return value
}
