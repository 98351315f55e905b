package compiled

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/base/schedule"
	"github.com/beanrun/beanrun/internal/engine/once"
)

// Refresh builds and starts the application. NewApp has called it, and it can be called only once.
// Cancelling ctx aborts it. After any failure, what was started has been stopped and destroyed.
func (c *Container) Refresh(ctx context.Context) error {
	return c.life.Boot(ctx, func(ctx context.Context) error { return c.manner.refresh(ctx, c) })
}

func (c *Container) refresh(ctx context.Context) error {
	for _, step := range []struct {
		name string
		take func(context.Context) error
	}{
		{"read the settings", c.readSettings},
		{"register the bean post-processors", c.registerProcessors},
		{"build the singletons", c.buildSingletons},
		{"start the lifecycle beans", c.startServices},
	} {
		c.phase(step.name)
		if err := step.take(ctx); err != nil {
			return err
		}
	}
	if err := c.life.Aborted(ctx); err != nil {
		return err
	}
	return c.Publish(ctx, c.refreshedEvent())
}

func (c *Container) readSettings(context.Context) error {
	if c.config.Prepare == nil {
		return nil
	}
	return c.config.Prepare(&c.config)
}

func (c *Container) buildSingletons(ctx context.Context) (err error) {
	if err := c.releaseEvents(ctx); err != nil {
		return err
	}
	c.disposer.beginOrdinary()
	b := c.begin(ctx)
	defer b.end(&err)
	b.tieToContainer()
	b.ctxKept = true
	switch {
	case c.config.Parallel > 1:
		err = b.buildSideBySide()
	case c.plan.Static && c.config.Busy == nil:
		c.solo = newSolo(len(c.beans))
		b.solo = c.solo
	}
	for id := 0; id < len(c.beans) && err == nil; id++ {
		if c.beans[id].Is.isEager() {
			err = b.buildEager(id)
		}
	}
	if err != nil {
		return b.placed(err)
	}
	if err := b.callReady(0, c.plan.AspectsAt); err != nil {
		return err
	}
	for _, id := range c.plan.Aspects {
		if _, err := c.aspect(b.ctx, id); err != nil {
			return err
		}
	}
	return b.callReady(c.plan.AspectsAt, len(c.beans))
}

// callReady calls AfterSingletonsInstantiated on a range of the beans.
func (b *Build) callReady(from, to int) error {
	c := b.c
	for id := c.nextManaged(from); id >= 0 && id < to; id = c.nextManaged(id + 1) {
		ready := c.callbackOf(id, Ready)
		if ready == nil {
			continue
		}
		err := b.mayGoOn()
		if err == nil {
			done := c.busy(id, "init "+ready.method)
			err = ready.try(b.ctx)
			done()
		}
		if err != nil {
			return b.failIn(id, c.beans[id].Place, ready.method, err)
		}
	}
	return b.placed(b.mayGoOn())
}

// buildSideBySide builds the singletons that the eager ones are certain to need, each as soon as those
// that it needs are finished. A cycle is one task, entered where a sequential start would enter it.
// The sequential start that follows builds whatever is left.
func (b *Build) buildSideBySide() error {
	c := b.c
	tasks, after := c.startSchedule()
	ctx, cancel := context.WithCancel(b.ctx)
	context.AfterFunc(c.alive, cancel) // not sooner: a singleton may keep its context
	var first error
	var failed sync.Once
	schedule.Run(after, c.config.Parallel, func(next func(func(int) bool)) {
		err := once.ErrAbandoned
		defer func() {
			if err != nil {
				failed.Do(func() { first = err })
				cancel()
			}
		}()
		worker := c.begin(ctx)
		defer worker.end(&err)
		worker.identify()
		worker.builder.WorkFor(b.builder, false)
		err = worker.buildTasks(tasks, next)
	})
	return first
}

func (b *Build) buildTasks(tasks []int, next func(func(int) bool)) error {
	for task := range next {
		if tasks[task] == noBean {
			continue
		}
		_, err := b.instance(tasks[task])
		if errors.Is(err, beans.ErrInCreation) || errors.Is(err, beans.ErrDependsOnCycle) {
			return nil // a cycle that no definition shows may work from where the sequential start enters it
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// startSchedule returns the singleton at which each task begins, or noBean if it has nothing to build.
func (c *Container) startSchedule() (tasks []int, after [][]int) {
	var eager []int
	for id := range c.beans {
		if c.beans[id].Is.isEager() {
			eager = append(eager, id)
		}
	}
	needs := func(id int) []int { return slices.Concat(c.beans[id].DependsOn, c.beans[id].Needs) }
	components := scc.Components(eager, needs)
	taskOf, leftOver := make([]int, len(c.beans)), make([]bool, len(components))
	tasks, after = make([]int, len(components)), make([][]int, len(components))
	for task, component := range components {
		for _, id := range component {
			taskOf[id] = task
		}
		for _, id := range component {
			for _, needed := range needs(id) {
				if earlier := taskOf[needed]; earlier != task {
					after[task], leftOver[task] = append(after[task], earlier), leftOver[task] || leftOver[earlier]
				}
			}
		}
		// Only its user can enter a cycle at a prototype, so that is left to the sequential start.
		singleton := c.beans[component[0]].Is.hasCell()
		leftOver[task] = leftOver[task] || !singleton && len(component) > 1
		if tasks[task] = noBean; singleton && !leftOver[task] {
			tasks[task] = component[0]
		}
	}
	return tasks, after
}
