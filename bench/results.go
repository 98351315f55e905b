package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"
)

// results are in nanoseconds unless they say otherwise, and zero if they were not measured.
type results struct {
	boot, refresh, parse, fx, dig, do, hand float64

	get, getAlias, getByType, mapGet, doGet             float64
	lookupAllocations                                   float64 // a call, the most of the three
	withSetters, withFields, doPrototype, handPrototype float64
	getOnTwo, mapGetOnTwo, doGetOnTwo                   sharing

	process, processMiB, secondRun, goRun float64
	secondToolRun, toolStart              float64
	spring                                springFigures
	springNote                            string

	advice        adviceFigures
	editing       editing
	compiled      compiledFigures
	parallelStart float64
	growths       []growth
}

func (r *run) print(w io.Writer) {
	fmt.Fprintf(w, "%d beans; %s; %d cores; %s/%s; %s. %s\n\n", r.beans, processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), r.springNote)
	r.printFigures(w)
	fmt.Fprintln(w)
	r.printTargets(w)
}

func row(w io.Writer, cells ...string) { fmt.Fprintln(w, "| "+strings.Join(cells, " | ")+" |") }

func labelled(label string, ns float64) string {
	if ns == 0 {
		return ""
	}
	return label + ": " + duration(ns)
}

func (r *run) printFigures(w io.Writer) {
	row(w, "", "beanrun", "Spring", "fx", "dig", "do", "floor")
	row(w, "---", "---", "---", "---", "---", "---", "---")
	row(w, "boot", duration(r.boot), duration(r.spring.BootMS*1e6), duration(r.fx), duration(r.dig), duration(r.do), labelled("etree's parse", r.parse))
	row(w, "refresh alone", duration(r.refresh), "", "", "", "", labelled("by hand", r.hand))
	row(w, "a whole process", duration(r.process), duration(r.spring.ProcessMS*1e6), "", "", "", "")
	row(w, "its peak memory", mebibytes(r.processMiB), mebibytes(r.spring.ProcessMiB), "", "", "", "")
	row(w, "get a singleton", duration(r.get), duration(r.spring.GetNS), "", "", duration(r.doGet), labelled("map", r.mapGet))
	row(w, "the same on two goroutines", duration(r.getOnTwo.call), "", "", "", duration(r.doGetOnTwo.call), labelled("map", r.mapGetOnTwo.call))
	row(w, "get by type", duration(r.getByType), "", "", "", "", "")
	row(w, "a prototype with setters", duration(r.withSetters), duration(r.spring.PrototypeNS), "", "", duration(r.doPrototype), labelled("by hand", r.handPrototype))
	row(w, "a prototype with fields", duration(r.withFields), "", "", "", "", "")
	row(w, "a call through one around advice", duration(r.advice.around), duration(r.advice.spring), "", "", "", "")
	row(w, "a proxy's method without advice", duration(r.advice.unadvised), "", "", "", "", labelled("a wrapper of the interface", r.advice.decorated))
	row(w, "a second `beanrun run`", duration(r.secondRun), "", "", "", "", labelled("`go run`", r.goRun))
	row(w, "the same through `go tool`", duration(r.secondToolRun), "", "", "", "", labelled("`go tool beanrun version`", r.toolStart))
	row(w, "a parallel start", duration(r.parallelStart), "", "", "", "", labelled("longest chain", min(r.parallelStart, float64(layers*nap))))
	row(w, "diagnostics after a keystroke", duration(r.editing.diagnostics), "", "", "", "", labelled("`beanrun check`", r.editing.check))
	row(w, "the same in an unclosed tag", duration(r.editing.unclosed), "", "", "", "", "")
	row(w, "completion after a keystroke", duration(r.editing.completion), "", "", "", "", "")
	row(w, "the server's memory after its edits", mebibytes(r.editing.lateMiB), "", "", "", "", "")
	if c := r.compiled; c.Boot > 0 {
		row(w, "compiled: boot and close", duration(c.Boot), "", "", "", duration(c.Do), labelled("by hand", c.Hand))
		row(w, "compiled: a prototype", duration(c.Prototype), "", "", "", "", labelled("by hand", c.HandPrototype))
		row(w, "compiled: two beans, stripped", megabytes(c.size), "", "", "", "", "by hand: "+megabytes(c.handSize))
		row(w, "the same with a destroy method", megabytes(c.destroyingSize), "", "", "", "", "")
		row(w, "compiled: `go build`", duration(c.large.time)+", "+mebibytes(c.large.mib), "", "", "", "",
			"a tenth of the beans: "+duration(c.small.time)+", "+mebibytes(c.small.mib))
	}
}

func (r *run) printTargets(w io.Writer) {
	row(w, "What", "Against", "Ratio", "At most", "Met")
	row(w, "---", "---", "---", "---", "---")
	verdict := map[bool]string{true: "yes", false: "**no**"}
	target := func(what, against string, figure, base, most float64) {
		if figure > 0 && base > 0 {
			row(w, what, against, fmt.Sprintf("%.2f", figure/base), fmt.Sprint(most), verdict[figure/base <= most])
		}
	}
	target("read, refresh and close", "etree's parse", r.boot, r.parse, 1.5)
	target("read, refresh and close", "fx", r.boot, r.fx, 0.5)
	target("a whole process", "Spring", r.process, r.spring.ProcessMS*1e6, 0.1)
	target("its peak memory", "Spring", r.processMiB, r.spring.ProcessMiB, 0.35)
	target("refresh alone", "do", r.refresh, r.do, 0.25)
	target("`Get` by name", "a map lookup", r.get, r.mapGet, 2)
	target("`Get` by alias", "a map lookup", r.getAlias, r.mapGet, 2)
	target("`GetByType`", "a map lookup", r.getByType, r.mapGet, 3)
	if r.get > 0 {
		const resolution = 0.02 // a map, which nothing can slow down, strays this far
		ratios := fmt.Sprintf("%.2f (the map %.2f, do %.2f)", r.getOnTwo.slowdown, r.mapGetOnTwo.slowdown, r.doGetOnTwo.slowdown)
		row(w, "`Get` on two goroutines, a call", "one at a time", ratios, fmt.Sprint("1 ± ", resolution), verdict[r.getOnTwo.slowdown <= 1+resolution])
		row(w, "allocations of those lookups", "", fmt.Sprintf("%.2f", r.lookupAllocations), "0", verdict[r.lookupAllocations < 0.005])
	}
	target("a prototype with fields", "do", r.withFields, r.doPrototype, 0.25)
	target("a prototype with setters", "do", r.withSetters, r.doPrototype, 0.6)
	target("a call through one around advice", "Spring's JDK proxy", r.advice.around, r.advice.spring, 0.5)
	if r.advice.around > 0 {
		row(w, "allocations of that call", "", fmt.Sprintf("%.2f", r.advice.allocations), "2", verdict[r.advice.allocations < 2.005])
	}
	target("a proxy's method without advice", "a wrapper of the interface", r.advice.unadvised, r.advice.decorated, 1.2)
	target("a proxy's method without advice", "a wrapper that inlines its target", r.advice.unadvised, r.advice.byHand, 1.2)
	for _, g := range r.growths {
		target(fmt.Sprintf("growth in time, %s: %.1f x", g.variant, g.time), fmt.Sprintf("etree's %.1f x", g.parseTime), g.time, g.parseTime, 1.2)
		target(fmt.Sprintf("growth in memory, %s: %.1f x", g.variant, g.memory), fmt.Sprintf("etree's %.1f x", g.parseMemory), g.memory, g.parseMemory, 1.2)
	}
	target("a second `beanrun run`", "`go run`", r.secondRun, r.goRun, 2)
	target("a parallel start", "the longest chain", r.parallelStart, float64(layers*nap), 1.5)
	target("diagnostics after a keystroke", "`beanrun check`", r.editing.diagnostics, r.editing.check, 0.1)
	target("the same in an unclosed tag", "`beanrun check`", r.editing.unclosed, r.editing.check, 0.1)
	target("completion after a keystroke", "`beanrun check`", r.editing.completion, r.editing.check, 0.05)
	target("the server's memory in its last 200 edits", "its first 200", r.editing.lateMiB, r.editing.earlyMiB, 1.1)
	c := r.compiled
	target("compiled: boot and close", "by hand", c.Boot, c.Hand, 3)
	target("compiled: boot and close", "do", c.Boot, c.Do, 0.03)
	target("compiled: a prototype", "by hand", c.Prototype, c.HandPrototype, 1.5)
	target("compiled: the size of two beans", "by hand", c.size, c.handSize, 1.25)
	target("compiled: the time of `go build`", "a tenth of the beans", c.large.time, c.small.time, 12)
	target("compiled: its peak memory", "a tenth of the beans", c.large.mib, c.small.mib, 12)
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // elsewhere the name stays unknown
	if found := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); found != nil {
		return string(found[1])
	}
	return "an unknown processor"
}
