package compiled

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Make is [Lookup] for a prototype. It is given the bean's function, and calls that directly once the
// singletons that it needs are finished.
func Make[T, A any](ctx context.Context, c *Container, bean int, app A, build func(context.Context, A, *Build) (any, error)) (typed T, err error) {
	b := c.shortcuts[bean].Load()
	if b == nil || b.epoch != c.graph.Epoch() || c.builds.Closed() || ctx == nil || ctx.Err() != nil {
		return find[T](ctx, c, bean)
	}
	if ctx == context.TODO() {
		ctx = c.alive
	}
	built := false
	defer func() {
		if built {
			return
		}
		if value := recover(); value != nil {
			err = fault.Recovered(value)
		}
		err = (&Build{c: b.c, ctx: ctx, chain: b.chain}).placed(err)
	}()
	made, err := build(ctx, app, b)
	if built = err == nil; !built {
		return typed, err
	}
	if typed, ok := made.(T); ok {
		return typed, nil
	}
	return refitted[T](c, bean, made)
}

func buildOnTop(ctx context.Context, c *Container, b *Build) (any, error) {
	return c.build(ctx, b, b.top().id)
}

// hasShortcut reports whether there is nothing for a Build to do in making a prototype, now that the
// graph has its edges. Last is the link of its latest instance.
func (c *Container) hasShortcut(def *Bean, last link) bool {
	unfinished := func(id int) bool {
		o := c.node(id).instance.Load()
		return o == nil || o.IsFactory
	}
	return !def.Is.has(Recursive|Factory|Open) && !c.hasProcessors && last.callbacks == nil &&
		!slices.ContainsFunc(def.Needs, unfinished) && !slices.ContainsFunc(def.DependsOn, unfinished)
}
