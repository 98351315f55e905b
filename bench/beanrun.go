package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"testing/fstest"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/bench/item"
	appctx "github.com/beanrun/beanrun/context"
)

const (
	beanFile = "workload.xml"
	nap      = 20 * time.Millisecond
)

var errMiswired = errors.New("a bean is not wired and initialised")

// sleeper waits in its init method, as a bean that opens a connection does.
type sleeper struct{}

func (*sleeper) Init() { time.Sleep(nap) }

// project is a workload, ready to boot.
type project struct {
	n       int
	variant variant
	xml     []byte
	files   fstest.MapFS
}

func newProject(n int, v variant, extra string) project {
	p := project{n: n, variant: v, xml: workload(n, v, extra)}
	p.files = fstest.MapFS{beanFile: {Data: p.xml}}
	if v == placeholders {
		p.files["workload.properties"] = &fstest.MapFile{Data: workloadProperties(n)}
	}
	return p
}

func registry() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[item.Item](types, beans.Named("bench.Item"))
	beans.Register[item.Plain](types, beans.Named("bench.Plain"))
	beans.Register[item.Wired](types, beans.Named("bench.Wired"))
	beans.Register[item.Config](types, beans.Named("bench.Config"))
	beans.Register[sleeper](types, beans.Named("bench.Sleeper"))
	return types
}

func (p project) read() (*appctx.Context, error) {
	app := appctx.New(registry(), appctx.WithClasspath(p.files))
	return app, app.Read(beanFile)
}

func (p project) load() (*appctx.Context, error) {
	return appctx.Load(context.Background(), registry(), beanFile, appctx.WithClasspath(p.files))
}

// boot reads, refreshes and closes.
func (p project) boot() error {
	app, err := p.load()
	if err != nil {
		return err
	}
	return errors.Join(p.verify(app), app.Close())
}

// timeRefresh times nothing but Refresh.
func (p project) timeRefresh() (time.Duration, error) {
	app, err := p.read()
	if err != nil {
		return 0, err
	}
	elapsed, err := timed(func() error { return app.Refresh(context.Background()) })
	if err != nil {
		return 0, err
	}
	return elapsed, errors.Join(p.verify(app), app.Close())
}

// verify looks at the last singleton without building it.
func (p project) verify(app *appctx.Context) error {
	last := p.n - 1
	bean, _ := app.Factory().Singleton("b" + strconv.Itoa(last))
	ok := false
	switch b := bean.(type) {
	case *item.Wired:
		ok = b.Ready && b.Config != nil && b.Left.Size == last/2
	case *item.Item:
		ok = p.variant == dependsOn || b.Is(last) // those of the chains have no references to look at
	}
	if !ok {
		return fmt.Errorf("beanrun, %s: %w", p.variant, errMiswired)
	}
	return nil
}

// The parallel start has 200 beans.
const layers, layerWidth = 4, 50

func timeParallelStart() (time.Duration, error) {
	files := fstest.MapFS{beanFile: {Data: layeredWorkload(layers, layerWidth)}}
	var app *appctx.Context
	elapsed, err := timed(func() (err error) {
		app, err = appctx.Load(context.Background(), registry(), beanFile, appctx.WithClasspath(files), appctx.WithParallel(layerWidth))
		return err
	})
	if err != nil {
		return 0, err
	}
	return elapsed, app.Close()
}
