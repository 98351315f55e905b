// Package advised is the bean whose calls are measured through a generated proxy.
package advised

//go:generate go run github.com/beanrun/beanrun/cmd/beanrun gen -o beans_gen.go advised.xml

import (
	"context"
	_ "embed"

	"github.com/beanrun/beanrun/aop"
)

// File wires a Till with advice on Add alone.
//
//go:embed advised.xml
var File string

// Adder is what callers know of a Till.
type Adder interface {
	Add(ctx context.Context, amount int) (int, error)
	AddUnadvised(ctx context.Context, amount int) (int, error)
}

// Till does next to nothing, so that a call's time is that of getting to it.
type Till struct{ total int }

// Add returns the new total.
func (t *Till) Add(_ context.Context, amount int) (int, error) {
	t.total += amount
	return t.total, nil
}

// AddUnadvised is Add under a name that the pointcut does not select.
func (t *Till) AddUnadvised(ctx context.Context, amount int) (int, error) { return t.Add(ctx, amount) }

// Counter is an aspect.
type Counter struct{ Calls int }

// Around counts the call.
func (c *Counter) Around(call *aop.Call) error {
	c.Calls++
	return call.Proceed()
}

// Wrapper is what one would write by hand. It holds the concrete type, as the proxy does.
type Wrapper struct {
	Till  *Till
	Calls int
}

// Add counts the call.
func (w *Wrapper) Add(ctx context.Context, amount int) (int, error) {
	w.Calls++
	return w.Till.Add(ctx, amount)
}

// AddUnadvised only passes the call on.
func (w *Wrapper) AddUnadvised(ctx context.Context, amount int) (int, error) {
	return w.Till.AddUnadvised(ctx, amount)
}

// Decorator is the usual wrapper: it holds the interface, so the target's method is not inlined into it.
type Decorator struct{ Adder }

// AddUnadvised only passes the call on.
func (d *Decorator) AddUnadvised(ctx context.Context, amount int) (int, error) {
	return d.Adder.AddUnadvised(ctx, amount)
}
