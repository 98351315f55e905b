package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing/fstest"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/bench/advised"
	appctx "github.com/beanrun/beanrun/context"
)

// adviceFigures are those of one call, in nanoseconds but for the allocations.
type adviceFigures struct {
	around, unadvised, byHand, decorated, spring float64
	allocations                                  float64
}

func bootProxy() (*appctx.Context, advised.Adder, error) {
	types := beans.NewTypeRegistry()
	advised.RegisterTypes(types)
	files := fstest.MapFS{"advised.xml": {Data: []byte(advised.File)}}
	app, err := appctx.Load(context.Background(), types, "classpath:advised.xml", appctx.WithClasspath(files))
	if err != nil {
		return nil, nil, err
	}
	proxy, err := beans.Get[advised.Adder](app, "till")
	if _, itself := proxy.(*advised.Till); itself {
		err = errMiswired
	}
	return app, proxy, err
}

// The loops are kept from being inlined, which would let the compiler see through the interface.

//go:noinline
func addAdvised(adder advised.Adder) loop {
	return func(n int) (err error) {
		ctx, total := context.Background(), 0
		for range n {
			total, err = adder.Add(ctx, 1)
		}
		return checked(total >= n, err)
	}
}

//go:noinline
func addUnadvised(adder advised.Adder) loop {
	return func(n int) (err error) {
		ctx, total := context.Background(), 0
		for range n {
			total, err = adder.AddUnadvised(ctx, 1)
		}
		return checked(total >= n, err)
	}
}

func (r *run) measureAdvice() error {
	app, proxy, err := bootProxy()
	if err != nil {
		return err
	}
	f, wrapper := &r.advice, &advised.Wrapper{Till: new(advised.Till)}
	err = race(r.rounds,
		entrant{&f.around, perCall(r.calls/5, addAdvised(proxy))},
		entrant{&f.unadvised, perCall(r.calls, addUnadvised(proxy))}, entrant{&f.byHand, perCall(r.calls, addUnadvised(wrapper))},
		entrant{&f.decorated, perCall(r.calls, addUnadvised(&advised.Decorator{Adder: new(advised.Till)}))})
	_, objects, failure := allocated(func() error { return addAdvised(proxy)(r.calls) })
	if f.allocations = objects / float64(r.calls); !r.quick {
		f.spring = springsProxy()
	}
	return errors.Join(err, failure, app.Close())
}

// springsProxy returns zero where Spring is not installed.
func springsProxy() float64 {
	_, out, err := execute("python3", filepath.Join("spring", "proxy"))
	var ns float64
	if err == nil {
		ns, err = strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "Spring's proxy was not measured:", err)
	}
	return ns
}
