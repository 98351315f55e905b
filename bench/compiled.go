package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/beanrun/beanrun/bench/item"
	"github.com/beanrun/beanrun/bench/wired"
)

// compiledFigures are those of beanrun compile.
type compiledFigures struct {
	// These come from one process, in which the contenders take turns.
	Boot, Do, Hand           float64
	Prototype, HandPrototype float64

	size, handSize, destroyingSize float64 // in bytes
	small, large                   buildCost
}

type buildCost struct{ time, mib float64 }

// workshop is a folder with a beanrun binary, in which the compiled programs are built.
type workshop string

func (w workshop) path(name string) string { return filepath.Join(string(w), name) }

func (r *run) measureCompiled() (err error) {
	dir, err := os.MkdirTemp("", "beanrun-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	w, f := workshop(dir), &r.compiled
	if err := command("go", "build", "-o", w.path("beanrun.exe"), "github.com/beanrun/beanrun/cmd/beanrun")(); err != nil {
		return err
	}
	if err := w.measureSizes(f); err != nil {
		return err
	}
	if f.small, err = w.measureBuild(r.beans/10, min(r.rounds, 3)); err != nil {
		return err
	}
	if f.large, err = w.measureBuild(r.beans, min(r.rounds, 3)); err != nil {
		return err
	}
	_, out, err := execute("go", "run", "-overlay", w.path("overlay.json"), ".", "-wired", "-quick="+strconv.FormatBool(r.quick))
	if err != nil {
		return err
	}
	return json.Unmarshal(out, f)
}

// compile returns the Go for a bean file, and makes the overlay put the folder's wiring_gen.go in place
// of that of a package.
func (w workshop) compile(xml []byte, folder, pkg string) ([]byte, error) {
	replaced, err := filepath.Abs(filepath.Join(folder, "wiring_gen.go"))
	if err != nil {
		return nil, err
	}
	overlay, err := json.Marshal(map[string]any{"Replace": map[string]string{replaced: w.path("wiring_gen.go")}})
	if err = errors.Join(err, os.WriteFile(w.path("overlay.json"), overlay, 0o600), os.WriteFile(w.path("app.xml"), xml, 0o600)); err != nil {
		return nil, err
	}
	_, source, err := execute(w.path("beanrun.exe"), "compile", "--package", pkg, w.path("app.xml"))
	return source, errors.Join(err, os.WriteFile(w.path("wiring_gen.go"), source, 0o600))
}

func (w workshop) measureSizes(f *compiledFigures) error {
	xml, err := os.ReadFile("size/compiled/app.xml")
	if err != nil {
		return err
	}
	destroying := bytes.Replace(xml, []byte(`id="greeter"`), []byte(`id="greeter" destroy-method="Greet"`), 1)
	for size, xml := range map[*float64][]byte{&f.size: xml, &f.destroyingSize: destroying} {
		if _, err = w.compile(xml, "size/compiled", "main"); err == nil {
			*size, err = w.strippedSize("./size/compiled")
		}
		if err != nil {
			return err
		}
	}
	f.handSize, err = w.strippedSize("./size/byhand")
	return err
}

func (w workshop) strippedSize(pkg string) (float64, error) {
	binary := w.path("sized.exe")
	if err := command("go", "build", "-overlay", w.path("overlay.json"), "-ldflags=-s -w", "-o", binary, pkg)(); err != nil {
		return 0, err
	}
	if _, out, err := execute(binary); err != nil || !bytes.HasPrefix(out, []byte("Hello, Ada!")) {
		return 0, errors.Join(errMiswired, err)
	}
	info, err := os.Stat(binary)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()), nil
}

// measureBuild builds package wired with n beans. A new comment keeps each round from the build cache,
// which has all that the package imports.
func (w workshop) measureBuild(n, rounds int) (buildCost, error) {
	source, err := w.compile(forLinker(workload(n, plain, "")), "wired", "wired")
	if err == nil {
		err = command("go", "build", "./wired")()
	}
	var times, peaks []float64
	for range rounds {
		if err == nil {
			err = os.WriteFile(w.path("wiring_gen.go"), fmt.Appendf(source, "\n// %s\n", time.Now()), 0o600)
		}
		if err != nil {
			return buildCost{}, err
		}
		var state *os.ProcessState
		start := time.Now()
		state, _, err = execute("go", "build", "-overlay", w.path("overlay.json"), "./wired")
		times, peaks = append(times, float64(time.Since(start))), append(peaks, peakMiB(state))
	}
	return buildCost{median(times), median(peaks)}, err
}

// raceWired runs in the benchmark that has been built with the whole workload.
func (r *run) raceWired() error {
	app, err := wired.NewApp(context.Background())
	if err != nil {
		return err
	}
	w, f := newWiring(r.beans), &r.compiled
	last, err := app.GetBean(context.Background(), w.names[r.beans-1])
	if err != nil {
		return err
	}
	byHand := booted{byName: w.byHand()}
	return errors.Join(
		w.verify("compiled", last.(*item.Item)),
		race(r.rounds, entrant{&f.Boot, nanoseconds(bootWired)}, entrant{&f.Hand, nanoseconds(w.bootByHand)}, entrant{&f.Do, nanoseconds(w.bootDo)}),
		race(r.rounds, entrant{&f.Prototype, perCall(r.calls, wiredPrototype(app))}, entrant{&f.HandPrototype, perCall(r.calls, byHand.prototypeByHand)}),
		app.Close(), json.NewEncoder(os.Stdout).Encode(f))
}

func bootWired() error {
	app, err := wired.NewApp(context.Background())
	if err != nil {
		return err
	}
	return checked(app.B7.Is(freshIndex), app.Close())
}

func wiredPrototype(app *wired.App) loop {
	return func(n int) (err error) {
		ctx, made := context.Background(), make([]*item.Item, 1) // as by hand
		for range n {
			made[0], err = app.Fresh(ctx)
		}
		return checked(made[0].Is(freshIndex), err)
	}
}
