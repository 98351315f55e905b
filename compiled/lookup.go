package compiled

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// GetBean returns the bean with that name or alias, building it if need be. For a FactoryBean it returns
// the product; "&name" returns the FactoryBean itself. It serves where a post-processor has replaced a
// bean by one of another type than its field or method has.
func (c *Container) GetBean(ctx context.Context, name string) (any, error) {
	plain := strings.TrimLeft(name, "&")
	id, ok := c.index()[plain]
	if !ok && slices.Contains(c.plan.Abstract, plain) {
		return nil, c.place(noBean, "", wording.Abstract(plain))
	} else if !ok {
		return nil, c.place(noBean, "", wording.NoSuchBean(plain, slices.Collect(maps.Keys(c.index()))))
	}
	return c.lookUp(ctx, id, plain != name)
}

// Lookup returns a bean as a T, building it if need be. With context.TODO it does so under the context of
// the bean whose code is calling, if there is one.
func Lookup[T any](ctx context.Context, c *Container, bean int) (T, error) {
	if c.shortcuts[bean].Load() != nil {
		return Make[T](ctx, c, bean, c, buildOnTop)
	}
	return find[T](ctx, c, bean)
}

func find[T any](ctx context.Context, c *Container, bean int) (T, error) {
	found, err := c.lookUp(ctx, bean, false)
	if typed, ok := found.(T); ok || err != nil {
		return typed, err
	}
	return refitted[T](c, bean, found)
}

func refitted[T any](c *Container, bean int, found any) (_ T, err error) {
	typed, ok := fit[T](found)
	if !ok {
		err = c.place(noBean, "", wrongType[T](c.beans[bean].Name, found, beans.ErrWrongType))
	}
	return typed, err
}

// Field returns a finished singleton as a T. It warns if a post-processor has made it something else.
func Field[T any](c *Container, bean int) T {
	found, _ := c.lookUp(context.TODO(), bean, false) // it fails only if the application has closed itself already
	typed, ok := found.(T)
	if !ok && found != nil {
		c.Warn(c.place(bean, "", fault.New(beans.ErrWrongType, "a post-processor has made it a %T, so its field stays nil", found).
			Hint("get it with GetBean, or let its constructor return an interface")))
	}
	return typed
}

// Provider returns a func that gets a bean on each call, for the bean under construction to keep.
func Provider[T any](b *Build, bean int) func(context.Context) (T, error) {
	c, holder := b.c, b.top().id
	var recorded atomic.Uint64 // the graph's epoch
	return func(ctx context.Context) (T, error) {
		typed, err := Lookup[T](ctx, c, bean)
		if epoch := c.graph.Epoch(); err == nil && recorded.Load() != epoch && c.node(bean).instance.Load() != nil {
			c.graph.Add(c.node(holder), c.node(bean)) // so that the holder is destroyed first
			recorded.Store(epoch)
		}
		return typed, err
	}
}

func (c *Container) lookUp(ctx context.Context, id int, wantsFactory bool) (any, error) {
	n := c.node(id)
	if c.emptied.Load() {
		return nil, c.place(noBean, "", closedProblem())
	}
	if o := n.instance.Load(); o != nil && o.IsFactory == wantsFactory {
		return o.Bean, nil
	} else if product := n.product.Load(); o != nil && product != nil {
		return product.Bean, nil
	}
	return c.lookUpSlowly(ctx, n, wantsFactory)
}

func (c *Container) lookUpSlowly(ctx context.Context, n *node, wantsFactory bool) (bean any, err error) {
	b := c.begin(ctx)
	defer b.end(&err)
	epoch := c.graph.Epoch()
	if bean, err = b.get(n.id, wantsFactory); err != nil {
		return nil, b.placed(err)
	}
	if n.def.Is.has(Prototype) && c.hasShortcut(n.def, b.chain[:1][0]) {
		c.shortcuts[n.id].Store(&Build{c: c, ctx: c.alive, chain: []link{{id: n.id}}, epoch: epoch})
	}
	return bean, nil
}

// fit is a type assertion that also takes nil, and follows or takes a pointer.
func fit[T any](bean any) (typed T, ok bool) {
	if typed, ok = bean.(T); ok || bean == nil {
		return typed, true
	}
	if pointer, ok := bean.(*T); ok && pointer != nil {
		return *pointer, true
	}
	return typed, refit(reflect.ValueOf(bean), reflect.ValueOf(&typed).Elem())
}

// refit covers the types that differ in their names alone, and a value that is wanted behind a pointer.
func refit(from, to reflect.Value) bool {
	if to.Kind() == reflect.Pointer && to.Type().Elem() == from.Type() {
		to.Set(reflect.New(from.Type()))
		to = to.Elem()
	}
	ok := from.Type().AssignableTo(to.Type())
	if ok {
		to.Set(from)
	}
	return ok
}

func wrongType[T any](name string, bean any, kind error) error {
	return fault.New(kind, "cannot use the bean %q, a %T, as %s", name, bean, reflect.TypeFor[T]())
}
