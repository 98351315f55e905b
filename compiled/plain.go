package compiled

import (
	"context"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// manner is how a container starts and ends. The linker keeps the code of one only if the program names it.
type manner interface {
	refresh(ctx context.Context, c *Container) error
	closing(ctx context.Context, c *Container) error
	destroy(ctx context.Context, c *Container) error
}

// full can do all that a plan may ask for.
type full struct{}

func (full) refresh(ctx context.Context, c *Container) error { return c.refresh(ctx) }
func (full) closing(ctx context.Context, c *Container) error { return c.publishClosed(ctx) }
func (full) destroy(ctx context.Context, c *Container) error { return c.closeBeans(ctx) }

// plain builds singletons one after the other, and has nothing to start, tell or destroy.
type plain struct{}

// NewPlain is [New] for a [Plan.Static] that has only eager singletons, with no depends-on, no Secrets and
// nothing to call once they are built. Its program links little of this package, unless an option
// asks for more.
func NewPlain[A any](app A, plan *Plan, build []func(context.Context, A, *Build) (any, error), options ...Option) *Container {
	c := newContainer(plan, options, bound(app, build))
	if c.manner, _ = c.config.Manner.(manner); c.manner == nil {
		c.manner, c.events.ready = plain{}, true
	}
	return c
}

func (plain) refresh(ctx context.Context, c *Container) error {
	if err := c.readSettings(ctx); err != nil {
		return err
	}
	c.solo = newSolo(len(c.beans))
	b := &Build{c: c, ctx: ctx, solo: c.solo, need: (*Build).buildPlain}
	for id := range c.beans {
		if c.beans[id].Is.has(Inner) {
			continue
		}
		if err := b.buildPlain(id); err != nil {
			return err
		}
	}
	return b.placed(b.mayGoOn())
}

// buildPlain meets no loop, since the compiler has followed the start.
func (b *Build) buildPlain(id int) error {
	s := b.solo
	if s.stages[id] >= exposed {
		return nil
	}
	b.chain = append(b.chain, link{id: id, doing: creating})
	defer b.pop()
	err := b.mayGoOn()
	if err == nil {
		err = fault.Try(func() (err error) {
			s.instances[id], err = b.c.build(b.ctx, b, id)
			return err
		})
	}
	if err != nil {
		return b.placed(err)
	}
	if s.stages[id] = finished; identity.IsNil(s.instances[id]) {
		s.instances[id] = nil
	}
	return nil
}

func (plain) closing(context.Context, *Container) error { return nil }

func (plain) destroy(_ context.Context, c *Container) error {
	c.endLife()
	c.emptied.Store(true)
	return nil
}
