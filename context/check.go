package appctx

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Check finds the mistakes that [Load] would meet with the same arguments, and those of lazy and
// prototype beans, as "beanrun check" does. It calls no constructor, method, converter or
// post-processor of the registered types.
//
// The error joins a [*beans.Error] for each mistake. A warning is for what is allowed but looks
// wrong, or would be a mistake unless the application's code makes up for it. Both are in the order
// of their positions.
func Check(types *beans.TypeRegistry, location string, options ...Option) (warnings []*beans.Error, err error) {
	in := analysis.Input{Classes: builtin.Stack(types)}
	if types != nil && types.Err() != nil {
		return nil, types.Err()
	}
	// The context gets no types, so that nothing in it can reach the user's code.
	c := New(nil, slices.Concat(options, []Option{
		WithLogger(nil), WithInstantiationStrategy(nil),
		WithWarnings(func(warning *beans.Error) { in.Warnings = append(in.Warnings, warning) }),
	})...)
	defer c.factory.Close() //nolint:errcheck // it builds nothing
	in.Errors = locate.Split(c.Read(location))
	in.Profiles = &c.registry.profiles
	registry := definition.Copy(c.factory)
	if parent := c.settings.parent; parent != nil {
		registry.Outer = parent.factory
	}
	in.Sandbox, in.NoCycles = builtin.NewSandbox(registry, c.factory.Environment(), c.factory.Classpath()), c.settings.noCycles

	mistakes, warnings := analysis.Run(context.Background(), in).Findings.Split()
	return warnings, locate.Join(mistakes)
}
