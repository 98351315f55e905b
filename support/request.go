package support

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// request is one call into the factory that has something to build. It carries what Spring keeps in
// thread-locals. Only one goroutine uses it at a time.
type request struct {
	f     *Factory
	ctx   context.Context
	chain []link // the beans under construction, outermost first
	lane  int

	// Set by identify. A call from a bean's own code shares the owner of the request around it.
	owner *owner
	outer *request
	base  int // the depth of outer

	// child is the request in a child factory that this one serves.
	child *request

	// cancel is set once ctx also ends with the factory.
	cancel func()
	// hopped is the depth at which the current goroutine took over.
	hopped int
	// retained is set if user code has seen a closure over the request, which is then not reused.
	retained bool

	injections []injection // a stack of scratch space for populateBean
}

// link is one bean of the chain.
type link struct {
	entry *entry
	plan  *plan // nil for the product of a registered singleton
	stage stage
	// inDependsOn is set until all that the bean depends on is built.
	inDependsOn bool
	// borrowed is set once the bean, or one that it needs, was given an unpublished bean.
	borrowed bool
	// watched is set if the link counts in its entry's recursion.watched.
	watched bool
	// recorded is set if the plan's references are in the dependency graph already.
	recorded bool
	epoch    uint64 // the graph's, plus one, when the link was added
}

// begin starts a request. Ctx may be nil.
func (f *Factory) begin(ctx context.Context) *request {
	r, ok := f.requests.Get().(*request)
	if !ok {
		r = new(request)
	}
	if r.f, r.ctx = f, ctx; ctx == nil {
		r.ctx = f.life
	}
	if f.observers != nil {
		r.lane = int(f.lanes.Add(1))
		if f.singletons.busy.Load() > 0 {
			r.identify() // so that a call from a bean's own code is shown inside that bean
		}
	}
	return r
}

// end must be deferred. It adds to *err if the request has to finish closing the factory.
func (r *request) end(err *error) {
	for len(r.chain) > 0 {
		r.pop() // left by runtime.Goexit
	}
	r.injections = slices.Delete(r.injections, 0, len(r.injections)) // likewise
	if r.child = nil; r.cancel != nil {
		r.cancel()
	}
	if r.owner != nil {
		if closeErr := r.release(); closeErr != nil {
			*err = errors.Join(*err, closeErr)
		}
	}
	if pool := r.f.requests; !r.retained {
		r.f, r.ctx, r.owner, r.outer, r.cancel, r.base, r.hopped = nil, nil, nil, nil, nil, 0, 0
		pool.Put(r)
	}
}

// tieToFactory makes the request's context end when the factory closes. It outlives the request if
// that finishes a singleton, which may keep it.
func (r *request) tieToFactory() {
	if r.cancel != nil || r.ctx == r.f.life || r.outer != nil && r.ctx == r.outer.ctx && r.outer.cancel != nil {
		return
	}
	ctx, cancel := context.WithCancel(r.ctx)
	stop := context.AfterFunc(r.f.life, cancel)
	built := r.owner.built
	r.ctx, r.cancel = ctx, func() {
		if r.owner.built == built {
			stop()
			cancel()
		}
	}
}

// mayGoOn reports why nothing more should be built.
func (r *request) mayGoOn() error {
	if r.f.closed.Load() {
		return closedProblem()
	}
	if r.ctx != r.f.life && r.ctx.Err() != nil {
		return canceledProblem(r.ctx)
	}
	return nil
}

func (r *request) depth() int { return r.base + len(r.chain) }

func (r *request) top() *link { return &r.chain[len(r.chain)-1] }

func (r *request) push(p *plan) error {
	if err := r.pushEntry(p.entry, p); err != nil {
		return err
	}
	top := r.top()
	top.epoch = r.f.graph.now()
	top.recorded = p.recorded.Load() == top.epoch // never for a singleton
	return nil
}

func (r *request) pushEntry(e *entry, p *plan) error {
	if r.depth() >= limit.Chain {
		return fault.New(beans.ErrLimit, "the chain of beans that need each other passes the limit of %d", limit.Chain)
	}
	r.chain = append(r.chain, link{entry: e, plan: p})
	return nil
}

func (r *request) pop() {
	r.leaveStage()
	top := r.top()
	top.entry, top.plan = nil, nil
	r.chain = r.chain[:len(r.chain)-1]
}

// links returns the whole chain, with that of the requests around this one.
func (r *request) links() []link {
	all := make([]link, r.depth())
	for part := r; part != nil; part = part.outer {
		copy(all[part.base:], part.chain)
	}
	return all
}

// path returns the names of the beans under construction.
func (r *request) path() []string {
	links := r.links()
	names := make([]string, len(links))
	for i, l := range links {
		names[i] = l.entry.name
	}
	return slices.Compact(names) // a FactoryBean and its product are one bean to the reader
}

// loopTo returns the part of the chain that leads from a bean back to it.
func (r *request) loopTo(e *entry) []string {
	path := r.path()
	if start := slices.Index(path, e.name); start >= 0 {
		if path = path[start:]; len(path) > 1 && path[len(path)-1] == e.name {
			return path // a singleton is on the chain before it is claimed
		}
		return append(path, e.name)
	}
	return slices.Concat([]string{e.name, "..."}, path, []string{e.name}) // through another goroutine
}

// stackSpan is how many beans of a chain share a goroutine. Short stacks keep a long chain from
// overflowing one, and keep the cost of goid.Current from growing with the chain.
const stackSpan = 256

// lookupSpan takes the place of stackSpan further down a chain of lookups by the beans' own code, each
// of which pays for goid.Current.
const lookupSpan = 2

func (r *request) needsFreshStack() bool {
	onStack := r.depth() - r.hopped
	return onStack >= stackSpan || r.hopped > 0 && onStack >= lookupSpan && len(r.chain) == 0
}

// buildOnFreshStack goes on in a new goroutine, which stands in for this one until it is done.
func (r *request) buildOnFreshStack(p *plan, args []any) (instance found, err error) {
	r.identify()
	previous := r.hopped
	r.hopped = r.depth()
	returned := false
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer r.f.adopt(goid.Current(), r.owner)()
		instance, err = r.build(p, args)
		returned = true
	}()
	<-done
	if !returned {
		runtime.Goexit() // as the bean's code did
	}
	r.hopped = previous
	return instance, err
}
