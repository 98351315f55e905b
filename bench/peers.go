package main

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/beevik/etree"
	"github.com/samber/do/v2"
	"go.uber.org/dig"
	"go.uber.org/fx"

	"github.com/beanrun/beanrun/bench/item"
)

// wiring is what a program that wires from code has at compile time, and so is not timed: names,
// texts and, for fx and dig, a constructor for each bean.
type wiring struct {
	names, texts []string
	constructors []any
	all          any // a function that takes every bean that no other needs
	last         *item.Item
}

func newItem(text string, size int, left, right *item.Item) *item.Item {
	it := new(item.Item)
	it.SetName(text)
	it.SetSize(size)
	it.SetLeft(left)
	it.SetRight(right)
	it.Init()
	return it
}

func newWiring(n int) *wiring {
	w := new(wiring)
	for i := range n {
		w.names, w.texts = append(w.names, "b"+strconv.Itoa(i)), append(w.texts, "item "+strconv.Itoa(i))
	}
	w.makeConstructors()
	return w
}

var itemType = reflect.TypeFor[*item.Item]()

// makeConstructors makes what would be written by hand: functions from a dig.In struct with two named
// fields. It is the fastest way to name parameters in fx; fx.Annotate builds such structs as it boots.
func (w *wiring) makeConstructors() {
	in := func(indices ...int) reflect.Type {
		fields := []reflect.StructField{{Name: "In", Type: reflect.TypeFor[dig.In](), Anonymous: true}}
		for j, i := range indices {
			fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(j), Type: itemType, Tag: reflect.StructTag(`name:"` + w.names[i] + `"`)})
		}
		return reflect.StructOf(fields)
	}
	w.constructors = []any{func() *item.Item { return newItem(w.texts[0], 0, nil, nil) }}
	var leaves []int
	for i := 1; i < len(w.names); i++ {
		t := reflect.FuncOf([]reflect.Type{in(i/2, i/3)}, []reflect.Type{itemType}, false)
		w.constructors = append(w.constructors, reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			left, right := args[0].Field(1).Interface().(*item.Item), args[0].Field(2).Interface().(*item.Item)
			return []reflect.Value{reflect.ValueOf(newItem(w.texts[i], i, left, right))}
		}).Interface())
		if 2*i >= len(w.names) {
			leaves = append(leaves, i)
		}
	}
	w.all = reflect.MakeFunc(reflect.FuncOf([]reflect.Type{in(leaves...)}, nil, false), func(args []reflect.Value) []reflect.Value {
		w.last = args[0].Field(len(leaves)).Interface().(*item.Item)
		return nil
	}).Interface()
}

func (w *wiring) verify(peer string, last *item.Item) error {
	if w.last = nil; !last.Is(len(w.names) - 1) {
		return fmt.Errorf("%s: %w", peer, errMiswired)
	}
	return nil
}

func (w *wiring) bootFx() error {
	provided := make([]any, len(w.names))
	for i, name := range w.names {
		provided[i] = fx.Annotated{Name: name, Target: w.constructors[i]}
	}
	app := fx.New(fx.NopLogger, fx.Provide(provided...), fx.Invoke(w.all))
	ctx := context.Background()
	return errors.Join(app.Start(ctx), w.verify("fx", w.last), app.Stop(ctx))
}

func (w *wiring) bootDig() error {
	c := dig.New(dig.DeferAcyclicVerification())
	for i, name := range w.names {
		if err := c.Provide(w.constructors[i], dig.Name(name)); err != nil {
			return err
		}
	}
	if err := c.Invoke(w.all); err != nil {
		return err
	}
	return w.verify("dig", w.last)
}

func (w *wiring) doProvider(i int) do.Provider[*item.Item] {
	return func(injector do.Injector) (*item.Item, error) {
		if i == 0 {
			return newItem(w.texts[0], 0, nil, nil), nil
		}
		left, err := do.InvokeNamed[*item.Item](injector, w.names[i/2])
		if err != nil {
			return nil, err
		}
		right, err := do.InvokeNamed[*item.Item](injector, w.names[i/3])
		if err != nil {
			return nil, err
		}
		return newItem(w.texts[i], i, left, right), nil
	}
}

// loadDo provides and builds every bean. Shutting down is left out of do's time, in its favour.
func (w *wiring) loadDo() (*do.RootScope, error) {
	injector := do.New()
	for i, name := range w.names {
		do.ProvideNamed(injector, name, w.doProvider(i))
	}
	do.ProvideNamedTransient(injector, "fresh", w.doProvider(freshIndex))
	var last *item.Item
	for _, name := range w.names {
		var err error
		if last, err = do.InvokeNamed[*item.Item](injector, name); err != nil {
			return nil, err
		}
	}
	return injector, w.verify("do", last)
}

func (w *wiring) bootDo() error {
	_, err := w.loadDo()
	return err
}

// byHand wires the beans with no container, into the map that is the floor for a lookup.
func (w *wiring) byHand() map[string]any {
	items := make([]*item.Item, len(w.names))
	byName := make(map[string]any, len(items))
	for i, name := range w.names {
		items[i] = newItem(w.texts[i], i, items[i/2], items[i/3])
		byName[name] = items[i]
	}
	return byName
}

func (w *wiring) bootByHand() error {
	last, _ := w.byHand()[w.names[len(w.names)-1]].(*item.Item)
	return w.verify("by hand", last)
}

func (p project) parse() error { return etree.NewDocument().ReadFromBytes(p.xml) }
