package support

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/base/schedule"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Close is Shutdown without a deadline for the whole.
func (f *Factory) Close() error { return f.Shutdown(context.Background()) }

// Shutdown ends every wait, lets the beans under construction finish or fail, and destroys the
// singletons: newest first, but never before their dependents. Lookups then fail with
// [beans.ErrClosed]. It returns the errors of the destroy callbacks, joined.
//
// Each callback has its own timeout. Once ctx has ended, that shrinks to half a second, but every
// callback still runs.
//
// A later call waits for the first and returns nil. A call from the code of a bean that is being
// built or destroyed returns at once, and the factory closes when that code is done.
func (f *Factory) Shutdown(ctx context.Context) error {
	id, inCallback := goid.Current(), guard.Inside()
	f.mu.Lock()
	first := !f.closed.Swap(true)
	waiting := f.singletons.outermostLocked(id)
	if first && waiting != nil {
		waiting.mustClose = true
	}
	f.mu.Unlock()
	f.endLife()
	switch {
	case waiting != nil, !first && inCallback:
		return nil
	case first:
		return f.finishClosing(ctx)
	}
	select {
	case <-f.disposer.done:
		return nil
	case <-ctx.Done():
	}
	select {
	case <-f.disposer.done:
		return nil
	default:
		return f.place(beans.Position{}, "", "waiting for the container to close", canceledProblem(ctx))
	}
}

func (f *Factory) finishClosing(ctx context.Context) error {
	defer close(f.disposer.done)
	return errors.Join(f.awaitBuilders(ctx), f.destroySingletons(ctx))
}

// awaitBuilders names the beans that are still being built when the time is up. Whoever builds them
// destroys them, should they ever finish.
func (f *Factory) awaitBuilders(ctx context.Context) error {
	f.mu.Lock()
	if f.singletons.awaited == 0 {
		f.mu.Unlock()
		return nil
	}
	idle := make(chan struct{})
	f.singletons.idle = idle
	f.mu.Unlock()
	_ = guard.Stop(ctx, f.stopTimeout, func(ctx context.Context) error { // it cannot fail
		select {
		case <-idle:
		case <-ctx.Done():
		}
		return nil
	})
	stuck := map[string]*entry{}
	f.mu.Lock()
	for _, o := range f.singletons.owners {
		if o.top != nil {
			stuck[o.top.entry.name] = o.top.entry
		}
	}
	f.mu.Unlock()
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(stuck)) {
		errs = append(errs, f.place(stuck[name].position(), name, "", fault.New(beans.ErrBeanFailed, "timeout: it is still being built")))
	}
	return errors.Join(errs...)
}

func (f *Factory) destroySingletons(ctx context.Context) error {
	f.mu.Lock()
	f.disposer.swept = true
	var dependents map[*entry][]*entry
	if f.parallel > 1 && f.disposer.singletons.Len() > 1 {
		dependents = f.dependentsLocked()
	}
	walk, sideBySide := teardown{f: f, closing: true}, 0
	for _, d := range f.disposalsLocked() {
		if walk.destroyLocked(d.entry); d.ordinary && dependents != nil {
			sideBySide = len(walk.steps)
		}
	}
	all := f.names.all
	f.mu.Unlock()

	errs := f.disposeSideBySide(ctx, walk.steps[:sideBySide], dependents)
	errs = append(errs, f.dispose(ctx, walk.steps[sideBySide:], trail{})...)
	for _, e := range all {
		e.withdraw()
	}
	return errors.Join(errs...)
}

// disposalsLocked lists the singletons to destroy, newest first.
func (f *Factory) disposalsLocked() []*disposal {
	all := make([]*disposal, 0, f.disposer.singletons.Len())
	for element := f.disposer.singletons.Back(); element != nil; element = element.Prev() {
		all = append(all, element.Value.(*disposal))
	}
	return all
}

// dependentsLocked copies the part of the graph that leads to something to destroy. An inner bean
// forms a cycle with its holder.
func (f *Factory) dependentsLocked() map[*entry][]*entry {
	dependents := map[*entry][]*entry{}
	var queue []*entry
	for _, d := range f.disposalsLocked() {
		queue = append(queue, d.entry)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		if _, seen := dependents[e]; seen {
			continue
		}
		if dependents[e] = e.neighboursLocked(true); e.rare != nil {
			dependents[e] = append(dependents[e], e.rare.contained...)
		}
		queue = append(queue, dependents[e]...)
	}
	return dependents
}

// disposeSideBySide keeps, of the sequential order, that a bean follows its dependents. A cycle goes
// one bean at a time, after the dependents of all its members and before what any of them needs.
func (f *Factory) disposeSideBySide(ctx context.Context, steps []teardownStep, dependents map[*entry][]*entry) []error {
	unit, users := map[*entry]int{}, map[int][]*entry{}
	for i, component := range scc.Components(slices.Collect(maps.Keys(dependents)), func(e *entry) []*entry { return dependents[e] }) {
		for _, e := range component {
			unit[e], users[i+1] = i+1, append(users[i+1], dependents[e]...)
		}
	}
	after := make([][]int, len(steps))
	latest := map[int]int{}
	for i, step := range steps {
		e := step.withdraw
		if e == nil {
			e = step.disposal.entry
		}
		for _, earlier := range slices.Concat(users[unit[e]], dependents[e], []*entry{e}) {
			if j, ok := latest[unit[earlier]]; ok {
				after[i] = append(after[i], j)
			}
		}
		latest[unit[e]], users[unit[e]] = i, nil
	}
	errs := make([][]error, len(steps))
	schedule.Run(after, f.parallel, func(tasks func(func(int) bool)) {
		at := trail{lane: int(f.lanes.Add(1))}
		for i := range tasks {
			errs[i] = f.dispose(ctx, steps[i:i+1], at)
		}
	})
	return slices.Concat(errs...)
}
