package compiled

import (
	"context"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// startServices builds those that are lazy. An instance with two names is one service.
func (c *Container) startServices(ctx context.Context) error {
	candidate := make([]bool, len(c.beans))
	for _, id := range c.special {
		candidate[id] = c.beans[id].Is.has(Service)
	}
	for id := c.nextManaged(0); id >= 0; id = c.nextManaged(id + 1) {
		candidate[id] = true
	}
	type serviceKey struct {
		instance         any
		start, run, stop string
	}
	var all []lifecycle.Service
	seen := map[serviceKey]bool{}
	for id := range candidate {
		if !candidate[id] {
			continue
		}
		bean, err := c.lookUp(ctx, id, c.beans[id].Is.has(Factory))
		if err != nil {
			return err
		}
		bean = aop.Target(bean) // lifecycle callbacks are not advised
		s := c.service(id)
		if s.Start == nil && s.Run == nil && s.Stop == nil {
			continue
		}
		if key := (serviceKey{bean, s.StartName, s.RunName, s.StopName}); identity.HasIdentity(bean) {
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		if s.Phase, err = c.phaseOf(id, bean); err != nil {
			return err
		}
		all = append(all, s)
	}
	return c.life.Start(ctx, all)
}

func (c *Container) service(id int) lifecycle.Service {
	def := &c.beans[id]
	s := lifecycle.Service{Bean: def.Name, Adapted: def.Is.has(Adapted), StartKeepsContext: def.Is.has(NamesStart)}
	if start := c.callbackOf(id, Start); start != nil {
		s.StartName, s.Start = start.method, func(ctx context.Context) error {
			defer c.busy(id, "start")()
			return start.call(ctx)
		}
	}
	for _, stage := range []Stage{Run, RunWithContext} {
		if run := c.callbackOf(id, stage); run != nil {
			s.RunName, s.Run, s.RunTakesContext = run.method, run.call, stage == RunWithContext
		}
	}
	if stop := c.callbackOf(id, Stop); stop != nil {
		s.StopName, s.Stop = stop.method, func(ctx context.Context) (lifecycle.Pending, error) {
			err := stop.try(ctx)
			if stopping, ok := err.(*pending); ok { //nolint:errorlint // it is never wrapped
				return stopping.wait, nil
			}
			return nil, err
		}
	}
	return s
}

func (c *Container) phaseOf(id int, bean any) (n int, err error) {
	if given := c.callbackOf(id, phase); given != nil {
		return given.phase, nil
	}
	if phased, ok := bean.(beans.Phased); ok {
		err = fault.Try(func() error { n = phased.BeanPhase(); return nil })
	}
	return n, c.place(id, "BeanPhase", err)
}

// HealthResult is the outcome of one bean's health check.
type HealthResult struct {
	Bean string
	Err  error // nil if the bean is healthy
}

// Health runs the checks of the finished singletons that are a [beans.HealthChecker] or
// have a go:health-method, all at once and each with a timeout. The results are in definition order. An
// application that has not started yet, or is closing, gives one failed result without a bean.
func (c *Container) Health(ctx context.Context) []HealthResult {
	if err := c.life.Expect(lifecycle.Ready, "check health"); err != nil {
		return []HealthResult{{Err: err}}
	}
	ctx, cancel := context.WithTimeout(ctx, c.config.HealthTimeout)
	defer cancel()
	var checked []int
	for id := c.nextManaged(0); id >= 0; id = c.nextManaged(id + 1) {
		if c.callbackOf(id, Health) != nil {
			checked = append(checked, id)
		}
	}
	results := make([]HealthResult, len(checked))
	var running sync.WaitGroup
	for i, id := range checked {
		running.Go(func() {
			results[i] = HealthResult{c.beans[id].Name, c.place(id, "", guard.Call(ctx, c.callbackOf(id, Health).call))}
		})
	}
	running.Wait()
	return results
}

// lifeHost is a container as package lifecycle sees it.
type lifeHost struct{ c *Container }

func (h lifeHost) Neighbours(bean string, dependents bool) (names []string) {
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		for _, neighbour := range h.c.graph.Neighbours(n, dependents) {
			if seen[neighbour] {
				continue
			}
			if seen[neighbour] = true; neighbour.holder != nil {
				visit(neighbour)
			} else {
				names = append(names, neighbour.Name())
			}
		}
	}
	visit(h.c.node(h.c.index()[bean]))
	return names
}

func (h lifeHost) Direct(bean string, dependents bool) []string {
	neighbours := h.c.graph.Neighbours(h.c.node(h.c.index()[bean]), dependents)
	return namesOf(slices.DeleteFunc(neighbours, func(n *node) bool { return n.holder != nil }))
}

func (h lifeHost) Place(bean, method string, err error) error {
	if bean == "" {
		return h.c.place(noBean, "", err)
	}
	return h.c.place(h.c.index()[bean], method, err)
}

func (h lifeHost) Observe(step, bean string, err error) {
	if step == "started" || step == "stopped" {
		h.c.log(step, h.c.index()[bean], err)
	}
}

func (lifeHost) RolledBack(cause, aftermath error) error {
	return wording.WithAftermath(cause, aftermath)
}

func (h lifeHost) Warn(err error)                    { h.c.Warn(err) }
func (h lifeHost) Phase(name string)                 { h.c.phase(name) }
func (h lifeHost) Building() bool                    { return h.c.builds.Inside() }
func (h lifeHost) Closing(ctx context.Context) error { return h.c.manner.closing(ctx, h.c) }
func (h lifeHost) Destroy(ctx context.Context) error { return h.c.manner.destroy(ctx, h.c) }
