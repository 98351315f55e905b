package support

import (
	"context"

	"github.com/beanrun/beanrun/internal/base/goid"
)

// owner is a goroutine that is inside the factory, as the wait-for graph sees it. It lasts as long
// as its outermost request.
type owner struct {
	goroutine uint64
	request   *request // the innermost that has identified itself
	built     int      // singletons and shared products that it has finished
	wake      chan struct{}

	// All guarded by Factory.mu.
	top      *build // its unfinished builds, innermost first, through build.below
	unused   *build // settled builds that nothing points to, through build.below
	waitsFor *build
	// peeking is set while it waits only to learn a type, and can do without.
	peeking bool
	// principal is the owner that waits for this one: it is a worker of a parallel start, or undoing.
	principal *owner
	// undoing marks a destroy callback of a rollback. It never waits, since anyone may wait for it.
	undoing bool
	// awaited is set if closing waits for it. One that comes later can build nothing.
	awaited bool
	// claimed is set once it has begun a build.
	claimed bool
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
		o = &owner{goroutine: id, wake: make(chan struct{}, 1), awaited: !f.closed.Load()}
		if o.awaited {
			f.singletons.awaited++
		}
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
	f.singletons.busy.Add(-1)
	f.singletons.excuseLocked(o)
	mustClose, late := o.mustClose, f.disposer.swept && o.claimed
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

// excuseLocked ends closing's wait for an owner.
func (s *singletonRegistry) excuseLocked(o *owner) {
	if !o.awaited {
		return
	}
	o.awaited = false
	if s.awaited--; s.awaited == 0 && s.idle != nil {
		close(s.idle)
		s.idle = nil
	}
}

// workFor marks the request's goroutine as one that another owner waits for, and answers for.
func (r *request) workFor(principal *owner, undoing bool) {
	r.identify()
	r.f.mu.Lock()
	defer r.f.mu.Unlock()
	r.owner.principal, r.owner.undoing = principal, undoing
	r.f.singletons.excuseLocked(r.owner)
}

// undoFor wraps a destroy callback of a rollback, so that its calls into the factory are known as such.
func (f *Factory) undoFor(principal *owner, callback func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) (err error) {
		r := f.begin(ctx)
		defer r.end(&err)
		r.workFor(principal, true)
		return callback(ctx)
	}
}

// outermostLocked returns the owner of a goroutine or, if they are still there, the last of those that
// wait for it.
func (s *singletonRegistry) outermostLocked(goroutine uint64) *owner {
	o := s.owners[goroutine]
	for o != nil && o.principal != nil && s.owners[o.principal.goroutine] == o.principal {
		o = o.principal
	}
	return o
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
