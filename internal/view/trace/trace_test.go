package trace_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/view/trace"
)

func TestLines(t *testing.T) {
	broken := &beans.Error{Kind: beans.ErrBeanFailed, Bean: "b", Message: "no disk"}
	tests := map[string]struct {
		steps []beans.Step
		want  []string
	}{
		"nesting": {
			[]beans.Step{
				{Kind: beans.StepPhase, Detail: "build"},
				{Kind: beans.StepCreate, Bean: "a"},
				{Kind: beans.StepInstantiate, Bean: "a", Detail: "NewA", Depth: 1},
				{Kind: beans.StepCreated, Bean: "a"},
				{Kind: beans.StepEvent, Detail: "Refreshed"},
			},
			[]string{"== build", "create a", "|  instantiate a: NewA", "created a", "event: Refreshed"},
		},
		"a deep chain is not indented further": {
			[]beans.Step{{Kind: beans.StepGet, Bean: "a", Depth: 40_000}},
			[]string{strings.Repeat("|  ", 16) + "(40000) get a"},
		},
		"a failure is spelt out once": {
			[]beans.Step{
				{Kind: beans.StepCreated, Bean: "b", Depth: 1, Err: broken},
				{Kind: beans.StepCreated, Bean: "a", Err: broken},
				{Kind: beans.StepDestroyed, Bean: "c", Err: errors.New("busy\nfor now")},
			},
			[]string{"|  FAILED b: no disk", "FAILED a: because of b", "FAILED c: busy"},
		},
		"lanes that follow each other are not marked": {
			[]beans.Step{
				{Kind: beans.StepCreate, Bean: "a", Lane: 1}, {Kind: beans.StepCreated, Bean: "a", Lane: 1},
				{Kind: beans.StepCreate, Bean: "b", Lane: 2}, {Kind: beans.StepCreated, Bean: "b", Lane: 2},
			},
			[]string{"create a", "created a", "create b", "created b"},
		},
		"lanes side by side are": {
			[]beans.Step{
				{Kind: beans.StepCreate, Bean: "a", Lane: 1}, {Kind: beans.StepCreate, Bean: "b", Lane: 2},
				{Kind: beans.StepCreated, Bean: "a", Lane: 1}, {Kind: beans.StepCreated, Bean: "b", Lane: 2},
				{Kind: beans.StepGet, Bean: "c", Lane: 1},
			},
			[]string{"create a", "[2] create b", "[1] created a", "[2] created b", "get c"},
		},
		"names stay text and passwords hidden": {
			[]beans.Step{{Kind: beans.StepProperty, Bean: "a\n\x1b[2J", Detail: "url = db://ann:hunter2@host"}},
			[]string{`set a\n\x1b[2J: url = db://ann:******@host`},
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var out strings.Builder
			tracer := trace.New(&out)
			for _, step := range test.steps {
				tracer.Observe(step)
			}
			assert.Equal(t, strings.Join(test.want, "\n")+"\n", out.String())
		})
	}
}

func TestConcurrentStepsKeepTheirLines(t *testing.T) {
	var out strings.Builder
	tracer := trace.New(&out)
	var wg sync.WaitGroup
	for lane := range 8 {
		wg.Go(func() {
			for range 50 {
				tracer.Observe(beans.Step{Kind: beans.StepCreate, Bean: "a", Lane: lane})
				tracer.Observe(beans.Step{Kind: beans.StepCreated, Bean: "a", Lane: lane})
			}
		})
	}
	wg.Wait()
	assert.Equal(t, 800, strings.Count(out.String(), "\n"))
	assert.Regexp(t, `^((\[\d\] )?created? a\n)+$`, out.String())
}
