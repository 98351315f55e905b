package compiled

import (
	"context"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Expose lets a cycle have the singleton under construction before it is finished.
func (b *Build) Expose(instance any) {
	switch top := b.top(); {
	case top.build != nil:
		top.build.Expose(instance)
	case b.solo != nil && b.c.beans[top.id].Is.hasCell():
		b.solo.stages[top.id], b.solo.instances[top.id] = exposed, instance
	}
}

// create makes an instance of the bean at the top of the chain.
func (b *Build) create() (bean any, err error) {
	c, top := b.c, b.top()
	if top.doing = creating; c.config.Logger == nil && c.config.Busy == nil {
		return b.doCreate(top.id)
	}
	id := top.id
	defer c.busy(id, "create")()
	if bean, err = b.doCreate(id); c.beans[id].Is.isSingleton() {
		c.log("created", id, err)
	}
	return bean, err
}

func (b *Build) doCreate(id int) (any, error) {
	if err := b.mayGoOn(); err != nil {
		return nil, b.placed(err)
	}
	hooks := b.c.currentProcessors()
	bean, err := b.call(b.ctx, id)
	if identity.IsNil(bean) {
		bean = nil
	}
	switch is := b.c.beans[id].Is; {
	case err != nil:
		return nil, b.abandon(b.placed(err))
	case bean != nil && (is.has(Open) || b.c.hasProcessors):
		return b.c.plan.Dynamic.finish(b, hooks, bean)
	case b.top().callbacks != nil || is.has(Listener):
		return bean, b.manage(b.c.target(id, bean), bean, func(stage Stage, bean any) ([]callback, error) { return b.bind(stage, bean, "") })
	default:
		return bean, nil
	}
}

// call runs the function of a bean.
func (b *Build) call(ctx context.Context, id int) (bean any, err error) {
	defer fault.Catch(&err)
	return b.c.build(ctx, b, id)
}
