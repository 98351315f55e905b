package compiled

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/order"
)

// processor is a bean post-processor.
type processor struct {
	name string
	bean any
}

func (c *Container) currentProcessors() []processor {
	if all := c.processors.Load(); all != nil {
		return *all
	}
	return nil
}

// registerProcessors builds the bean post-processors by rank. Each group sees the later ones being built.
func (c *Container) registerProcessors(ctx context.Context) (err error) {
	b := c.begin(ctx)
	defer b.end(&err)
	var all []processor
	for _, rank := range []Traits{PriorityProcessor, OrderedProcessor, Processor} {
		group, err := b.buildProcessors(rank)
		if err != nil {
			return err
		}
		all = slices.Concat(all, group)
		c.processors.Store(new(all))
	}
	if annotations := c.plan.Dynamic.annotations; annotations != nil { // as in Spring, it moves to the end
		all = slices.DeleteFunc(slices.Clone(all), func(p processor) bool { return p.name == "" })
		c.processors.Store(new(append(all, processor{bean: annotations})))
	}
	return nil
}

func (b *Build) buildProcessors(rank Traits) (group []processor, err error) {
	if annotations := b.c.plan.Dynamic.annotations; annotations != nil && rank == PriorityProcessor {
		group = append(group, processor{bean: annotations})
	}
	for _, id := range b.c.special {
		if !b.c.beans[id].Is.has(rank) {
			continue
		}
		instance, err := b.instance(id)
		if err != nil {
			return nil, b.placed(err)
		}
		group = append(group, processor{b.c.beans[id].Name, instance.Bean})
	}
	return group, b.c.place(noBean, "BeanOrder", order.Sort(group, func(p processor) any { return p.bean }))
}

// hook is one of the methods through which a post-processor may replace a bean.
type hook string

const (
	earlyReference hook = "EarlyBeanReference"
	beforeInit     hook = "PostProcessBeforeInit"
	afterInit      hook = "PostProcessAfterInit"
)

// of returns nil if the post-processor lacks the hook.
func (h hook) of(bean any) func(context.Context, any, string) (any, error) {
	if p, ok := bean.(beans.EarlyReferenceProcessor); ok && h == earlyReference {
		return p.EarlyBeanReference
	}
	if p, ok := bean.(beans.BeforeInitProcessor); ok && h == beforeInit {
		return p.PostProcessBeforeInit
	}
	if p, ok := bean.(beans.AfterInitProcessor); ok && h == afterInit {
		return p.PostProcessAfterInit
	}
	return nil
}

// postProcess passes a bean from hook to hook, until one returns nil.
func (b *Build) postProcess(hooks []processor, h hook, id int, bean any) (any, error) {
	def := &b.c.beans[id]
	for _, p := range hooks {
		call := h.of(p.bean)
		if call == nil {
			continue
		}
		var next any
		err := fault.Try(func() (err error) {
			next, err = call(b.ctx, bean, def.Name)
			return err
		})
		if err != nil {
			return nil, b.failIn(id, def.Place, p.describe(string(h), "PostConstruct"), err)
		}
		if identity.IsNil(next) {
			break
		}
		bean = next
	}
	return bean, nil
}

// describe names a hook for an error. That of the annotations goes by the bean's own method.
func (p processor) describe(hook, method string) string {
	if p.name == "" {
		return method
	}
	return hook + " of " + strconv.Quote(p.name)
}

// beforeDestruction returns the hooks that want to be called before a bean's own destroy callbacks.
func beforeDestruction(hooks []processor, raw any, name string) (calls []callback) {
	for _, p := range hooks {
		destroyer, wanted := p.bean.(beans.DestructionProcessor)
		if wanted { // one that panics here gets to do so again where that is reported
			_ = fault.Try(func() error { wanted = destroyer.RequiresDestruction(raw); return nil })
		}
		if wanted {
			calls = append(calls, callback{stage: preDestroy, method: p.describe("PostProcessBeforeDestruction", "PreDestroy"), call: func(ctx context.Context) error {
				return destroyer.PostProcessBeforeDestruction(ctx, raw, name)
			}})
		}
	}
	return calls
}

// annotations is the post-processor of <context:annotation-config>, for the beans whose functions cannot
// know their callbacks.
type annotations struct{}

func (annotations) BeanHasPriority() {}
func (annotations) BeanOrder() int   { return math.MaxInt32 - 2 }

func (annotations) PostProcessBeforeInit(ctx context.Context, bean any, _ string) (any, error) {
	if call := postConstructOf(bean); call != nil {
		return bean, call(ctx)
	}
	return bean, nil
}

func (annotations) RequiresDestruction(bean any) bool { return preDestroyOf(bean) != nil }

func (annotations) PostProcessBeforeDestruction(ctx context.Context, bean any, _ string) error {
	return preDestroyOf(bean)(ctx)
}
