package support_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/support"
)

var registryNames = []string{"a", "b", "c", "d", "e"}

// The analysis keeps definitions in a definition.Registry, so it predicts a factory only if the two agree.
func TestTheToolsRegistryAgreesWithTheFactory(t *testing.T) {
	for seed := range *randomSeeds {
		rnd := rand.New(rand.NewPCG(seed, 0))
		parent := support.NewFactory(nil)
		require.NoError(t, parent.RegisterDefinition("a", &beans.Definition{Class: "Outer", Scope: beans.ScopePrototype}))
		require.NoError(t, parent.RegisterAlias("a", "b"))
		factory, registry := support.NewFactory(nil), new(definition.Registry)
		if seed%2 == 0 {
			factory, registry.Outer = support.NewFactory(nil, support.WithParent(parent)), parent
		}
		var history []string
		for range 12 {
			text, change := randomChange(rnd)
			history = append(history, text)
			require.Equal(t, kindOf(change(factory)), kindOf(change(registry)), "seed %d: %q", seed, history)
			require.Equal(t, answers(factory), answers(registry), "seed %d: %q", seed, history)
		}
	}
}

func randomChange(rnd *rand.Rand) (string, func(definition.Names) error) {
	pick := func() string { return registryNames[rnd.IntN(len(registryNames))] }
	name, other := pick(), pick()
	switch rnd.IntN(8) {
	case 0:
		return "remove " + name, func(n definition.Names) error { return n.RemoveDefinition(name) }
	case 1:
		return "unalias " + name, func(n definition.Names) error { return n.RemoveAlias(name) }
	case 2, 3:
		return "alias " + other + " for " + name, func(n definition.Names) error { return n.RegisterAlias(name, other) }
	case 4, 5:
		return name + " extends " + other, func(n definition.Names) error { return n.RegisterDefinition(name, &beans.Definition{Parent: other}) }
	default:
		return name + " is a " + other, func(n definition.Names) error { return n.RegisterDefinition(name, &beans.Definition{Class: other}) }
	}
}

func answers(n definition.Names) []string {
	all := []string{fmt.Sprint(n.DefinitionNames(), n.AliasTargets())}
	for _, name := range registryNames {
		class := ""
		merged, err := n.MergedDefinition(name)
		if err == nil {
			class = merged.Class
		}
		all = append(all, fmt.Sprintln(name, n.CanonicalName(name), n.ContainsBean(name), n.IsNameInUse(name), class, kindOf(err)))
	}
	return all
}

func kindOf(err error) error {
	if err == nil {
		return nil
	}
	return locate.Kind(err)
}
