// Command bench measures beanrun and its peers in one run, and prints the figures and the ratios that
// are beanrun's targets as Markdown. Run it from its own folder.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

// run is one execution of the benchmark.
type run struct {
	beans, rounds, calls int
	quick                bool
	results
}

func main() {
	quick := flag.Bool("quick", false, "tiny sizes, to see that everything still runs; the figures mean nothing")
	only := flag.String("only", "", "comma-separated parts to run: boot, lookups, advice, growth, parallel, process, editing, compiled")
	isWired := flag.Bool("wired", false, "for the part \"compiled\" to call: measure package wired, and print JSON")
	flag.Parse()
	r := &run{beans: 10_000, rounds: 11, calls: 5_000_000, quick: *quick}
	if *quick {
		r.beans, r.rounds, r.calls = 100, 1, 10_000
	}
	var err error
	if *isWired {
		err = r.raceWired()
	} else if err = r.measure(*only); err == nil {
		r.print(os.Stdout)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (r *run) measure(only string) error {
	parts := map[string]func() error{
		"boot": r.measureBoot, "lookups": r.measureLookups, "advice": r.measureAdvice,
		"growth": r.measureGrowth, "parallel": r.measureParallel, "process": r.measureProcesses,
		"editing": r.measureEditing, "compiled": r.measureCompiled,
	}
	// A child process's peak memory starts at its parent's, so those come first.
	names := []string{"process", "editing", "compiled", "boot", "lookups", "advice", "parallel", "growth"}
	for name := range strings.SplitSeq(only, ",") {
		if only != "" && parts[name] == nil {
			return fmt.Errorf("there is no part %q, only %s", name, strings.Join(names, ", "))
		}
	}
	for _, name := range names {
		if only != "" && !slices.Contains(strings.Split(only, ","), name) {
			continue
		}
		fmt.Fprintln(os.Stderr, "measuring:", name)
		if err := parts[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (r *run) measureBoot() error {
	p, w := newProject(r.beans, plain, ""), newWiring(r.beans)
	return race(r.rounds,
		entrant{&r.boot, nanoseconds(p.boot)}, entrant{&r.parse, nanoseconds(p.parse)}, entrant{&r.refresh, ownTime(p.timeRefresh)},
		entrant{&r.fx, nanoseconds(w.bootFx)}, entrant{&r.dig, nanoseconds(w.bootDig)}, entrant{&r.do, nanoseconds(w.bootDo)},
		entrant{&r.hand, nanoseconds(w.bootByHand)})
}

func (r *run) measureLookups() error {
	all, err := bootAll(r.beans)
	if err != nil {
		return err
	}
	many, few := r.calls, r.calls/20
	err = race(r.rounds,
		entrant{&r.mapGet, perCall(many, all.mapLookup("b7"))}, entrant{&r.get, perCall(many, all.get("b7"))},
		entrant{&r.getAlias, perCall(many, all.get("seven"))}, entrant{&r.getByType, perCall(many, all.getByType)},
		entrant{&r.doGet, perCall(few, all.doGet("b7"))}, entrant{&r.doPrototype, perCall(few, all.doGet("fresh"))},
		entrant{&r.withSetters, perCall(few, all.get("fresh"))}, entrant{&r.withFields, perCall(few, all.prototypeWithFields)},
		entrant{&r.handPrototype, perCall(few, all.prototypeByHand)})
	if err != nil {
		return err
	}
	for _, each := range []loop{all.get("b7"), all.get("seven"), all.getByType} {
		_, objects, err := allocated(func() error { return each(many) })
		if err != nil {
			return err
		}
		r.lookupAllocations = max(r.lookupAllocations, objects/float64(many))
	}
	return errors.Join(
		r.measureSharing(&r.getOnTwo, many/25, all.get("b7")), r.measureSharing(&r.mapGetOnTwo, many/25, all.mapLookup("b7")),
		r.measureSharing(&r.doGetOnTwo, few/25, all.doGet("b7")), all.app.Close())
}

func (r *run) measureParallel() error {
	return race(r.rounds, entrant{&r.parallelStart, ownTime(timeParallelStart)})
}
