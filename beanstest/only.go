package beanstest

import (
	"context"
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/support"
)

// Only builds just the beans with these names and what they need; the test fails if a name is
// unknown. Post-processors still run, so placeholders and annotations work.
//
// The other beans become lazy, and can still be looked up. Lifecycle beans and listeners are the
// exception, since a refresh builds even lazy ones: those that no root needs are removed.
func Only(root string, more ...string) Option {
	return Option{func(s *settings) { s.roots = append(append(s.roots, root), more...) }}
}

func (h *helpers) narrow(roots []string) error {
	if len(roots) == 0 {
		return nil
	}
	return h.add("Only", &narrower{factory: h.factory, roots: roots, named: map[string]bool{}})
}

// narrower leaves it to the factory to find what autowiring, expressions and lookups need. It
// follows references by itself only for the beans that a root may fetch later.
type narrower struct {
	factory *support.Factory
	roots   []string
	named   map[string]bool // the roots, and what their definitions lead to
}

// PostProcessFactory implements [beans.FactoryPostProcessor].
func (n *narrower) PostProcessFactory(context.Context, beans.ConfigurableFactory) (err error) {
	for _, root := range n.roots {
		if !n.factory.ContainsBean(root) {
			err = errors.Join(err, unknownBean(n.factory, "Only", root))
		} else if definition := n.factory.Definition(n.factory.CanonicalName(root)); definition != nil {
			definition.Lazy = false
		}
	}
	if err != nil {
		return optionError{err}
	}
	n.follow(n.roots)
	for _, name := range n.factory.DefinitionNames() {
		if !n.named[name] {
			n.factory.Definition(name).Lazy = true
		}
	}
	return nil
}

func (n *narrower) follow(names []string) {
	for queue := append([]string(nil), names...); len(queue) > 0; queue = queue[1:] {
		name := n.factory.CanonicalName(queue[0])
		if n.named[name] {
			continue
		}
		n.named[name] = true
		merged, err := n.factory.MergedDefinition(name)
		if err != nil {
			continue // the factory reports it if the bean is built
		}
		for _, need := range definition.Needs(merged) {
			if need.Kind != definition.ByParent && need.Kind != definition.ByIDRef && !need.InParent {
				queue = append(queue, need.Name)
			}
		}
	}
}

// AfterSingletonsInstantiated implements [beans.SingletonsReady]. Lifecycle beans start next.
func (n *narrower) AfterSingletonsInstantiated(context.Context) error {
	built := n.factory.SingletonNames()
	n.follow(built)
	var unwanted []string
	for _, name := range n.factory.DefinitionNames() {
		if !n.named[name] && n.ignoresLaziness(name) {
			unwanted = append(unwanted, name)
		}
	}
	for _, name := range unwanted {
		if err := errors.Join(keepForChildren(n.factory, name), n.factory.RemoveDefinition(name)); err != nil {
			return err
		}
	}
	return nil
}

func (n *narrower) ignoresLaziness(name string) bool {
	merged, err := n.factory.MergedDefinition(name)
	if err != nil || merged.Abstract {
		return false
	}
	if definition.NamesLifecycle(merged) {
		return true
	}
	t := n.instanceType(name)
	if t == nil {
		return false
	}
	_, starts := t.MethodByName(match.StartBean) // in any of the forms that the context accepts
	_, stops := t.MethodByName(match.StopBean)
	return starts || stops || t.Implements(reflect.TypeFor[beans.Listener]())
}

// instanceType asks for "&name" first, since asking for a FactoryBean's product would build it.
func (n *narrower) instanceType(name string) reflect.Type {
	t, _ := n.factory.BeanType("&" + name)
	if t == nil {
		t, _ = n.factory.BeanType(name)
	}
	return t
}
