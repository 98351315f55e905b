package support

import (
	"context"
	"errors"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// request is one call into the factory that has something to build. It carries what Spring keeps in
// thread-locals. Only one goroutine uses it at a time.
type request struct {
	f     *Factory
	ctx   context.Context
	chain []link // the beans under construction, outermost first
	lane  int

	// Set by identify. A call from a bean's own code shares the builder of the request around it.
	builder *once.Builder
	outer   *request
	base    int // the depth of outer

	// child is the request in a child factory that this one serves.
	child *request

	// cancel is set once ctx also ends with the factory.
	cancel func()
	// ctxKept is set once a singleton or a shared product is finished, since it may keep ctx.
	ctxKept bool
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
	// cleanup is the constructor's, from the instantiation until a disposal takes it over.
	cleanup dynamic.Cleanup
	stage   stage
	// inDependsOn is set until all that the bean depends on is built.
	inDependsOn bool
	// watched is set if the link counts in its entry's recursion.watched.
	watched bool
	// recorded is set if the plan's references are in the dependency graph already.
	recorded bool
	epoch    uint64    // the graph's, when the link was added
	mark     once.Mark // from before its depends-on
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
		if f.builds.Busy() {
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
	if r.child = nil; r.cancel != nil && !r.ctxKept {
		r.cancel()
	}
	if r.builder != nil {
		if closeErr := r.leave(); closeErr != nil {
			*err = errors.Join(*err, closeErr)
		}
	}
	if pool := r.f.requests; !r.retained {
		r.f, r.ctx, r.builder, r.outer, r.cancel, r.base, r.hopped, r.ctxKept = nil, nil, nil, nil, nil, 0, 0, false
		pool.Put(r)
	}
}

// tieToFactory makes the request's context end when the factory closes.
func (r *request) tieToFactory() {
	r.identify()
	if r.cancel != nil || r.ctx == r.f.life || r.outer != nil && r.ctx == r.outer.ctx && r.outer.cancel != nil {
		return
	}
	ctx, cancel := context.WithCancel(r.ctx)
	stop := context.AfterFunc(r.f.life, cancel)
	r.ctx, r.ctxKept, r.cancel = ctx, false, func() {
		stop()
		cancel()
	}
}

// keepContext lets the context outlive the request, and those around it.
func (r *request) keepContext() {
	for ; r != nil && !r.ctxKept; r = r.outer {
		r.ctxKept = true
	}
}

// mayGoOn reports why nothing more should be built.
func (r *request) mayGoOn() error {
	if r.f.builds.Closed() {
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
	top.epoch = r.f.graph.Epoch()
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
	top.entry, top.plan, top.cleanup = nil, nil, nil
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
// overflowing one, and keep the cost of identify from growing with the chain.
const stackSpan = 256

// lookupSpan takes the place of stackSpan further down a chain of lookups by the beans' own code, each
// of which pays for identify.
const lookupSpan = 2

func (r *request) needsFreshStack() bool {
	onStack := r.depth() - r.hopped
	return onStack >= stackSpan || r.hopped > 0 && onStack >= lookupSpan && len(r.chain) == 0
}

func (r *request) buildOnFreshStack(p *plan, args []any) (instance once.Result, err error) {
	r.identify()
	previous := r.hopped
	r.hopped = r.depth()
	r.builder.OnFreshStack(func() { instance, err = r.build(p, args) })
	r.hopped = previous
	return instance, err
}
