package support

import (
	"errors"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// Spring's three caches are maps by name. Here each singleton has its own three places, so that
// reading the first needs no lock:
//
//	singletonObjects       cell.finished
//	earlySingletonObjects  build.early
//	singletonFactories     build.raw

// singletonRegistry knows who is building.
type singletonRegistry struct {
	owners    map[uint64]*owner // by goroutine
	awaited   int               // how many of them closing waits for
	idle      chan struct{}     // if not nil, closed when the last of those leaves
	busy      atomic.Int32      // how many owners there are
	hasSpares atomic.Bool       // see rareParts.spare
	used      atomic.Bool       // some bean has been asked for or registered
}

// cell holds something that is built once: a singleton, a shared product or a bean of one request.
// Both fields are written under Factory.mu, and at most one is set.
type cell struct {
	finished atomic.Pointer[object]
	build    atomic.Pointer[build]
}

type object struct {
	bean      any
	isFactory bool
}

func objectOf(bean any) object {
	_, isFactory := bean.(beans.FactoryBean)
	return object{bean, isFactory}
}

// build is one attempt to fill a cell.
type build struct {
	result *object
	entry  *entry
	cell   *cell
	depth  int // of the owner's chain when it began

	// raw is the instance from which an early reference can be made. Others read it only while the
	// owner waits.
	raw   any
	early atomic.Pointer[object]

	// All guarded by Factory.mu.
	owner       *owner
	below       *build
	cycle       *cycle
	waiters     []*owner
	borrowers   []*build // that were given it before it was published
	state       buildState
	makingEarly bool
	// seen is set once anything but its own claim may point to it. If nothing does, it is used again.
	seen bool
}

type buildState uint8

const (
	building buildState = iota
	pending             // finished, but part of a cycle that is not
	dying               // being rolled back
	settled             // published or given up
)

// intent says what acquire does about an empty or a busy cell.
type intent uint8

const (
	toLook  intent = iota // leaves an empty cell alone
	toBuild               // claims an empty cell
	toPeek                // claims an empty cell, and does without a bean that it cannot wait for
)

// cachedSingleton looks in the three caches, and waits for a singleton that another goroutine builds.
func (r *request) cachedSingleton(e *entry) (found, error) {
	if e == nil {
		return found{}, nil
	}
	if o := e.instance.finished.Load(); o != nil {
		r.observeCache(e, "found among the finished singletons (cache 1)")
		return found{bean: o.bean, ok: true, kept: true}, nil
	}
	if e.instance.build.Load() == nil {
		return found{}, nil
	}
	instance, _, err := r.acquire(e, &e.instance, toLook)
	if instance.kept {
		r.observeCache(e, "found among the finished singletons (cache 1)")
	}
	return instance, err
}

func (r *request) createSingleton(p *plan, args []any) (found, error) {
	r.identify()
	r.tieToFactory()
	return r.once(p.entry, &p.entry.instance, func(b *build) (any, error) {
		r.shareFateWithDependsOn(p, b)
		bean, err := r.createBean(p, args, b)
		if err == nil {
			r.owner.built++
			r.observeFinished(b)
			if factory, ok := bean.(beans.FactoryBean); ok {
				r.f.setProductType(p.entry, objectType(factory), true)
			}
		}
		return bean, err
	})
}

// shareFateWithDependsOn catches up on what happened before the cell was claimed: the bean's depends-on
// may have led into an unfinished cycle, and another goroutine's failed attempt has dropped its edges.
func (r *request) shareFateWithDependsOn(p *plan, b *build) {
	names := p.definition().DependsOn
	if len(names) == 0 {
		return
	}
	if r.f.graph.now() != r.top().epoch {
		for _, name := range names {
			r.recordUse(p, r.f.refer(name))
		}
	}
	r.f.mu.Lock()
	defer r.f.mu.Unlock()
	if !r.top().borrowed {
		return
	}
	if r.f.joinLocked(b, b.below); !b.isSingleton() {
		b.below.borrowers = append(b.below.borrowers, b) // edges lead a rollback to singletons only
	}
}

// once returns what a cell holds, and calls create if that falls to this request.
func (r *request) once(e *entry, c *cell, create func(*build) (any, error)) (found, error) {
	for {
		instance, b, err := r.acquire(e, c, toBuild)
		if b == nil {
			return instance, err
		}
		published, err := r.run(b, create)
		switch {
		case published != nil:
			return found{bean: published.bean, ok: true, kept: true}, nil
		case err != nil:
			return found{}, err
		}
		// The bean is part of a cycle that is unfinished or was rolled back: get it as anyone would.
	}
}

var errAbandoned = errors.New("its goroutine ended while it was being built")

func (r *request) run(b *build, create func(*build) (any, error)) (published *object, err error) {
	var bean any
	err = errAbandoned
	defer func() { published, err = r.complete(b, bean, err) }()
	bean, err = create(b)
	return nil, err
}

// acquire returns a cell's bean, or an early reference to it, or a claim to build it. It waits while
// another goroutine has that claim.
func (r *request) acquire(e *entry, c *cell, why intent) (found, *build, error) {
	r.identify()
	f, o := r.f, r.owner
	f.mu.Lock()
	defer f.mu.Unlock()
	for {
		if finished := c.finished.Load(); finished != nil {
			return found{bean: finished.bean, ok: true, kept: true}, nil, nil
		}
		if err := r.mayGoOn(); err != nil {
			return found{}, nil, err
		}
		if r.childIsClosed() && o.top == nil { // a build in this factory is not the child's to fail
			return found{}, nil, closedProblem()
		}
		b := c.build.Load()
		if b != nil {
			b.seen = true
		}
		switch {
		case why == toLook && (b == nil || b.owner == o && b.state == building && b.raw == nil):
			// Like Spring, a constructor loop goes through depends-on once more before it fails.
			return found{}, nil, nil
		case b == nil:
			return found{}, o.claimLocked(e, c, r.depth()), nil
		case b.state == pending && b.cycle.includes(o):
			if b.cycle.err != nil {
				return found{}, nil, b.cycle.failure()
			}
			r.borrowLocked(b)
			return found{bean: b.result.bean, ok: true, kept: true}, nil, nil
		case o.undoing && b.owner != o && why == toPeek:
			return found{}, nil, nil
		case o.undoing && b.owner != o:
			return found{}, nil, fault.New(beans.ErrInCreation, "the bean %q is unfinished, and a rollback cannot wait for it", e.name)
		case b.owner == o && b.state == building, !r.awaitLocked(b, why == toPeek):
			if why == toPeek {
				return found{}, nil, nil
			}
			instance, err := r.earlyReferenceLocked(b)
			return instance, nil, err
		}
	}
}

// claimLocked begins the owner's innermost build.
func (o *owner) claimLocked(e *entry, c *cell, depth int) *build {
	b := o.unused
	if b == nil {
		b = new(build)
	}
	o.unused = b.below
	b.entry, b.cell, b.depth, b.owner, b.below, b.state = e, c, depth, o, o.top, building
	o.top, o.claimed = b, true
	c.build.Store(b)
	return b
}

// exposeEarlyReference lets a cycle have a singleton that is not populated yet.
func (r *request) exposeEarlyReference(b *build, raw any) {
	if b != nil && !r.f.noCycles {
		b.raw = raw
		r.observeCache(b.entry, "added to the factories of early references (cache 3)")
	}
}

// earlyReferenceLocked hands out an unfinished singleton. The first time, post-processors may
// replace it, and the lock is released for them.
func (r *request) earlyReferenceLocked(b *build) (found, error) {
	if !b.offersEarlyLocked() {
		return found{}, r.unresolvableLoopLocked(b)
	}
	if b.cycle != nil && b.cycle.err != nil {
		return found{}, b.cycle.failure()
	}
	f, raw, early := r.f, b.raw, b.early.Load()
	r.borrowLocked(b)
	b.makingEarly = early == nil
	f.mu.Unlock()
	defer func() {
		f.mu.Lock()
		b.makingEarly = false
	}()
	if early != nil {
		r.observeCache(b.entry, "found among the early references (cache 2)")
		return found{bean: early.bean, ok: true}, nil
	}
	bean, err := r.postProcessEarlyReference(b.entry, raw)
	if err != nil {
		return found{}, err
	}
	b.early.Store(new(objectOf(bean)))
	r.observeCache(b.entry, "moved from the factories (cache 3) to the early references (cache 2)")
	return found{bean: bean, ok: true}, nil
}

func (b *build) offersEarlyLocked() bool {
	return b.state == building && b.raw != nil && !b.makingEarly
}

func (r *request) unresolvableLoopLocked(b *build) error {
	hint := wording.ConstructorLoop
	switch {
	case b.cell == &b.entry.product:
		hint = "a FactoryBean needs its own product in order to make it"
	case b.cell != &b.entry.instance:
		hint = wording.PrototypeLoop
	case r.f.noCycles:
		hint = wording.ForbiddenLoop
	}
	return wording.Loop(r.loopTo(b.entry), hint)
}
