package support

import (
	"container/list"
	"sync"

	"github.com/beanrun/beanrun/internal/base/identity"
)

// disposer knows what there is to destroy.
type disposer struct {
	mu         sync.Mutex // also guards entry.disposals
	singletons list.List  // of *disposal, oldest first
	// holders counts the beans that would call a method on an instance. Only the last one does.
	holders  map[instanceMethod]int
	ordinary bool // the post-processors are built
}

type instanceMethod struct {
	instance any
	method   string
}

// beginOrdinary says that the singletons from now on are no post-processors, nor needed by one.
func (s *disposer) beginOrdinary() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ordinary = true
}

func (s *disposer) hold(d *disposal, singleton bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(d.methods) > 0 && identity.HasIdentity(d.bean) {
		if s.holders == nil {
			s.holders = map[instanceMethod]int{}
		}
		for _, method := range d.methods {
			s.holders[instanceMethod{d.bean, method.Name}]++
		}
	}
	if singleton {
		d.element, d.ordinary = s.singletons.PushBack(d), s.ordinary
		d.older, d.entry.disposals = d.entry.disposals, d
	}
}

// take hands over a bean's disposals, newest first, through disposal.older.
func (s *disposer) take(e *entry) (newest *disposal) {
	s.mu.Lock()
	defer s.mu.Unlock()
	newest, e.disposals = e.disposals, nil
	for d := newest; d != nil; d = d.older {
		s.singletons.Remove(d.element)
	}
	return newest
}

// beans lists the singletons to destroy, newest first. The first so many are ordinary.
func (s *disposer) beans() (all []*entry, ordinary int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for element := s.singletons.Back(); element != nil; element = element.Prev() {
		d := element.Value.(*disposal)
		if all = append(all, d.entry); d.ordinary {
			ordinary++
		}
	}
	return all, ordinary
}

// held takes some from the count of an instance's holders, and reports whether any are left.
func (s *disposer) held(key instanceMethod, less int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	left := s.holders[key] - less
	if left > 0 {
		s.holders[key] = left
	} else {
		delete(s.holders, key)
	}
	return left > 0
}

// letGo reports whether the caller was the instance's last holder, here and in the ancestors.
func (f *Factory) letGo(bean any, method string) bool {
	if !identity.HasIdentity(bean) {
		return true
	}
	for home, less := f, 1; home != nil; home, less = home.parent, 0 {
		if home.disposer.held(instanceMethod{bean, method}, less) {
			return false
		}
	}
	return true
}
