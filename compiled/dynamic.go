package compiled

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// Dynamic finishes the beans whose functions cannot know their callbacks: those that are [Open], and
// all if there is a post-processor. A plan names it only if it has such beans, so that no other
// program links it.
type Dynamic struct {
	finish func(b *Build, hooks []processor, made any) (any, error)
	early  func(b *Build, hooks []processor, id int, made any) (any, error)
	// annotations is the post-processor that calls PostConstruct and PreDestroy, or nil.
	annotations any
}

// NewDynamic is told whether the bean files have <context:annotation-config>.
func NewDynamic(annotationConfig bool) Dynamic {
	d := Dynamic{finish: (*Build).finishDynamic, early: (*Build).earlyReference}
	if annotationConfig {
		d.annotations = annotations{}
	}
	return d
}

func (b *Build) earlyReference(hooks []processor, id int, made any) (any, error) {
	return b.postProcess(b.c.withProxy(hooks, id, made, nil), earlyReference, id, b.c.target(id, made))
}

func (b *Build) finishDynamic(hooks []processor, made any) (any, error) {
	id, build := b.top().id, b.top().build
	def, raw := &b.c.beans[id], b.c.target(id, made)
	handedOut := func() bool { return build != nil && build.Early() != nil }
	bean, err := b.initialize(b.c.withProxy(hooks, id, made, handedOut), raw)
	if err != nil {
		return nil, b.abandon(b.placed(err))
	}
	return bean, b.manage(raw, bean, func(stage Stage, bean any) ([]callback, error) {
		own, err := b.discover(stage, b.c.target(id, bean))
		if stage != Destroy {
			return own, err
		}
		if len(own)+len(b.cleanups()) == 0 && !def.Is.has(NamesDestroy) {
			own = closer(raw, def.Is.has(InfersDestroy))
		}
		return append(beforeDestruction(hooks, raw, def.Name), own...), err
	})
}

// discover is bind with the method that the bean has under the stage's usual name. That comes before a
// named init or destroy method, and gives way to any other.
func (b *Build) discover(stage Stage, bean any) ([]callback, error) {
	usual, call := conventional(stage, bean)
	bound, err := b.bind(stage, bean, usual)
	yields := func(c callback) bool { return c.method == usual || stage != Init && stage != Destroy }
	if call != nil && !slices.ContainsFunc(bound, yields) {
		bound = slices.Insert(bound, 0, callback{stage: stage, method: usual, call: call})
	}
	return bound, err
}

// initialize takes a populated instance through the post-processors and its init callbacks, and returns
// what has become of it.
func (b *Build) initialize(hooks []processor, raw any) (any, error) {
	id := b.top().id
	if b.c.beans[id].Is.has(Open) {
		if err := tellName(raw, b.c.beans[id].Name); err != nil {
			return nil, err
		}
	}
	bean, err := b.postProcess(hooks, beforeInit, id, raw)
	if err != nil {
		return nil, err
	}
	inits, err := b.discover(Init, bean)
	for i := 0; i < len(inits) && err == nil; i++ {
		err = b.Fail("", inits[i].method, inits[i].try(b.ctx))
	}
	if err == nil {
		bean, err = b.postProcess(hooks, afterInit, id, bean)
	}
	if err != nil {
		return nil, err
	}
	return b.reconcileWithEarlyReference(raw, bean)
}

// reconcileWithEarlyReference returns what the world gets of a singleton that a cycle has seen already,
// and fails if others hold an instance that a post-processor has since replaced.
func (b *Build) reconcileWithEarlyReference(raw, bean any) (any, error) {
	top := b.top()
	if top.build == nil || top.build.Early() == nil {
		return bean, nil
	}
	if early := top.build.Early().Bean; identity.Same(raw, bean) || identity.Same(early, bean) {
		return early, nil
	}
	holders := slices.DeleteFunc(b.c.graph.Neighbours(b.c.node(top.id), true), func(n *node) bool { return n.def.Is.has(Inner) })
	if len(holders) == 0 {
		return bean, nil
	}
	return nil, fault.New(beans.ErrInCreation, "it was injected into %s as part of a cycle, and then replaced by a post-processor", suggest.List(namesOf(holders))).
		Hint("break the cycle, or let the post-processor replace it in EarlyBeanReference")
}

// Instance returns what a value behind an interface is as a bean: a struct is moved behind a pointer,
// and a nil pointer or func is plain nil.
func Instance[T any](made T) (bean T) {
	v := reflect.ValueOf(made)
	switch {
	case identity.IsNil(made):
		return bean
	case v.Kind() != reflect.Struct:
		return made
	}
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer.Interface().(T)
}
