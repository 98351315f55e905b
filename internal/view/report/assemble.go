package report

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/view/beanlist"
	"github.com/beanrun/beanrun/internal/view/graph"
	"github.com/beanrun/beanrun/support"
)

// mostSpans bounds the rows of the timeline, of which a busy prototype can make any number.
const mostSpans = 5000

// kindRequested is an edge that only the steps tell of, as after a rollback.
const kindRequested definition.NeedKind = "requested"

// assembly joins what the definitions, the factory, the steps and the error each know.
type assembly struct {
	model
	factory *support.Factory
	graph   *graph.Graph
	index   map[string]int // of each node, by name
	censor  *censor
}

func newModel(boot Boot) *model {
	factory := boot.Factory
	if factory == nil {
		factory = support.NewFactory(nil)
	}
	a := &assembly{
		model:   model{Beans: []beanView{}, Edges: []edgeView{}, Spans: []spanView{}, Failures: []failureView{}},
		factory: factory,
		graph:   graph.Build(factory).WithoutInner(),
		index:   map[string]int{},
		censor:  &censor{classes: builtin.Stack(factory.Types())},
	}
	for i, n := range a.graph.Nodes {
		a.index[n.Name] = i
	}
	line := replayEvents(boot.Recorder.recorded(), a.find)
	a.addAdvice()
	a.addEdges(line.requests)
	a.addBeans()
	a.addTimes(line)
	a.addSpans(line.spans)
	a.addFailures(boot.Err)
	return &a.model
}

func (a *assembly) find(name string) (int, bool) {
	bean, ok := a.index[a.factory.CanonicalName(name)]
	return bean, ok
}

func (a *assembly) addAdvice() {
	plans, secret := proxy.Plans(a.factory), placeholder.AllSecretNames(a.factory)
	for i, n := range a.graph.Nodes {
		a.graph.AddAdvice(i, plans[n.Name], secret, a.find)
	}
}

// addEdges adds to the edges of the definitions those that the boot found.
func (a *assembly) addEdges(requests [][2]int) {
	known := map[[2]int]bool{}
	for _, e := range a.graph.Edges {
		if e.Builds() {
			known[[2]int{e.From, e.To}] = true
		}
	}
	add := func(ends [2]int, kind definition.NeedKind) {
		if !known[ends] {
			known[ends] = true
			a.graph.Edges = append(a.graph.Edges, graph.Edge{From: ends[0], To: ends[1], Kind: kind})
		}
	}
	for from, n := range a.graph.Nodes {
		for _, name := range a.factory.Dependencies(n.Name) {
			if to, ok := a.find(name); ok {
				add([2]int{from, to}, graph.Autowired)
			}
		}
	}
	for _, ends := range requests {
		add(ends, kindRequested)
	}
	a.graph.MarkCycles()
	for _, e := range a.graph.Edges {
		a.Edges = append(a.Edges, edgeView{e.From, e.To, string(e.Kind), shown(e.Label()), e.Cycle})
	}
}

func (a *assembly) addBeans() {
	for _, n := range a.graph.Nodes {
		bean := beanView{
			Name: shown(n.Name), State: unbuilt, Aliases: allShown(n.Aliases), Traits: allShown(n.Traits()),
			Class: shown(n.Class), Position: shown(n.Pos.String()), Cycle: n.Cycle,
		}
		for _, m := range n.Advice {
			bean.Advice = append(bean.Advice, shown(m.Method+": "+strings.Join(m.Advice, " > ")))
		}
		if _, ok := a.factory.Singleton(n.Name); ok {
			bean.State = built
		}
		if n.Origin == graph.Missing {
			bean.State, bean.Traits = missing, nil
		} else {
			bean.Type, bean.FactoryType = beanlist.Types(a.factory, n.Name)
		}
		bean.Label = graph.Label(cmp.Or(bean.Type, bean.Class))
		if n.Origin == graph.Defined {
			bean.XML = a.censor.xml(n.Name, a.factory.Definition(n.Name))
		}
		a.Beans = append(a.Beans, bean)
	}
}

// addTimes sums up each bean's spans, and finds the critical path.
func (a *assembly) addTimes(line timeline) {
	own, stages := map[int]time.Duration{}, map[int][]stage{}
	for _, s := range line.spans {
		bean := &a.Beans[s.bean]
		if s.failed {
			bean.State = blocked
		} else if bean.State == unbuilt {
			bean.State = built
		}
		if s.kind == beans.StepCreate {
			bean.Instances++
		}
		own[s.bean] += s.ownTime()
		for _, st := range s.stages {
			stages[s.bean] = addStage(stages[s.bean], st)
		}
	}
	for i, total := range own {
		bean := &a.Beans[i]
		bean.Own = toMicros(total)
		for _, st := range stages[i] {
			bean.Stages = append(bean.Stages, stageView{string(st.kind), toMicros(st.time)})
		}
		own[i] /= time.Duration(max(bean.Instances, 1)) // a chain passes through one instance of a prototype
	}
	path, total := criticalPath(a.graph, own)
	a.CriticalPath, a.CriticalTime = append([]int{}, path...), toMicros(total)
	a.Lanes, a.Duration = line.lanes, toMicros(line.duration)
}

// addSpans adds the rows of the timeline: if there are too many, the longest.
func (a *assembly) addSpans(spans []*span) {
	if a.OmittedSpans = max(len(spans)-mostSpans, 0); a.OmittedSpans > 0 {
		slices.SortStableFunc(spans, func(x, y *span) int { return cmp.Compare(y.end-y.start, x.end-x.start) })
		spans = spans[:mostSpans]
		slices.SortStableFunc(spans, func(x, y *span) int { return cmp.Compare(x.start, y.start) })
	}
	for _, s := range spans {
		view := spanView{s.bean, string(s.kind), s.lane, s.depth, toMicros(s.start), toMicros(s.end), [][2]micros{}, s.failed}
		for _, stretch := range s.own {
			view.Own = append(view.Own, [2]micros{toMicros(stretch[0]), toMicros(stretch[1])})
		}
		a.Spans = append(a.Spans, view)
	}
}

// addFailures must follow addBeans, which meets the secrets that it hides.
func (a *assembly) addFailures(err error) {
	for _, failure := range locate.Split(err) {
		view := failureView{Text: a.censor.scrub(failure.Error()), Bean: -1}
		// An inner bean has no place of its own on the page, so its failure is its holder's.
		for _, name := range slices.Backward(append(slices.Clone(failure.Chain), failure.Bean)) {
			if bean, ok := a.find(name); ok {
				view.Bean, a.Beans[bean].State = bean, failed
				break
			}
		}
		a.Failures = append(a.Failures, view)
	}
}
