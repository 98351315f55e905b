// Package memo remembers the results of pure functions.
package memo

import "sync"

// Map is safe for concurrent use. The zero value is empty and ready.
type Map[K comparable, V any] struct {
	mu     sync.RWMutex
	values map[K]V // guarded by mu
}

// Get returns the value for a key, and computes it with no lock held if there is none. Errors are
// not remembered. If two goroutines compute at once, both get the value that was stored first.
func (m *Map[K, V]) Get(key K, compute func() (V, error)) (V, error) {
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
	m.mu.Lock()
	defer m.mu.Unlock()
	if first, ok := m.values[key]; ok {
		return first, nil
	}
	if m.values == nil {
		m.values = map[K]V{}
	}
	m.values[key] = value
	return value, nil
}
