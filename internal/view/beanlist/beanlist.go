// Package beanlist lists the beans of a factory, built or not. It builds nothing.
package beanlist

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/view/graph"
	"github.com/beanrun/beanrun/support"
)

// bean is one line of the table. It holds no values, so a secret could only stand in a name.
type bean struct {
	Name         string   `json:"name"`
	Aliases      []string `json:"aliases"`
	Type         string   `json:"type"`                  // empty if only building the bean would tell
	FactoryType  string   `json:"factoryType,omitempty"` // of a FactoryBean, whose product has Type
	Scope        string   `json:"scope"`
	Dependencies []string `json:"dependencies"`
	Abstract     bool     `json:"abstract,omitempty"`
	Lazy         bool     `json:"lazyInit,omitempty"`
	Built        bool     `json:"built"` // the factory holds a finished singleton
	Position     string   `json:"position,omitempty"`

	Advice []graph.Advised `json:"advice,omitempty"`
}

// list returns the defined beans in order, then those that were registered ready-made.
func list(f *support.Factory) []bean {
	all, plans, secret := []bean{}, proxy.Plans(f), placeholder.AllSecretNames(f)
	for _, name := range f.DefinitionNames() {
		def, err := f.MergedDefinition(name)
		if err != nil {
			def = f.Definition(name) // a lazy bean with a missing parent does not stop a boot
		}
		b := describe(f, name, def)
		b.Advice = graph.DescribeAdvice(plans[name], secret)
		all = append(all, b)
	}
	for _, name := range f.SingletonNames() {
		if f.Definition(name) == nil {
			all = append(all, describe(f, name, &beans.Definition{}))
		}
	}
	return all
}

func describe(f *support.Factory, name string, def *beans.Definition) bean {
	b := bean{
		Name: redact.Passwords(name), Aliases: masked(f.Aliases(name)), Scope: def.Scope,
		Dependencies: masked(dependencies(f, name, def)),
		Abstract:     def.Abstract, Lazy: def.Lazy, Position: def.Pos.String(),
	}
	secret := placeholder.SecretNames(def)
	for i, needed := range b.Dependencies {
		b.Dependencies[i] = placeholder.Shown(needed, secret)
	}
	if b.Scope = placeholder.Shown(b.Scope, secret); b.Scope == "" {
		b.Scope = beans.ScopeSingleton
	}
	b.Type, b.FactoryType = Types(f, name)
	_, b.Built = f.Singleton(name)
	return b
}

// Types returns the Go type of a bean and, if a FactoryBean makes it, that of the FactoryBean.
// Either is empty if it is not known without building something.
func Types(f *support.Factory, name string) (beanType, factoryType string) {
	if t, err := f.BeanType("&" + name); err == nil && t != nil {
		factoryType = t.String()
		if _, built := f.Singleton(name); !built {
			return "", factoryType
		}
	}
	if t, err := f.BeanType(name); err == nil && t != nil {
		beanType = t.String()
	}
	return beanType, factoryType
}

// dependencies returns, sorted, the beans that the definition names and those that building found.
func dependencies(f *support.Factory, name string, def *beans.Definition) []string {
	names := slices.Clone(f.Dependencies(name))
	for _, need := range definition.Needs(def) {
		if need.Kind != definition.ByParent && need.Kind != definition.ByIDRef {
			names = append(names, f.CanonicalName(need.Name))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func masked(names []string) []string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = redact.Passwords(name)
	}
	return all
}
