package analysis_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
)

// chain defines a bean, given the name of the next. The last one's next is missing.
type chain func(next string) *beans.Definition

func chains() map[string]chain {
	shop := func(d beans.Definition) *beans.Definition {
		d.Class = "fixture.Shop"
		return &d
	}
	next := func(name string) []beans.Property {
		return []beans.Property{{Name: "next", Value: beans.Ref{Name: name}}}
	}
	return map[string]chain{
		"properties": func(n string) *beans.Definition { return shop(beans.Definition{Properties: next(n)}) },
		"prototypes": func(n string) *beans.Definition {
			return shop(beans.Definition{Properties: next(n), Scope: beans.ScopePrototype})
		},
		"depends-on": func(n string) *beans.Definition { return shop(beans.Definition{DependsOn: []string{n}}) },
		"parents":    func(n string) *beans.Definition { return &beans.Definition{Parent: n} },
		"factories":  func(n string) *beans.Definition { return &beans.Definition{FactoryBean: n, FactoryMethod: "branch"} },
	}
}

func (c chain) input(tb testing.TB, size int, last *beans.Definition) analysis.Input {
	factory := new(definition.Registry)
	for i := range size {
		require.NoError(tb, factory.RegisterDefinition("b"+strconv.Itoa(i), c("b"+strconv.Itoa(i+1))))
	}
	if last != nil {
		require.NoError(tb, factory.RegisterDefinition("b"+strconv.Itoa(size), last))
	}
	return analysis.Input{Sandbox: builtin.NewSandbox(factory, beans.Environment{}, nil), Classes: builtin.Stack(fixtureTypes())}
}

func TestLongChains(t *testing.T) {
	const size = 20_000
	for name, c := range chains() {
		t.Run(name, func(t *testing.T) {
			assert.Empty(t, analysis.Run(t.Context(), c.input(t, size, &beans.Definition{Class: "fixture.Shop"})).Findings)
			assert.Len(t, analysis.Run(t.Context(), c.input(t, size, nil)).Findings, 1, "a broken end")
			if loop := analysis.Run(t.Context(), c.input(t, size, c("b0"))).Findings; name == "properties" {
				assert.Empty(t, loop)
			} else if assert.Len(t, loop, 1) {
				assert.Less(t, len(loop[0].String()), 400)
			}
		})
	}
}

func BenchmarkRun(b *testing.B) {
	all := chains()
	all["autowired"] = func(string) *beans.Definition {
		return &beans.Definition{Class: "fixture.Shop", Autowire: beans.AutowireByType}
	}
	all["missing"] = func(n string) *beans.Definition { return all["properties"]("no-" + n) }
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, size := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", name, size), func(b *testing.B) {
				in := all[name].input(b, size, &beans.Definition{Class: "fixture.Shop"})
				for b.Loop() {
					analysis.Run(context.Background(), in)
				}
			})
		}
	}
}
