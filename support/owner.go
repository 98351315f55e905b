package support

import (
	"context"

	"github.com/beanrun/beanrun/internal/goid"
)

// owner is a goroutine that is inside the factory, as the wait-for graph sees it. It lasts as long
// as its outermost request.
type owner struct {
	goroutine uint64
	request   *request // the innermost that has identified itself
	built     int      // singletons that it has finished
	wake      chan struct{}

	// All guarded by Factory.mu.
	top      *build // its unfinished builds, innermost first, through build.below
	waitsFor *build
	// peeking is set while it waits only to learn a type, and can do without.
	peeking bool
	// rollingBack is set while it waits for destroy callbacks.
	rollingBack bool
	// mustClose is set if the factory was closed from code that this owner waits for.
	mustClose bool
}

// identify finds out which goroutine the request runs on, and so whether it was made by the code of
// a bean under construction. It is slow, and a request does it at most once.
func (r *request) identify() {
	if r.owner != nil {
		return
	}
	f, id := r.f, goid.Current()
	f.mu.Lock()
	o := f.singletons.owners[id]
	if o == nil {
		o = &owner{goroutine: id, wake: make(chan struct{}, 1)}
		f.singletons.owners[id] = o
		f.singletons.busy.Add(1)
	}
	f.mu.Unlock()
	r.owner, r.outer, o.request = o, o.request, r
	if outer := r.outer; outer != nil {
		r.base, r.lane, r.hopped = outer.depth(), outer.lane, outer.hopped
		if r.ctx == f.life {
			r.ctx = outer.ctx
		}
	}
	for i := range r.chain {
		r.chain[i].watch()
	}
}

// release undoes identify. The outermost request finishes a closing that had to wait for it.
func (r *request) release() error {
	f, o := r.f, r.owner
	if o.request = r.outer; r.outer != nil {
		return nil
	}
	f.mu.Lock()
	delete(f.singletons.owners, o.goroutine)
	if f.singletons.busy.Add(-1) == 0 && f.singletons.idle != nil {
		close(f.singletons.idle)
		f.singletons.idle = nil
	}
	mustClose, late := o.mustClose, f.disposer.swept
	f.mu.Unlock()
	switch {
	case mustClose:
		return f.finishClosing(context.Background())
	case late:
		return f.destroySingletons(context.Background())
	default:
		return nil
	}
}

// adopt lets another goroutine act as an owner, until the returned function is called.
func (f *Factory) adopt(goroutine uint64, o *owner) (undo func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.singletons.owners[goroutine] = o
	return func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.singletons.owners, goroutine)
	}
}

func (o *owner) rouse() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}
