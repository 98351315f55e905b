package support

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// trail says where in a trace a step belongs.
type trail struct {
	depth, lane int
	undoer      *once.Builder // the goroutine that rolls back, if it is a rollback
}

// report drops an observer's panic: watching must not change what happens.
func (f *Factory) report(step beans.Step) {
	for _, observer := range f.observers {
		_ = fault.Try(func() error {
			observer.Observe(step)
			return nil
		})
	}
}

func (r *request) observed() bool { return r.f.observers != nil }

func (r *request) observe(kind beans.StepKind, bean, detail string) {
	if r.f.observers != nil { // small enough to be inlined
		r.reportHere(kind, bean, detail)
	}
}

//go:noinline
func (r *request) reportHere(kind beans.StepKind, bean, detail string) {
	switch kind {
	case beans.StepGet:
		bean = r.f.shownName(bean)
	case beans.StepDependsOn:
		detail = r.f.shownName(detail)
	}
	r.reportAt(r.depth(), kind, bean, detail, nil)
}

// shownName masks a secret that is asked for as if it were the name of a bean.
func (f *Factory) shownName(name string) string {
	bare := strings.TrimLeft(name, "&")
	if f.ContainsBean(bare) {
		return name
	}
	for home := f; home != nil; home = home.parent {
		if home.currentSecrets().Holds(bare) || slices.Contains(home.results.All(), bare) {
			return redact.Hidden
		}
	}
	return name
}

// observeAround reports the opening or closing of the span of the bean at the top of the chain.
func (r *request) observeAround(kind beans.StepKind, bean, detail string, err error) {
	if r.observed() {
		r.reportAt(r.depth()-1, kind, bean, detail, err)
	}
}

func (r *request) reportAt(depth int, kind beans.StepKind, bean, detail string, err error) {
	r.f.report(beans.Step{Kind: kind, Bean: bean, Detail: detail, Depth: depth, Lane: r.lane, Err: err})
}

func (r *request) observeSpan(kind beans.StepKind, p *plan, err error) {
	detail := ""
	switch {
	case kind != beans.StepCreate:
	case p.holder != nil:
		detail = "inner bean"
	default:
		detail = p.scope
	}
	r.observeAround(kind, p.entry.name, detail, err)
}

func (r *request) observeCache(e *entry, detail string) { r.observe(beans.StepCache, e.name, detail) }

func (r *request) observeFound(e *entry, found once.Result) {
	switch found.Is {
	case once.Finished:
		r.observeCache(e, "found among the finished singletons (cache 1)")
	case once.Early:
		r.observeCache(e, "found among the early references (cache 2)")
	case once.NewEarly:
		r.observeCache(e, "moved from the factories (cache 3) to the early references (cache 2)"+asProxy(found.Bean))
	}
}

func (r *request) observeFinished(e *entry, b *once.Build, bean any) {
	detail := "added to the finished singletons (cache 1)"
	switch {
	case !r.observed():
		return
	case b.Early() != nil:
		detail = "moved from the early references (cache 2) to the finished singletons (cache 1)"
	case b.Exposed():
		detail = "moved from the factories (cache 3) to the finished singletons (cache 1)"
	}
	r.observeAround(beans.StepCache, e.name, detail+asProxy(bean), nil)
}

func asProxy(bean any) string {
	if reflect.TypeOf(aop.Target(bean)) != reflect.TypeOf(bean) {
		return ", as a proxy"
	}
	return ""
}

// describeValue shows a value as its definition has it. It never formats a bean.
func describeValue(key string, value beans.Value) string {
	switch v := value.(type) {
	case beans.Text:
		if v.Secret || redact.IsSecret(key) {
			return strconv.Quote(redact.Hidden)
		}
		return redact.Quote(v.Value)
	case beans.Ref:
		return "ref " + v.Name
	case beans.IDRef:
		return "idref " + v.Name
	case beans.Inner:
		return "inner bean"
	case beans.List:
		return "list of " + strconv.Itoa(len(v.Items))
	case beans.Map:
		return "map of " + strconv.Itoa(len(v.Entries))
	case beans.BoundMethod:
		return "method " + v.Bean + "." + v.Method
	case beans.Autowired:
		return strings.TrimSpace("autowired " + v.Qualifier)
	case beans.Object:
		return fmt.Sprintf("a %T", v.Value)
	default:
		return "null"
	}
}
