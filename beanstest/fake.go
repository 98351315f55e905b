package beanstest

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

// Fake puts bean in the place of the bean with that name or alias; the test fails if there is none.
// Of several fakes for one bean, the last counts.
//
// The fake is found by the old bean's names and by its own type, and is primary or qualified if the
// old bean was. The rest of the old definition is dropped: its scope, properties, methods and
// dependencies. The fake belongs to the test, so it is not initialised, post-processed or
// destroyed. If it is a lifecycle bean, a listener or a post-processor, it acts as one.
func Fake(name string, bean any) Option {
	return Option{func(s *settings) { s.fakes = append(s.fakes, fake{name, bean}) }}
}

type fake struct {
	name string
	bean any
}

// fake replaces what it can before any post-processor runs, so that those can be faked too and a
// replaced definition needs no placeholder values. Other names wait for the registry
// post-processors, such as a component scan.
func (h *helpers) fake(fakes []fake) error {
	f := &faker{factory: h.factory, waiting: slices.Clone(fakes), replaced: map[string]bool{}}
	slices.Reverse(f.waiting)
	if err := f.replaceKnown(); err != nil || len(f.waiting) == 0 {
		return err
	}
	return h.add("Fake", f)
}

type faker struct {
	factory  *support.Factory
	waiting  []fake // last first
	replaced map[string]bool
}

// PostProcessRegistry implements [beans.RegistryPostProcessor].
func (f *faker) PostProcessRegistry(context.Context, beans.DefinitionRegistry) error {
	return f.replaceKnown()
}

// PostProcessFactory implements [beans.FactoryPostProcessor]. By now every bean is defined.
func (f *faker) PostProcessFactory(context.Context, beans.ConfigurableFactory) error {
	err := f.replaceKnown()
	for _, fake := range slices.Backward(f.waiting) {
		err = errors.Join(err, unknownBean(f.factory, "Fake", fake.name))
	}
	if err != nil {
		return optionError{err}
	}
	return nil
}

func (f *faker) replaceKnown() (err error) {
	f.waiting = slices.DeleteFunc(f.waiting, func(fake fake) bool {
		known := f.factory.ContainsBean(fake.name)
		if name := f.factory.CanonicalName(fake.name); known && !f.replaced[name] {
			f.replaced[name] = true
			err = errors.Join(err, f.replace(name, fake.bean))
		}
		return known
	})
	return err
}

// replace keeps the definition's place in the order, and what autowiring chooses by. A bean of a
// parent context has no definition here, and is only hidden.
func (f *faker) replace(name string, bean any) error {
	if definition := f.factory.Definition(name); definition != nil {
		merged, err := f.factory.MergedDefinition(name)
		if err != nil {
			merged = definition // its parent does not matter any more
		}
		if err := keepForChildren(f.factory, name); err != nil {
			return err
		}
		*definition = beans.Definition{
			Supplier:             func(context.Context) (any, error) { return bean, nil },
			Type:                 reflect.TypeOf(bean),
			Qualifiers:           merged.Qualifiers,
			Meta:                 merged.Meta,
			Pos:                  merged.Pos,
			Primary:              merged.Primary,
			NotAutowireCandidate: merged.NotAutowireCandidate,
		}
	}
	return f.factory.RegisterSingleton(name, bean)
}
