package aop

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"strconv"
)

// Call is one call of an advised method. A leading context is not among its arguments, nor a last
// error among its results, and variadic arguments are one slice.
//
// A change to the context or to an argument is seen by the advice further in and by the method. It
// ends when the advice that made it returns, so advice that proceeds again starts from the same values.
//
// Every call has its own Call, which is not safe for concurrent use: advice that proceeds on another
// goroutine must wait for that before it returns.
type Call struct {
	Bean   string
	Method string // as in Go: "SaveOrder"

	ctx     context.Context
	frame   Frame
	chain   *Chain
	next    int // in chain.advice
	changes *change
}

// change is what undoes one SetArg.
type change struct {
	arg     Var
	was     any
	earlier *change
}

// Proceed runs the advice further in and then the method, and returns their error. A panic passes through.
func (c *Call) Proceed() error {
	chain, next := c.chain, c.next
	switch {
	case next < len(chain.advice):
		defer c.restore(c.ctx, chain, next, c.changes)
		c.next++
		return chain.advice[next].Intercept(c)
	case chain.find != nil:
		return c.proceedInScope()
	default:
		return c.frame.Invoke(c.ctx, chain.target)
	}
}

// proceedInScope goes on with the scope's current bean, and with that bean's own advice.
func (c *Call) proceedInScope() error {
	bean, err := c.chain.find(c.scopeContext())
	if err != nil {
		return err
	}
	defer c.restore(c.ctx, c.chain, c.next, c.changes)
	c.chain, c.next = NewProxy(c.Bean, bean, nil).chain(c.Method), 0
	return c.Proceed()
}

// scopeContext returns the call's context or, if it has none, that of the first argument which is or
// has one, as an *http.Request does.
func (c *Call) scopeContext() context.Context {
	if c.ctx != context.Background() {
		return c.ctx
	}
	for _, arg := range c.Args() {
		if v := reflect.ValueOf(arg); v.Kind() == reflect.Pointer && v.IsNil() {
			continue
		}
		switch arg := arg.(type) {
		case context.Context:
			return arg
		case interface{ Context() context.Context }:
			return cmp.Or(arg.Context(), c.ctx)
		}
	}
	return c.ctx
}

func (c *Call) restore(ctx context.Context, chain *Chain, next int, changes *change) {
	c.ctx, c.chain, c.next = ctx, chain, next
	for ; c.changes != changes; c.changes = c.changes.earlier {
		c.changes.arg.set(c.changes.was)
	}
}

// Target returns the bean behind the proxy. Calls made on it are not advised.
func (c *Call) Target() any { return c.chain.target }

// Context returns the method's context, or [context.Background] if it takes none.
func (c *Call) Context() context.Context { return c.ctx }

// SetContext replaces the context. It panics if ctx is nil.
func (c *Call) SetContext(ctx context.Context) {
	if ctx == nil {
		panic(c.mistake("the context cannot be nil"))
	}
	c.ctx = ctx
}

// Args returns a copy of the arguments.
func (c *Call) Args() []any {
	args, _ := c.frame.Vars()
	return values(args)
}

// SetArg replaces an argument, counted from 0. It fails if value is not of the parameter's type.
func (c *Call) SetArg(index int, value any) error {
	args, _ := c.frame.Vars()
	was, err := c.set("argument", args, index, value)
	if err == nil {
		c.changes = &change{args[index], was, c.changes}
	}
	return err
}

// Results returns a copy of the results. They are zero values until the method has run.
func (c *Call) Results() []any {
	_, results := c.frame.Vars()
	return values(results)
}

// SetResult replaces a result, counted from 0. It fails if value is not of the result's type.
func (c *Call) SetResult(index int, value any) error {
	_, results := c.frame.Vars()
	_, err := c.set("result", results, index, value)
	return err
}

func (c *Call) set(what string, vars []Var, index int, value any) (was any, err error) {
	if index < 0 || index >= len(vars) {
		return nil, c.mistake("there is no " + what + " " + strconv.Itoa(index) + ": the method has " + strconv.Itoa(len(vars)))
	}
	was = vars[index].get()
	if !vars[index].set(value) {
		return nil, c.mistake(what + " " + strconv.Itoa(index) + " must be of type " + vars[index].typeName() + ", not " + typeName(value))
	}
	return was, nil
}

func (c *Call) mistake(text string) error {
	return errors.New("advice on " + c.Method + " of bean " + strconv.Quote(c.Bean) + ": " + text)
}

func values(vars []Var) []any {
	all := make([]any, len(vars))
	for i, v := range vars {
		all[i] = v.get()
	}
	return all
}
