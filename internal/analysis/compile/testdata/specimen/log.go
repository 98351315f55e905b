// Package specimen has the beans of the differential tests. They log what is done to them, so that an
// interpreted and a compiled application can be compared.
package specimen

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/probe"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// The log is global since compiled code calls plain functions.
var (
	mu    sync.Mutex
	lines []string // guarded by mu
	built int      // guarded by mu
)

// ErrFailure is the error of a specimen that was told to fail.
var ErrFailure = errors.New("told to fail")

func note(what string, args ...any) {
	line := what + show(args) // advice on ID may build a bean
	mu.Lock()
	defer mu.Unlock()
	lines = append(lines, line)
}

func nextID(kind string) string {
	mu.Lock()
	defer mu.Unlock()
	built++
	return fmt.Sprint(kind, "#", built)
}

// show prints a part as its id, and anything else with its type.
func show(value any) string {
	v := reflect.ValueOf(value)
	if !v.IsValid() {
		return "nil"
	}
	var items []string
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice || kind == reflect.Func) && v.IsNil():
		return fmt.Sprintf("%T(nil)", value)
	case v.Type().Implements(reflect.TypeFor[Part]()):
		return value.(Part).ID()
	case v.Type().Implements(reflect.TypeFor[beans.FactoryBean]()):
		return "a built-in FactoryBean"
	case v.Type().Implements(reflect.TypeFor[fmt.Stringer]()):
		items = append(items, value.(fmt.Stringer).String())
	case kind == reflect.Pointer:
		return "&" + show(v.Elem().Interface())
	case kind == reflect.Func, kind == reflect.Chan:
	case kind == reflect.Map:
		for key, item := range v.Seq2() {
			items = append(items, show(key.Interface())+": "+show(item.Interface()))
		}
		slices.Sort(items)
	case kind == reflect.Slice, kind == reflect.Array:
		for _, item := range v.Seq2() {
			items = append(items, show(item.Interface()))
		}
	case kind == reflect.Struct:
		for field, item := range v.Fields() {
			if field.IsExported() && !item.IsZero() {
				items = append(items, field.Name+": "+show(item.Interface()))
			}
		}
	default:
		items = append(items, fmt.Sprintf("%#v", value))
	}
	return strings.TrimPrefix(fmt.Sprintf("%T(%s)", value, strings.Join(items, ", ")), "[]interface {}")
}

// App is what an interpreted and a compiled application have in common.
type App struct {
	Get          func(ctx context.Context, name string) (any, error)
	Health       func(context.Context) any
	Publish      func(context.Context, any) error
	BeginRequest func(context.Context) (context.Context, func() error)
	Close        func() error
}

// StopTimeout is long enough for any callback that does not hang.
const StopTimeout = time.Minute

// Play starts an application, gets each bean outside a request and twice in one, and closes it. It
// returns the log.
func Play(ctx context.Context, start func() (App, error), names ...string) string {
	mu.Lock()
	lines, built = nil, 0
	mu.Unlock()
	if app, err := start(); noteOutcome("start", nil, err) {
		inRequest, end := app.BeginRequest(ctx)
		for _, ctx := range []context.Context{ctx, inRequest, inRequest} {
			for _, name := range names {
				bean, err := app.Get(ctx, name)
				noteOutcome("get "+name, bean, err)
				if proxy, ok := bean.(interface{ Link(Part) error }); ok && aop.Target(bean) != bean {
					_ = fault.Try(func() error { return proxy.Link(nil) }) // the log has the calls
				}
			}
		}
		noteOutcome("end the request", nil, end())
		noteOutcome("publish", nil, app.Publish(ctx, "news"))
		for _, result := range reflect.ValueOf(app.Health(ctx)).Seq2() {
			err, _ := result.FieldByName("Err").Interface().(error)
			noteOutcome("health of "+result.FieldByName("Bean").String(), nil, err)
		}
		noteOutcome("close", nil, app.Close())
		if len(names) > 0 {
			_, err = app.Get(ctx, names[0])
			note("closed", errors.Is(err, beans.ErrClosed))
		}
	}
	mu.Lock()
	defer mu.Unlock()
	return strings.Join(lines, "\n")
}

// noteOutcome logs the kind of each error, and its bean. The wording may differ.
func noteOutcome(step string, result any, err error) (ok bool) {
	if err == nil {
		note("= "+step, result)
	}
	for _, failure := range locate.Split(err) {
		kind := probe.Kind(failure)
		if errors.Is(failure, ErrFailure) {
			kind = "told to fail"
		}
		note("! "+step, kind, failure.Bean)
	}
	return err == nil
}
