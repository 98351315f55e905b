package compiled

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/requests"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// disposal is what destroying one instance takes.
type disposal struct {
	id        int
	instance  any
	callbacks []callback
	forget    func() // takes a listener off the list
	ordinary  bool   // not a post-processor, nor needed by one
	taken     bool
}

// disposer knows what there is to destroy.
type disposer struct {
	mu sync.Mutex
	// All guarded by mu.
	singletons []*disposal // oldest first
	byBean     map[int][]*disposal
	// holders counts the beans that would call a method on an instance. Only the last one does.
	holders  map[instanceMethod]int
	ordinary bool // the post-processors are built
}

type instanceMethod struct {
	instance any
	method   string
}

// keepDisposal leaves a disposal with the container, or with the request.
func (b *Build) keepDisposal(d *disposal) error {
	if len(d.callbacks) == 0 && d.forget == nil {
		return nil
	}
	singleton := b.c.beans[d.id].Is.isSingleton()
	if b.c.disposer.hold(d, singleton); singleton {
		return nil
	}
	c := b.c
	destroy := func(ctx context.Context) error { return c.destroy(ctx, d, nil) }
	if err := requests.Of(b.ctx).OnEnd(destroy); err != nil {
		return wording.WithAftermath(b.placed(err), destroy(context.WithoutCancel(b.ctx)))
	}
	return nil
}

// abandon sees to the cleanup of an instance that did not become a bean. A singleton's waits for the
// rollback, which first destroys the beans that were given the instance.
func (b *Build) abandon(cause error) error {
	d := &disposal{id: b.top().id, callbacks: b.cleanups()}
	if b.c.beans[d.id].Is.isSingleton() {
		_ = b.keepDisposal(d) // only a request can refuse it
		return cause
	}
	return wording.WithAftermath(cause, b.c.destroy(context.WithoutCancel(b.ctx), d, nil))
}

func (s *disposer) beginOrdinary() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ordinary = true
}

func (s *disposer) hold(d *disposal, singleton bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.holders == nil {
		s.holders, s.byBean = map[instanceMethod]int{}, map[int][]*disposal{}
	}
	for _, c := range d.callbacks {
		if key, shared := d.key(c); shared {
			s.holders[key]++
		}
	}
	if singleton {
		d.ordinary = s.ordinary
		s.singletons, s.byBean[d.id] = append(s.singletons, d), append(s.byBean[d.id], d)
	}
}

func (d *disposal) key(c callback) (_ instanceMethod, shared bool) {
	return instanceMethod{d.instance, c.method}, c.stage == Destroy && identity.HasIdentity(d.instance)
}

// letGo reports whether the disposal was the last that would make the call.
func (s *disposer) letGo(d *disposal, c callback) bool {
	key, shared := d.key(c)
	if !shared {
		return true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.holders[key]--; s.holders[key] > 0 {
		return false
	}
	delete(s.holders, key)
	return true
}

// take hands over a bean's disposals, oldest first.
func (s *disposer) take(id int) []*disposal {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := s.byBean[id]
	delete(s.byBean, id)
	for _, d := range taken {
		d.taken = true
	}
	for n := len(s.singletons); n > 0 && s.singletons[n-1].taken; n-- {
		s.singletons = s.singletons[:n-1]
	}
	return taken
}

// remaining lists the singletons to destroy, newest first.
func (s *disposer) remaining() (all []*disposal) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range slices.Backward(s.singletons) {
		if !d.taken {
			all = append(all, d)
		}
	}
	return all
}

// dispose takes the steps of a teardown one after the other. Undoer is set for a rollback.
func (c *Container) dispose(ctx context.Context, steps []teardownStep, undoer *once.Builder) error {
	var errs []error
	for _, step := range steps {
		if step.disposal == nil {
			step.node.withdraw()
		} else {
			errs = append(errs, c.destroy(ctx, step.disposal, undoer))
		}
	}
	return errors.Join(errs...)
}

// destroy runs every callback, each with its own timeout, whatever the others do.
func (c *Container) destroy(ctx context.Context, d *disposal, undoer *once.Builder) error {
	if d.forget != nil {
		d.forget()
	}
	var errs []error
	is := c.beans[d.id].Is
	for _, callback := range d.callbacks {
		if !c.disposer.letGo(d, callback) || c.life.StoppedBy(c.beans[d.id].Name, callback.method) {
			continue
		}
		err := guard.Stop(ctx, c.config.StopTimeout, func(ctx context.Context) (err error) {
			if undoer != nil { // so that its calls into the container are known as part of the rollback
				b := c.begin(ctx)
				defer b.end(&err)
				b.identify()
				b.builder.WorkFor(undoer, true)
			}
			return callback.call(ctx)
		})
		if callback.method == "Close" && !is.has(NamesDestroy) && lifecycle.AlreadyClosed(err) {
			err = nil // as a server closes its listener
		}
		if lifecycle.CannotSync(err) {
			err = nil
		}
		if err = c.place(d.id, callback.method, err); is.isSingleton() || err != nil {
			c.log("destroyed", d.id, err)
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
