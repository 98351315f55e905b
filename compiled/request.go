package compiled

import (
	"context"

	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/engine/requests"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// BeginRequest returns a context that carries a new request scope. Lookups under it share their
// scope="request" beans, until end destroys those, newest first.
func (c *Container) BeginRequest(ctx context.Context) (_ context.Context, end func() error) {
	return requests.Begin(ctx)
}

func (b *Build) createInRequest(id int, mark once.Mark) (any, error) {
	if b.ctx == b.c.alive && b.c.builds.Busy() {
		b.identify() // a bean's own lookup belongs to the request that the bean is being built in
	}
	n := b.c.node(id)
	cell, err := requests.Of(b.ctx).CellOf(n)
	if err == nil {
		err = b.mayGoOn()
	}
	if err != nil {
		return nil, b.Fail("", wording.Part("scope", "request"), err)
	}
	if o := cell.Load(); o != nil {
		return o.Bean, nil
	}
	b.identify()
	instance, err := b.builder.Build(n, cell, func(build *once.Build) (any, error) {
		if len(n.def.DependsOn) > 0 {
			build.JoinSince(mark)
		}
		return b.create()
	})
	return instance.Bean, b.explainLoop(id, err, wording.PrototypeLoop)
}
