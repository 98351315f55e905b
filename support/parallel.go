package support

import (
	"context"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/needs"
	"github.com/beanrun/beanrun/internal/scc"
	"github.com/beanrun/beanrun/internal/schedule"
)

// buildSideBySide builds the singletons that the eager ones are certain to need, each as soon as
// those that its definition names are finished. A cycle is one task, entered where a sequential start
// would enter it. What only building reveals, such as autowiring, is settled by the usual waiting, so
// the schedule decides speed and never correctness.
func (f *Factory) buildSideBySide(ctx context.Context, defined []*entry) error {
	tasks, after := f.startSchedule(defined)
	ctx, cancel := context.WithCancel(ctx)
	context.AfterFunc(f.life, cancel) // not sooner: a singleton may keep its context
	var first error
	var failed sync.Once
	schedule.Run(after, f.parallel, func(next func(func(int) bool)) {
		err := f.place(beans.Position{}, "", "", errAbandoned)
		defer func() {
			if err != nil {
				failed.Do(func() { first = err })
				cancel()
			}
		}()
		r := f.begin(ctx)
		defer r.end(&err)
		for task := range next {
			if failure := r.buildTask(tasks[task]); failure != nil {
				err = failure
				failed.Do(func() { first = err })
				return
			}
		}
		err = nil
	})
	return first
}

// buildTask builds the first singleton of a component, and through it the rest.
func (r *request) buildTask(component []*entry) error {
	for _, e := range component {
		if def, _ := r.f.mergedOf(e); def != nil && isSingleton(def) && !def.Abstract {
			return r.buildSingleton(e)
		}
	}
	return nil
}

func (f *Factory) startSchedule(defined []*entry) (tasks [][]*entry, after [][]int) {
	eager := slices.DeleteFunc(slices.Clone(defined), func(e *entry) bool {
		def, _ := f.mergedOf(e)
		return !isEager(def) || e.alias.Load() != nil
	})
	edges := map[*entry][]*entry{}
	tasks = scc.Components(eager, func(e *entry) []*entry {
		edges[e] = f.certainNeeds(e)
		return edges[e]
	})
	taskOf := make(map[*entry]int, len(edges))
	after = make([][]int, len(tasks))
	for task, component := range tasks {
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
	}
	return tasks, after
}

// certainNeeds lists the unfinished beans of this factory that building e's will ask for.
func (f *Factory) certainNeeds(e *entry) []*entry {
	def, _ := f.mergedOf(e)
	if def == nil || def.Abstract || e.instance.finished.Load() != nil {
		return nil
	}
	var needed []*entry
	for _, need := range needs.Of(def) {
		target := f.refer(need.Name).entry.canonical()
		if need.Builds() && !need.InParent && target.exists() && !f.mayBeProvided(need) {
			needed = append(needed, target)
		}
	}
	return needed
}

// mayBeProvided reports whether a reference might be fetched later, by a func, and not at once.
func (f *Factory) mayBeProvided(need needs.Need) bool {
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
