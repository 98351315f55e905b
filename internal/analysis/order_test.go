package analysis_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/probe"
)

// TestOrderIsTheFactorys refreshes each conformance case, asks for every bean and closes it, and wants
// the steps that the analysis has predicted, unless that says that it cannot know them.
func TestOrderIsTheFactorys(t *testing.T) {
	compared := 0
	forEachCase(t, func(t *testing.T, c probe.Case, _ []byte) {
		c.Steps = nil
		result := checkCase(t, c)
		if errs, _ := result.Findings.Split(); errs != nil || fetches(c) {
			t.Skip("it has a mistake, or a bean that asks for another")
		}
		order := result.Order(result.Beans...)
		for _, u := range slices.Concat(result.Unknowns(), order.Unknown) {
			if mayChangeOrder(c, result, u) {
				t.Skip(u.Reason)
			}
		}
		steps, err := factorySteps(t, c, result.Beans)
		if err != nil {
			t.Skip(err)
		}
		compared++
		assert.Equal(t, steps, predictedSteps(order))
	})
	t.Log(compared, "cases are compared")
	assert.Positive(t, compared)
}

func mayChangeOrder(c probe.Case, result *analysis.Result, u analysis.Unknown) bool {
	if strings.Contains(u.Reason, "whether its product is shared") {
		return strings.Contains(fileText(c), `"shared"`) || strings.Contains(fileText(c), "singleton=")
	}
	if u.Of == analysis.OfInstances {
		return result.Bean(u.Bean).Roles.Has(analysis.BeforeInstantiationProcessor | analysis.AfterInstantiationProcessor | analysis.PropertiesProcessor)
	}
	return u.Of != analysis.OfProduct && u.Of != analysis.OfAdvice
}

// step spells one. The children of a definition share its inner beans in an analysis, so their numbers are cut.
func step(kind beans.StepKind, bean, detail string) string {
	bean, _, _ = strings.Cut(bean, "#")
	return string(kind) + " " + bean + " " + detail
}

func factorySteps(t *testing.T, c probe.Case, lookUps []*analysis.Bean) (steps []string, err error) {
	observe := func(s beans.Step) {
		switch s.Kind {
		case beans.StepInstantiate, beans.StepCreated, beans.StepProduce:
			steps = append(steps, step(s.Kind, s.Bean, ""))
		case beans.StepProperty, beans.StepCall, beans.StepInit, beans.StepDestroy:
			if name, _, _ := strings.Cut(s.Detail, " "); name != "PostProcessBeforeDestruction" {
				steps = append(steps, step(s.Kind, s.Bean, name))
			}
		}
	}
	app, err := appctx.Load(t.Context(), probeTypes(), mainFile,
		appctx.WithClasspath(c.Files), appctx.WithWarnings(func(*beans.Error) {}), appctx.WithObserver(observerFunc(observe)))
	if err != nil {
		return nil, err
	}
	for _, b := range lookUps {
		_, failure := app.GetBean(b.Name)
		err = errors.Join(err, failure)
	}
	_ = app.Close() // a probe may have been told to fail
	return steps, err
}

func predictedSteps(order *analysis.Order) (steps []string) {
	call := func(kind beans.StepKind, b *analysis.Bean, callbacks ...analysis.Callback) {
		for _, callback := range callbacks {
			steps = append(steps, step(kind, b.Name, callback.Name))
		}
	}
	build := func(events []analysis.Event) {
		for _, e := range events {
			switch b := e.Instance.Bean; e.Kind {
			case analysis.Instantiated:
				steps = append(steps, step(beans.StepInstantiate, b.Name, ""))
			case analysis.Populated:
				for _, p := range b.Properties {
					steps = append(steps, step(beans.StepProperty, b.Name, p.Name))
				}
			case analysis.Called:
				steps = append(steps, step(beans.StepCall, b.Name, b.Calls[e.Call].Func.Name))
			case analysis.Initialized:
				call(beans.StepCall, b, b.Aware...)
				call(beans.StepInit, b, b.Init...)
				steps = append(steps, step(beans.StepCreated, b.Name, ""))
			case analysis.Produced:
				steps = append(steps, step(beans.StepProduce, b.Name, ""))
			}
		}
	}
	build(order.Build[:order.Ready])
	for _, instance := range order.Readied {
		call(beans.StepInit, instance.Bean, *instance.Bean.Ready)
	}
	build(order.Build[order.Ready:])
	for _, instance := range order.Destroy {
		call(beans.StepDestroy, instance.Bean, instance.Bean.Destroy...)
	}
	return steps
}

type observerFunc func(beans.Step)

func (f observerFunc) Observe(s beans.Step) { f(s) }
