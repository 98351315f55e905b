package appctx

import (
	"container/list"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/order"
)

// Refreshed is published when a context has built and started everything.
type Refreshed struct {
	Context *Context
}

// Closed is published when a context begins to close, before anything is stopped.
type Closed struct {
	Context *Context
}

// multicaster knows the listeners of one context.
type multicaster struct {
	mu sync.Mutex
	// All guarded by mu.
	built list.List // of listener: the singletons, in the order in which they were finished
	named []string  // every bean that is known to be a listener, built or not
	ready bool      // named is set
	early []any     // events that came before that
}

type listener struct {
	name string
	bean beans.Listener
}

func (m *multicaster) add(name string, bean beans.Listener) (forget func()) {
	if _, isFactory := bean.(beans.FactoryBean); isFactory {
		name = "&" + name
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	element := m.built.PushBack(listener{name, bean})
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.built.Remove(element)
	}
}

// hold keeps an event back if there are no listeners yet.
func (m *multicaster) hold(event any) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.ready {
		m.early = append(m.early, event)
	}
	return !m.ready
}

// snapshot lists each listener once. Only those that are built have their bean.
func (m *multicaster) snapshot() []listener {
	m.mu.Lock()
	defer m.mu.Unlock()
	var all []listener
	isBuilt := map[string]bool{}
	for element := m.built.Front(); element != nil; element = element.Next() {
		l := element.Value.(listener)
		all, isBuilt[l.name] = append(all, l), true
	}
	for _, name := range m.named {
		if !isBuilt[name] {
			all = append(all, listener{name: name})
		}
	}
	return all
}

func (c *Context) registerListeners(ctx context.Context) error {
	named := c.guest.Find(func(t reflect.Type) bool { return t.Implements(reflect.TypeFor[beans.Listener]()) })
	m := &c.events
	m.mu.Lock()
	early := m.early
	m.named, m.ready, m.early = named, true, nil
	m.mu.Unlock()
	for _, event := range early {
		if err := c.Publish(ctx, event); err != nil {
			return err
		}
	}
	return nil
}

// Publish tells each [beans.Listener] of an event, on the calling goroutine: those of this context by
// their order, then the parent's. It stops at the first error. Lazy and prototype listeners are built
// for it. An event that is published before the post-processors are in place is delivered once they are.
func (c *Context) Publish(ctx context.Context, event any) error {
	select {
	case <-c.life.Done():
		return locate.Failure(beans.ErrClosed, "cannot publish a %T: the context is closed", event)
	default:
	}
	if c.events.hold(event) {
		return nil
	}
	return c.deliver(ctx, event, func(home *Context, l listener) error {
		if err := fault.Try(func() error { return l.bean.OnApplicationEvent(ctx, event) }); err != nil {
			return home.guest.Fail(l.name, "OnApplicationEvent", err)
		}
		return nil
	})
}

// publishClosed treats the listeners like stop callbacks: each has a timeout, and all are called.
func (c *Context) publishClosed(ctx context.Context) error {
	var errs []error
	err := c.deliver(context.WithoutCancel(ctx), Closed{c}, func(home *Context, l listener) error {
		err := guard.Stop(ctx, c.settings.stopTimeout, func(ctx context.Context) error { return l.bean.OnApplicationEvent(ctx, Closed{c}) })
		if err != nil {
			errs = append(errs, home.guest.Fail(l.name, "OnApplicationEvent", err))
		}
		return nil
	})
	return errors.Join(append(errs, err)...)
}

func (c *Context) deliver(ctx context.Context, event any, tell func(*Context, listener) error) error {
	c.observe(beans.Step{Kind: beans.StepEvent, Detail: fmt.Sprintf("%T", event)})
	for home := c; home != nil; home = home.settings.parent {
		listeners, err := home.listeners(ctx)
		for i := 0; i < len(listeners) && err == nil; i++ {
			err = tell(home, listeners[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// listeners gets each top-level listener by its name, so that none is seen before its cycle is finished.
func (c *Context) listeners(ctx context.Context) ([]listener, error) {
	all := c.events.snapshot()
	for i := range all {
		if !c.ContainsBean(all[i].name) {
			continue // an inner bean
		}
		bean, err := c.In(ctx).GetBean(all[i].name)
		if err != nil && !errors.Is(err, beans.ErrClosed) {
			return nil, err
		}
		if _, ok := bean.(beans.Listener); !ok {
			bean = aop.Target(bean) // the proxy of an interface has only that interface's methods
		}
		all[i].bean, _ = bean.(beans.Listener)
	}
	all = slices.DeleteFunc(all, func(l listener) bool { return l.bean == nil })
	if err := order.Sort(all, func(l listener) any { return l.bean }); err != nil {
		return nil, c.guest.Fail("", "BeanOrder", err)
	}
	return all, nil
}
