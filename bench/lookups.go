package main

import (
	"github.com/samber/do/v2"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/bench/item"
	appctx "github.com/beanrun/beanrun/context"
)

// loop does one operation n times. Each is written out, so that no call is added to what it measures.
type loop func(n int) error

// booted is beanrun, do and a plain map, each holding the workload.
type booted struct {
	app    *appctx.Context
	do     *do.RootScope
	byName map[string]any
}

func bootAll(n int) (b booted, err error) {
	w := newWiring(n)
	b.byName = w.byHand()
	if b.do, err = w.loadDo(); err == nil {
		b.app, err = newProject(n, plain, lookupBeans()).load()
	}
	return b, err
}

func checked(ok bool, err error) error {
	if err == nil && !ok {
		return errMiswired
	}
	return err
}

func (b booted) mapLookup(name string) loop {
	return func(n int) error {
		var it *item.Item
		for range n {
			it, _ = b.byName[name].(*item.Item)
		}
		return checked(it.Is(freshIndex), nil)
	}
}

func (b booted) get(name string) loop {
	return func(n int) (err error) {
		var it *item.Item
		for range n {
			it, err = beans.Get[*item.Item](b.app, name)
		}
		return checked(it.Is(freshIndex), err)
	}
}

func (b booted) getByType(n int) (err error) {
	var config *item.Config
	for range n {
		config, err = beans.GetByType[*item.Config](b.app)
	}
	return checked(config != nil, err)
}

func (b booted) prototypeWithFields(n int) (err error) {
	var it *item.Plain
	for range n {
		it, err = beans.Get[*item.Plain](b.app, "freshFields")
	}
	return checked(err == nil && it.Is(freshIndex), err)
}

func (b booted) doGet(name string) loop {
	return func(n int) (err error) {
		var it *item.Item
		for range n {
			it, err = do.InvokeNamed[*item.Item](b.do, name)
		}
		return checked(it.Is(freshIndex), err)
	}
}

func (b booted) prototypeByHand(n int) error {
	left, right := b.byName["b3"].(*item.Item), b.byName["b2"].(*item.Item)
	made := make([]*item.Item, 1) // so that the item is put on the heap, as the others' are
	for range n {
		made[0] = newItem("item 7", freshIndex, left, right)
	}
	return checked(made[0].Is(freshIndex), nil)
}
