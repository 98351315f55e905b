package compiled

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled/internal/appctx"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/order"
)

// multicaster knows the listeners that are singletons.
type multicaster struct {
	mu sync.Mutex
	// All guarded by mu.
	built []*listener // in the order in which they were finished
	ready bool        // the post-processors are in place
	early []any       // events that came before that
}

type listener struct {
	id   int
	bean beans.Listener
}

func (m *multicaster) add(id int, bean beans.Listener) (forget func()) {
	added := &listener{id, bean}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.built = append(m.built, added)
	return func() { // it is left out from then on, which spares a search
		m.mu.Lock()
		defer m.mu.Unlock()
		added.bean = nil
	}
}

// asListener looks behind the proxy of an interface, which has only that interface's methods.
func asListener(bean any) (beans.Listener, bool) {
	listener, ok := bean.(beans.Listener)
	if !ok {
		listener, ok = aop.Target(bean).(beans.Listener)
	}
	return listener, ok
}

// hold keeps an event back if it is too early for listeners.
func (m *multicaster) hold(event any) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.ready {
		m.early = append(m.early, event)
	}
	return !m.ready
}

func (m *multicaster) snapshot() (all []listener) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, l := range m.built {
		if l.bean != nil {
			all = append(all, *l)
		}
	}
	return all
}

func (c *Container) releaseEvents(ctx context.Context) error {
	m := &c.events
	m.mu.Lock()
	early := m.early
	m.ready, m.early = true, nil
	m.mu.Unlock()
	for _, event := range early {
		if err := c.Publish(ctx, event); err != nil {
			return err
		}
	}
	return nil
}

// Publish tells each [beans.Listener] of an event, by their order and on the calling goroutine. It stops
// at the first error. Lazy and prototype listeners are built for it.
func (c *Container) Publish(ctx context.Context, event any) error {
	if isClosed(c.life.Done()) {
		return locate.Failure(beans.ErrClosed, "cannot publish a %T: the context is closed", event)
	}
	if c.events.hold(event) {
		return nil
	}
	listeners, err := c.listeners(ctx)
	for i := 0; i < len(listeners) && err == nil; i++ {
		l := listeners[i]
		err = c.place(l.id, "OnApplicationEvent", fault.Try(func() error { return l.bean.OnApplicationEvent(ctx, event) }))
	}
	return err
}

func (c *Container) refreshedEvent() any {
	if c.plan.Refreshed == nil {
		return appctx.Refreshed{}
	}
	return c.plan.Refreshed
}

// publishClosed treats the listeners like stop callbacks: each has a timeout, and all are called.
func (c *Container) publishClosed(ctx context.Context) error {
	event := c.plan.Closed
	if event == nil {
		event = appctx.Closed{}
	}
	listeners, err := c.listeners(context.WithoutCancel(ctx))
	for _, l := range listeners {
		failure := guard.Stop(ctx, c.config.StopTimeout, func(ctx context.Context) error { return l.bean.OnApplicationEvent(ctx, event) })
		if failure != nil {
			err = errors.Join(err, c.place(l.id, "OnApplicationEvent", failure))
		}
	}
	return err
}

// listeners looks each top-level listener up, so that none is seen before its cycle is finished.
func (c *Container) listeners(ctx context.Context) ([]listener, error) {
	all := c.events.snapshot()
	built := make(map[int]bool, len(all))
	for _, l := range all {
		built[l.id] = true
	}
	for _, id := range c.special {
		if c.beans[id].Is.has(Listener) && !built[id] {
			all = append(all, listener{id: id})
		}
	}
	for i, l := range all {
		if is := c.beans[l.id].Is; !is.has(Inner) {
			bean, err := c.lookUp(ctx, l.id, is.has(Factory))
			if err != nil && !errors.Is(err, beans.ErrClosed) {
				return nil, err
			}
			all[i].bean, _ = asListener(bean)
		}
	}
	all = slices.DeleteFunc(all, func(l listener) bool { return l.bean == nil })
	if err := order.Sort(all, func(l listener) any { return l.bean }); err != nil {
		return nil, c.place(noBean, "BeanOrder", err)
	}
	return all, nil
}
