package support

import (
	"context"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/order"
)

// RunFactoryPostProcessors builds and runs the registry post-processors among the beans, those that
// they add included, and then the factory post-processors. Within each kind the priority-ordered
// come first, then the ordered, then the rest.
func (f *Factory) RunFactoryPostProcessors(ctx context.Context) (err error) {
	r := f.begin(ctx)
	defer r.end(&err)
	done := map[string]bool{}
	for again := true; again && err == nil; {
		// A class that a bean chooses is asked for once that bean's placeholders are replaced. It may
		// turn out to be one more post-processor.
		if err = r.runFactoryPostProcessors(done); err == nil {
			again, err = r.learnClasses()
		}
	}
	return err
}

func (r *request) runFactoryPostProcessors(done map[string]bool) error {
	f := r.f
	var ran []hook[any]
	isRegistryProcessor := implementing[beans.RegistryPostProcessor]
	for rank := priorityOrdered; ; rank = min(rank+1, unordered) {
		group, err := r.buildGroup(f.index.Find(isRegistryProcessor), rank, done)
		if err == nil {
			err = runAll(r, group, "PostProcessRegistry", func(p beans.RegistryPostProcessor) error { return p.PostProcessRegistry(r.ctx, f) })
		}
		if err != nil {
			return err
		}
		if ran = append(ran, group...); rank == unordered && len(group) == 0 {
			break
		}
	}
	postProcess := func(p beans.FactoryPostProcessor) error { return p.PostProcessFactory(r.ctx, f) }
	if err := runAll(r, ran, "PostProcessFactory", postProcess); err != nil {
		return err
	}
	err := r.forEachGroup(f.index.Find(implementing[beans.FactoryPostProcessor]), done, func(group []hook[any]) error {
		return runAll(r, group, "PostProcessFactory", postProcess)
	})
	f.index.Update() // it notes the classes that are still to be learnt
	return err
}

// RegisterBeanPostProcessors builds the bean post-processors among the beans and adds them, in the
// same order as RunFactoryPostProcessors. Each group sees the later groups being built. Those with a
// merged-definition hook then move to the end, as in Spring.
func (f *Factory) RegisterBeanPostProcessors(ctx context.Context) (err error) {
	r := f.begin(ctx)
	defer r.end(&err)
	var last []hook[any]
	err = r.forEachGroup(f.index.Find(isProcessorType), map[string]bool{}, func(group []hook[any]) error {
		group = slices.DeleteFunc(group, func(h hook[any]) bool { return h.processor == nil })
		f.addProcessors(group...)
		for _, h := range group {
			if _, ok := h.processor.(beans.MergedDefinitionProcessor); ok {
				last = append(last, h)
			}
		}
		return nil
	})
	f.addProcessors(last...)
	return err
}

func implementing[T any](t reflect.Type) bool { return t.Implements(reflect.TypeFor[T]()) }

type rank int

const (
	priorityOrdered rank = iota
	ordered
	unordered
)

func (f *Factory) rankOf(name string) rank {
	switch t, _ := f.instanceType(f.refer(name).entry); {
	case t != nil && implementing[beans.PriorityOrdered](t):
		return priorityOrdered
	case t != nil && implementing[beans.Ordered](t):
		return ordered
	default:
		return unordered
	}
}

func (r *request) forEachGroup(names []string, done map[string]bool, use func([]hook[any]) error) error {
	for rank := priorityOrdered; rank <= unordered; rank++ {
		group, err := r.buildGroup(names, rank, done)
		if err == nil {
			err = use(group)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// buildGroup builds those of the beans that are not done and rank at least so high, and sorts them.
func (r *request) buildGroup(names []string, lowest rank, done map[string]bool) ([]hook[any], error) {
	var group []hook[any]
	for _, name := range names {
		if done[name] || r.f.rankOf(name) > lowest {
			continue
		}
		done[name] = true
		ref := r.f.refer(name)
		bean, err := r.getBean(ref, nil)
		if err != nil {
			return nil, r.fail(ref.entry.position(), "", err)
		}
		group = append(group, hook[any]{ref.name, bean})
	}
	if err := order.Sort(group, func(h hook[any]) any { return h.processor }); err != nil {
		return nil, r.fail(beans.Position{}, "BeanOrder", err)
	}
	return group, nil
}

// runAll calls those of a group that are a T. A processor's joined errors stay apart.
func runAll[T any](r *request, group []hook[any], method string, call func(T) error) error {
	for _, h := range having[T](group) {
		e := r.f.refer(h.name).entry
		err := r.mayGoOn()
		if err == nil {
			r.observe(beans.StepPostProcess, h.name, method)
			err = fault.Try(func() error { return call(h.processor) })
		}
		r.f.revision.Add(1) // it may have changed definitions that it got earlier
		if isPlaced(err) {
			return err
		}
		if err != nil {
			return r.failIn(e, method, err)
		}
	}
	return nil
}

// isPlaced reports whether err is nothing but failures that have their positions.
func isPlaced(err error) bool {
	switch e := err.(type) { //nolint:errorlint // a wrapped one is the user's error, whose text must be kept
	case *beans.Error:
		return e.Pos != beans.Position{}
	case interface{ Unwrap() []error }:
		return !slices.ContainsFunc(e.Unwrap(), func(part error) bool { return !isPlaced(part) })
	default:
		return false
	}
}
