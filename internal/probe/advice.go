package probe

import (
	"database/sql"
	"errors"
	"strings"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/probe/jobs"
)

// witness is the log as package jobs sees it.
type witness struct{ log *Log }

func (w witness) Did(what string, args ...any) { w.log.add(showCall(what, args...)) }
func (witness) Kind(err error) string          { return Kind(err) }

func (r registration) advised(log *Log) {
	named := jobs.Named{Witness: witness{log}}
	jobs.RegisterTypes(r.types)
	addInterface[jobs.Job](r, "Job")
	add(r, "Worker", func(string) *jobs.Worker { return &jobs.Worker{Working: jobs.Working{Named: named}} })
	add(r, "Keeper", func(string) *jobs.Keeper { return &jobs.Keeper{Working: jobs.Working{Named: named}} })
	add(r, "Aspect", func(string) *Aspect { return &Aspect{Named: named} })
	add(r, "Advice", func(string) *Advice { return &Advice{named} })
	addStruct[sql.DB](r, "Database", beans.Constructor(log.newDatabase))
	addStruct[jobs.Refusal](r, "Refusal")
}

// didAdvise logs a piece of advice, with the Java name of the method that it is on.
func didAdvise(n *jobs.Named, what string, call *aop.Call, more ...any) {
	jobs.Did(n, what, append([]any{strings.ToLower(call.Method[:1]) + call.Method[1:]}, more...)...)
}

// Aspect has one method for each kind of advice.
type Aspect struct {
	jobs.Named
	Mode string // "veto", "skip", "retry" or "rename"
}

// Before refuses in the mode "veto".
func (a *Aspect) Before(call *aop.Call) error {
	didAdvise(&a.Named, "before", call, call.Args())
	if a.Mode == "veto" {
		return jobs.Refusal{}
	}
	return nil
}

// After logs the call.
func (a *Aspect) After(call *aop.Call) { didAdvise(&a.Named, "after", call) }

// Returned logs the result.
func (a *Aspect) Returned(call *aop.Call, result any) { didAdvise(&a.Named, "returned", call, result) }

// Threw logs the kind of the error.
func (a *Aspect) Threw(call *aop.Call, err error) { didAdvise(&a.Named, "threw", call, Kind(err)) }

// Around proceeds as the mode says.
func (a *Aspect) Around(call *aop.Call) error {
	didAdvise(&a.Named, "enter", call)
	defer didAdvise(&a.Named, "leave", call)
	switch takesText := len(call.Args()) > 0; {
	case a.Mode == "skip" && takesText:
		return call.SetResult(0, "skipped")
	case a.Mode == "skip":
		return call.SetResult(0, 0)
	case a.Mode == "rename" && takesText:
		if err := call.SetArg(0, jobs.NameOf(&a.Named)); err != nil {
			return err
		}
	}
	err := call.Proceed()
	if a.Mode == "retry" && errors.Is(err, errFailure) {
		didAdvise(&a.Named, "retry", call)
		return call.Proceed()
	}
	return err
}

// Advice is the advice of an advisor.
type Advice struct{ jobs.Named }

// Intercept implements aop.Interceptor.
func (a *Advice) Intercept(call *aop.Call) error {
	didAdvise(&a.Named, "enter", call)
	defer didAdvise(&a.Named, "leave", call)
	return call.Proceed()
}
