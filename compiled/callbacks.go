package compiled

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Stage is the time in a bean's life at which a method is called.
type Stage uint8

// The stages.
const (
	Init           Stage = iota // between the before-init and the after-init hooks
	Ready                       // when all eager singletons are built
	Start                       // it returns at once
	Run                         // it blocks until the stop method is called
	RunWithContext              // it blocks until its context ends
	Stop                        // it may return what [Await] gives
	Health
	Destroy

	preDestroy // a post-processor's hook
	cleanup    // of the constructor
	phase      // no method: the callback only has its phase
)

// callback is a method that the container calls. It is bound to an instance once that is finished.
type callback struct {
	stage  Stage
	method string
	call   func(context.Context) error
	bind   func(bean any) func(context.Context) error // it returns nil if the bean lacks the method
	phase  int
}

func (c *callback) try(ctx context.Context) error {
	return fault.Try(func() error { return c.call(ctx) })
}

// On has a method of the bean under construction called at a stage.
func (b *Build) On(stage Stage, method string, call func(context.Context) error) {
	b.add(callback{stage: stage, method: method, call: call})
}

// Bind is On for a method of what the post-processors will have made of the bean, which must be a T.
func Bind[T any](b *Build, stage Stage, method string, call func(context.Context, T) error) {
	b.add(callback{stage: stage, method: method, bind: func(bean any) func(context.Context) error {
		if typed, ok := bean.(T); ok {
			return func(ctx context.Context) error { return call(ctx, typed) }
		}
		return nil
	}})
}

// Cleanup has a constructor's cleanup called when its bean is destroyed, or has failed.
func (b *Build) Cleanup(call func(context.Context) error) {
	b.add(callback{stage: cleanup, method: "cleanup", call: call})
}

// Phase gives the service under construction its go:phase.
func (b *Build) Phase(n int) { b.add(callback{stage: phase, phase: n}) }

func (b *Build) add(c callback) {
	top := b.top()
	top.callbacks = append(top.callbacks, c)
}

// Await is the result of a stop method that has only begun to stop: the container then waits until
// done is closed or gives a value. A value that is an error is a failure.
func Await[T any](done <-chan T) error { return &pending{lifecycle.Await(done)} }

type pending struct{ wait lifecycle.Pending }

func (*pending) Error() string { return "it is still stopping" }

// bind returns the callbacks that the function of the bean at the top of the chain has named for a stage.
// One that goes by the stage's usual name may be missing.
func (b *Build) bind(stage Stage, bean any, usual string) (bound []callback, err error) {
	for _, c := range b.top().callbacks {
		if c.stage != stage {
			continue
		}
		if c.bind != nil {
			c.call = c.bind(bean)
		}
		if c.call != nil {
			bound = append(bound, c)
		} else if c.method != usual {
			return nil, fault.New(beans.ErrNoSuchMethod, "a post-processor has made it a %T, which has no method %s of the same signature", bean, c.method)
		}
	}
	return bound, nil
}

// manage keeps the callbacks that a finished instance has left: raw as it was made, and bean as others
// see it. Find is how they are found.
func (b *Build) manage(raw, bean any, find func(stage Stage, bean any) ([]callback, error)) error {
	id := b.top().id
	is := b.c.beans[id].Is
	if is.has(Prototype) {
		return nil
	}
	d := &disposal{id: id, instance: raw}
	if raw != nil {
		var err error
		if d.callbacks, err = find(Destroy, raw); err == nil && is.hasCell() {
			err = b.keepCallbacks(bean, find)
		}
		if err != nil {
			return b.abandon(b.placed(err))
		}
	}
	d.callbacks = append(d.callbacks, b.cleanups()...)
	if listener, ok := asListener(bean); ok && is.isSingleton() {
		d.forget = b.c.events.add(id, listener)
	}
	return b.keepDisposal(d)
}

func (b *Build) cleanups() []callback {
	return slices.DeleteFunc(slices.Clone(b.top().callbacks), func(c callback) bool { return c.stage != cleanup })
}

// keepCallbacks keeps those that are called between a singleton's creation and its destruction.
func (b *Build) keepCallbacks(bean any, find func(Stage, any) ([]callback, error)) error {
	var kept []callback
	for stage := Ready; stage <= Health; stage++ {
		bound, err := find(stage, bean)
		if err != nil {
			return err
		}
		kept = append(kept, bound...)
	}
	if kept == nil {
		return nil
	}
	for _, c := range b.top().callbacks {
		if c.stage == phase {
			kept = append(kept, c)
		}
	}
	c := b.c
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.managed == nil {
		c.managed = make([][]callback, len(c.beans))
	}
	c.managed[b.top().id] = kept
	return nil
}

// nextManaged returns the first finished singleton from an index on that has callbacks, or noBean.
func (c *Container) nextManaged(from int) int {
	for {
		c.mu.Lock()
		for from < len(c.managed) && c.managed[from] == nil {
			from++
		}
		found := from < len(c.managed)
		c.mu.Unlock()
		if !found {
			return noBean
		}
		if c.node(from).instance.Load() != nil {
			return from
		}
		from++
	}
}

// callbackOf returns nil if a singleton has none for the stage.
func (c *Container) callbackOf(id int, stage Stage) *callback {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.managed != nil {
		if i := slices.IndexFunc(c.managed[id], func(c callback) bool { return c.stage == stage }); i >= 0 {
			return &c.managed[id][i]
		}
	}
	return nil
}
