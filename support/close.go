package support

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/schedule"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/once"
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
	first, inside := f.builds.Close()
	f.endLife()
	switch {
	case inside, !first && guard.Inside():
		return nil
	case first:
		return f.finishClosing(ctx)
	}
	select {
	case <-f.done:
		return nil
	case <-ctx.Done():
	}
	select {
	case <-f.done:
		return nil
	default:
		return f.place(beans.Position{}, "", "waiting for the container to close", canceledProblem(ctx))
	}
}

func (f *Factory) finishClosing(ctx context.Context) error {
	defer close(f.done)
	return errors.Join(f.awaitBuilders(ctx), f.destroySingletons(ctx))
}

// awaitBuilders names the beans that are still being built when the time is up. Whoever builds them
// destroys them, should they ever finish.
func (f *Factory) awaitBuilders(ctx context.Context) error {
	idle := f.builds.Idle()
	if idle == nil {
		return nil
	}
	_ = guard.Stop(ctx, f.stopTimeout, func(ctx context.Context) error { // it cannot fail
		select {
		case <-idle:
		case <-ctx.Done():
		}
		return nil
	})
	stuck := map[string]*entry{}
	for _, bean := range f.builds.Unfinished() {
		stuck[bean.Name()] = bean.(*entry)
	}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(stuck)) {
		errs = append(errs, f.place(stuck[name].position(), name, "", fault.New(beans.ErrBeanFailed, "timeout: it is still being built")))
	}
	return errors.Join(errs...)
}

func (f *Factory) destroySingletons(ctx context.Context) error {
	var graph deps.Snapshot[*entry]
	t, sideBySide := &teardown{f: f, closing: true}, 0
	f.builds.Update(func(tx *once.Tx) {
		t.tx = tx
		tx.Final()
		all, ordinary := f.disposer.beans()
		if f.parallel > 1 && len(all) > 1 {
			graph = f.graph.Snapshot(all)
		}
		for i, e := range all {
			if t.add(e); i < ordinary && graph != nil {
				sideBySide = len(t.steps)
			}
		}
	})
	errs := f.disposeSideBySide(ctx, t.steps[:sideBySide], graph)
	errs = append(errs, f.dispose(ctx, t.steps[sideBySide:], trail{})...)
	for _, e := range f.allEntries() {
		e.withdraw()
	}
	return errors.Join(errs...)
}

func (f *Factory) disposeSideBySide(ctx context.Context, steps []teardownStep, graph deps.Snapshot[*entry]) []error {
	entries, errs := make([]*entry, len(steps)), make([][]error, len(steps))
	for i, step := range steps {
		entries[i] = step.entry
	}
	schedule.Run(graph.After(entries), f.parallel, func(tasks func(func(int) bool)) {
		at := trail{lane: int(f.lanes.Add(1))}
		for i := range tasks {
			errs[i] = f.dispose(ctx, steps[i:i+1], at)
		}
	})
	return slices.Concat(errs...)
}
