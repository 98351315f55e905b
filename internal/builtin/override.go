package builtin

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// overrideConfigurer is PropertyOverrideConfigurer: each of its entries is bean.property=value.
type overrideConfigurer struct {
	propertyLoader
	prioritized
	BeanNameSeparator string
	// IgnoreInvalidKeys passes over entries for beans and properties that do not exist.
	IgnoreInvalidKeys bool
}

func newOverrideConfigurer() *overrideConfigurer {
	return &overrideConfigurer{prioritized: prioritized{lowestPriority}, BeanNameSeparator: "."}
}

func (c *overrideConfigurer) PostProcessFactory(ctx context.Context, factory beans.ConfigurableFactory) error {
	c.factory = factory
	entries, err := c.entries(ctx)
	if err != nil {
		return err
	}
	optional := &optionalProperties{runtime: c.runtime(), added: map[optionalKey]bool{}}
	err = c.apply(entries, func(p beans.Property) bool {
		optional.added[optionalKey{p.Name, p.Pos}] = true
		return true
	})
	if err != nil || len(optional.added) == 0 {
		return err
	}
	return factory.AddPostProcessor(optional)
}

// apply sets the properties. Under IgnoreInvalidKeys it asks admit about each one that a definition
// does not have yet, since the bean may lack it too.
func (c *overrideConfigurer) apply(entries []keyval.Entry, admit func(beans.Property) bool) error {
	var errs []error
	for _, entry := range entries {
		if entry.Item { // its list is set as a whole
			continue
		}
		pos := beans.Position{File: entry.File, Line: entry.Line}
		if entry.File == "" {
			pos = c.position("properties")
		}
		def, name, err := c.target(entry.Key, len(errs) < mostSuggestions && !c.IgnoreInvalidKeys)
		if err != nil {
			if !c.IgnoreInvalidKeys {
				errs = append(errs, locate.At(pos, "", "override "+redact.Quote(entry.Key), err))
			}
			continue
		}
		property := beans.Property{Name: name, Pos: pos, Value: overriding(entry, pos)}
		if i := slices.IndexFunc(def.Properties, func(p beans.Property) bool { return p.Name == name }); i >= 0 {
			def.Properties[i].Value = property.Value
		} else if !c.IgnoreInvalidKeys || admit(property) {
			def.Properties = append(slices.Clip(def.Properties), property)
		}
	}
	return join(errs)
}

// overriding returns an entry's value: text, unless the commas that join a list would split an item.
func overriding(entry keyval.Entry, pos beans.Position) beans.Value {
	text := beans.Text{Value: entry.Value, Secret: entry.Literal || redact.IsSecret(entry.Key), Pos: pos}
	if entry.Literal {
		text.Value = expand.Literal(entry.Value).Template()
	}
	if !slices.ContainsFunc(entry.Items, func(item string) bool { return strings.Contains(item, ",") || item != strings.TrimSpace(item) }) {
		return text
	}
	list := beans.List{Pos: pos}
	for _, text.Value = range entry.Items {
		list.Items = append(list.Items, text)
	}
	return list
}

// target finds the definition and the property that a key names.
func (c *overrideConfigurer) target(key string, suggesting bool) (*beans.Definition, string, error) {
	separator := cmp.Or(c.BeanNameSeparator, ".")
	bean, property, _ := strings.Cut(key, separator)
	if property == "" {
		return nil, "", misconfigured("the key must have the form bean%sproperty", separator)
	}
	if def := c.factory.Definition(bean); def != nil {
		return def, property, nil
	}
	problem := fault.New(fault.ErrNoSuchBean, "no bean is defined under the name %s", redact.Quote(bean))
	switch {
	case !suggesting:
	case c.factory.IsNameInUse(bean):
		problem = problem.Hint("use the name of the definition: an alias or a ready-made singleton cannot be overridden")
	default:
		problem = problem.Hint(suggest.Hint(bean, c.factory.DefinitionNames()))
	}
	return nil, "", problem
}

// optionalProperties drops the overrides of properties that a bean turns out not to have. Only the
// instance can tell, since a factory method may return any type.
type optionalProperties struct {
	runtime *dynamic.Runtime
	added   map[optionalKey]bool
}

// optionalKey knows an override again in the merged definitions of the bean's children.
type optionalKey struct {
	name string
	pos  beans.Position
}

func (o *optionalProperties) PostProcessProperties(_ context.Context, properties []beans.Property, bean any, _ string) ([]beans.Property, error) {
	return slices.DeleteFunc(properties, func(p beans.Property) bool {
		if !o.added[optionalKey{p.Name, p.Pos}] || bean == nil {
			return false
		}
		shapeOf := func(t typedesc.Type) *match.Shape { return o.runtime.TypeOf(typedesc.Reflect(t)).Shape }
		_, err := match.PathType(o.runtime.Rules, shapeOf, typedesc.Of(reflect.TypeOf(bean)), p.Name, true)
		return err != nil
	}), nil
}
