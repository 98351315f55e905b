package wording

import (
	"slices"
	"sync"
)

// Results holds the secrets that expressions have given, which no definition shows. It is safe for
// concurrent use, and the zero value is empty.
type Results struct {
	mu     sync.Mutex
	recent map[string][][]string // by expression, the latest last; guarded by mu
}

// Add records the secrets of one evaluation. Only the latest of each expression are kept, since a
// prototype's may give a new one for ever.
func (r *Results) Add(expression string, secrets []string) {
	const most = 256
	slices.Sort(secrets)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.recent == nil {
		r.recent = map[string][][]string{}
	}
	kept := slices.DeleteFunc(r.recent[expression], func(earlier []string) bool { return slices.Equal(earlier, secrets) })
	r.recent[expression] = append(kept[max(len(kept)+1-most, 0):], secrets)
}

// All lists the secrets, in no order.
func (r *Results) All() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	var all []string
	for _, evaluations := range r.recent {
		all = append(all, slices.Concat(evaluations...)...)
	}
	return all
}
