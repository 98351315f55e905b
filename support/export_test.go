package support

import (
	"reflect"
	"sync"

	"github.com/beanrun/beanrun/internal/engine/once"
)

// WithEveryLock calls a func while all the factory's locks are held. The name is that of some bean.
func WithEveryLock(f *Factory, name string, run func()) {
	f.builds.Update(func(*once.Tx) {
		f.graph.Remove(f.names.find(name), refusal(func() {
			f.index.Find(func(reflect.Type) bool {
				for _, mu := range []*sync.Mutex{&f.definitions.mu, &f.disposer.mu, &f.mu} {
					mu.Lock()
					defer mu.Unlock()
				}
				run()
				return false
			})
		}))
	})
}

// refusal is a deps.Remover that runs a func, and removes nothing.
type refusal func()

func (run refusal) Enter(*entry) bool {
	run()
	return false
}

func (refusal) Removed(*entry) {}
