package appctx

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// services starts and stops the lifecycle beans of one context.
type services struct {
	c *Context
	// finished is closed when the last service to run has returned by itself.
	finished chan struct{}

	mu sync.Mutex
	// All guarded by mu.
	started  []*service
	runners  map[uint64]bool // the goroutines of the run methods
	running  int             // services, plus one while they are being started
	stopping bool
}

func (s *services) init(c *Context) {
	s.c, s.finished, s.runners = c, make(chan struct{}), map[uint64]bool{}
}

func (s *services) anyRunning() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.running > 0 && !s.stopping
}

func (s *services) isRunner(goroutine uint64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.runners[goroutine]
}

// count changes the number of running services.
func (s *services) count(change int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running += change; s.running == 0 && len(s.started) > 0 && !s.stopping {
		close(s.finished)
	}
}

// startAll starts the services by rising phase and in definition order, each after those it needs.
func (s *services) startAll(ctx context.Context) error {
	all, err := s.discover(ctx)
	if err != nil {
		return err
	}
	s.count(1)
	for _, next := range s.inOrder(all, false) {
		if err := aborted(ctx); err != nil {
			return err
		}
		if err := next.start(ctx); err != nil {
			return err
		}
		s.mu.Lock()
		s.started = append(s.started, next)
		late := s.stopping
		s.mu.Unlock()
		if late {
			return errors.Join(aborted(ctx), next.stop(context.WithoutCancel(ctx)))
		}
	}
	s.count(-1)
	return nil
}

// stopAll stops what was started, by falling phase, each after those that need it.
func (s *services) stopAll(ctx context.Context) error {
	s.mu.Lock()
	started := slices.Clone(s.started)
	s.stopping = true
	s.mu.Unlock()
	slices.SortFunc(started, func(a, b *service) int { return cmp.Compare(a.position, b.position) })
	var errs []error
	for _, next := range s.inOrder(started, true) {
		errs = append(errs, next.stop(ctx))
	}
	return errors.Join(errs...)
}

// inOrder sorts services that are in definition order into that of starting or of stopping.
func (s *services) inOrder(all []*service, stopping bool) []*service {
	waiting := make(map[string]*service, len(all))
	for _, each := range all {
		waiting[each.name] = each
	}
	anyAdapted := slices.ContainsFunc(all, func(each *service) bool { return each.adapted })
	var ordered []*service
	var take func(*service)
	take = func(next *service) {
		if waiting[next.name] == nil {
			return
		}
		delete(waiting, next.name)
		for _, first := range s.before(next, waiting, anyAdapted, stopping) {
			take(first)
		}
		ordered = append(ordered, next)
	}
	for _, next := range slices.SortedStableFunc(slices.Values(all), func(a, b *service) int {
		if stopping {
			a, b = b, a
		}
		return cmp.Compare(a.phase, b.phase)
	}) {
		take(next)
	}
	return ordered
}

// before lists the waiting services that must go before one. Spring looks at direct dependencies only.
// A service of the go namespace usually reaches another through handlers and stores, so where one
// takes part, any path counts.
func (s *services) before(next *service, waiting map[string]*service, anyAdapted, stopping bool) []*service {
	var first []*service
	for _, name := range s.c.guest.Direct(next.name, stopping) {
		if other := waiting[name]; other != nil {
			first = append(first, other)
		}
	}
	if len(waiting) == 0 || !anyAdapted {
		return first
	}
	neighbours := s.c.factory.Dependencies
	if stopping {
		neighbours = s.c.factory.Dependents
	}
	seen := map[string]bool{next.name: true}
	for queue := neighbours(next.name); len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if seen[name] {
			continue
		}
		seen[name] = true
		if other := waiting[name]; other != nil && (next.adapted || other.adapted) {
			first = append(first, other)
		} else {
			queue = append(queue, neighbours(name)...)
		}
	}
	return first
}

// discover builds the lifecycle singletons that are lazy. An instance with two names is one service.
func (s *services) discover(ctx context.Context) ([]*service, error) {
	var all []*service
	seen := instances{}
	for _, name := range s.c.candidates(match.StartBean, match.StopBean) {
		def, _ := s.c.factory.MergedDefinition(name) // a registered singleton has none
		if def != nil && !s.mayBeService(name, def) {
			continue
		}
		bean, err := s.c.In(ctx).GetBean(name)
		if err != nil {
			return nil, err
		}
		next, err := s.newService(name, def, bean)
		if err != nil {
			return nil, err
		}
		if next != nil && seen.add(next) {
			next.position = len(all)
			all = append(all, next)
		}
	}
	return all, nil
}

// mayBeService tells whether a candidate is worth building. One that only names a health method
// stays lazy, and one of another scope is nobody's to start.
func (s *services) mayBeService(name string, def *beans.Definition) bool {
	switch {
	case definition.NamesLifecycle(def):
		return true
	case def.Scope != "" && def.Scope != beans.ScopeSingleton:
		return false
	case def.Service == nil || !def.Lazy:
		return true
	}
	t, _ := s.c.BeanType(name) // without a type it is not known to be one
	return t != nil && s.c.hasCallback(t, match.StartBean, match.StopBean)
}

func (c *Context) hasCallback(t reflect.Type, methods ...string) bool {
	return slices.ContainsFunc(methods, func(name string) bool { return c.guest.Runtime().TypeOf(t).Conventional(name) != nil })
}

// instances finds a service that is known under two names.
type instances map[instance]bool

type instance struct {
	bean    any
	methods match.Service
}

func (seen instances) add(v *service) (isNew bool) {
	if !convert.HasIdentity(v.bean) {
		return true
	}
	key := instance{v.bean, v.methods}
	isNew, seen[key] = !seen[key], true
	return isNew
}

// candidates lists, in definition order, the beans that have one of the methods or a beans.Service.
func (c *Context) candidates(methods ...string) []string {
	names := c.guest.Find(func(t reflect.Type) bool { return c.hasCallback(t, methods...) })
	adapted := c.guest.Services()
	if len(adapted) == 0 {
		return names
	}
	place := map[string]int{}
	for i, name := range slices.Backward(slices.Concat(c.factory.DefinitionNames(), c.factory.SingletonNames())) {
		place[name] = i
	}
	names = append(adapted, names...)
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Compare(place[c.factory.CanonicalName(a)], place[c.factory.CanonicalName(b)])
	})
	return slices.CompactFunc(names, func(a, b string) bool { return c.factory.CanonicalName(a) == c.factory.CanonicalName(b) })
}
