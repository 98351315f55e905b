package support

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/base/schedule"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/once"
)

// buildSideBySide builds the singletons that the eager ones are certain to need, each as soon as
// those that its definition names are finished. A cycle is one task, entered where a sequential start
// would enter it. What only building reveals, such as autowiring, is settled by the usual waiting. The
// sequential start that follows builds whatever is left.
func (r *request) buildSideBySide(defined []*entry) error {
	if r.builder.Building() {
		return nil // a worker could come to wait for the bean whose code has asked for the start
	}
	f := r.f
	tasks, after := f.startSchedule(defined)
	ctx, cancel := context.WithCancel(r.ctx)
	context.AfterFunc(f.life, cancel) // not sooner: a singleton may keep its context
	var first error
	var failed sync.Once
	schedule.Run(after, f.parallel, func(next func(func(int) bool)) {
		err := f.place(beans.Position{}, "", "", once.ErrAbandoned)
		defer func() {
			if err != nil {
				failed.Do(func() { first = err })
				cancel()
			}
		}()
		worker := f.begin(ctx)
		defer worker.end(&err)
		worker.identify()
		worker.builder.WorkFor(r.builder, false)
		err = worker.buildTasks(tasks, next)
	})
	return first
}

func (r *request) buildTasks(tasks []*entry, next func(func(int) bool)) error {
	for task := range next {
		if tasks[task] == nil {
			continue
		}
		err := r.buildSingleton(tasks[task])
		if errors.Is(err, beans.ErrInCreation) || errors.Is(err, beans.ErrDependsOnCycle) {
			return nil // a cycle that no definition shows may work from where the sequential start enters it
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// startSchedule returns the singleton at which each task begins, or nil if it has nothing to build.
func (f *Factory) startSchedule(defined []*entry) (tasks []*entry, after [][]int) {
	eager := slices.DeleteFunc(slices.Clone(defined), func(e *entry) bool {
		def, _ := f.mergedOf(e)
		return !isEager(def) || e.alias.Load() != nil
	})
	edges := map[*entry][]*entry{}
	components := scc.Components(eager, func(e *entry) []*entry {
		edges[e] = f.certainNeeds(e)
		return edges[e]
	})
	taskOf := make(map[*entry]int, len(edges))
	tasks, after = make([]*entry, len(components)), make([][]int, len(components))
	leftOver := make([]bool, len(components))
	for task, component := range components {
		for _, e := range component {
			taskOf[e] = task
		}
		for _, e := range component {
			for _, needed := range edges[e] {
				if taskOf[needed] != task {
					after[task] = append(after[task], taskOf[needed])
				}
			}
		}
		// Only its user can enter a cycle at a prototype, so that is left to the sequential start.
		def, _ := f.mergedOf(component[0])
		singleton := def != nil && isSingleton(def) && !def.Abstract
		leftOver[task] = !singleton && len(component) > 1 || slices.ContainsFunc(after[task], func(t int) bool { return leftOver[t] })
		if singleton && !leftOver[task] {
			tasks[task] = component[0]
		}
	}
	return tasks, after
}

// certainNeeds lists the unfinished beans of this factory that building e's will ask for.
func (f *Factory) certainNeeds(e *entry) []*entry {
	def, _ := f.mergedOf(e)
	if def == nil || def.Abstract || e.instance.Load() != nil {
		return nil
	}
	var needed []*entry
	for _, need := range definition.Needs(def) {
		target := f.refer(need.Name).entry.canonical()
		if need.Builds() && !need.InParent && target.exists() && !f.mayBeProvided(need) {
			needed = append(needed, target)
		}
	}
	return needed
}

// mayBeProvided reports whether a reference might be fetched later, by a func, and not at once.
func (f *Factory) mayBeProvided(need definition.Need) bool {
	site := need.Site
	if site.Property == nil || site.Nested {
		return false
	}
	owner, err := f.mergeDefinition("", site.Owner, nil)
	if err != nil {
		return true
	}
	t := f.declaredType(owner)
	if t == nil || t.Kind() == reflect.Interface {
		return true
	}
	setter, err := findSetter(f.runtime.TypeOf(t), site.Property)
	return err != nil || setter.Takes.Kind() == reflect.Func
}
