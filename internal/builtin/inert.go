package builtin

import (
	"context"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// buildInert builds a bean if it and all that it needs are plain data and built-in classes. Otherwise
// it returns nil.
func buildInert(ctx context.Context, factory beans.ConfigurableFactory, family *lineage, name string) (any, error) {
	search := inertSearch{family: family, classes: Stack(factory.Types()), seen: map[*beans.Definition]beans.Autowire{}}
	if !search.bean(name) {
		return nil, nil
	}
	// Autowiring, which default-autowire brings to every bean, could reach any other.
	for def := range search.seen {
		def.Autowire = beans.AutowireNo
	}
	defer func() {
		for def, autowire := range search.seen {
			def.Autowire = autowire
		}
	}()
	return factory.In(ctx).GetBean(name)
}

// inertSearch looks for a way from a bean to the user's code. Its methods report that there is none.
type inertSearch struct {
	family  *lineage
	classes catalog.Stack
	seen    map[*beans.Definition]beans.Autowire
}

func (s *inertSearch) bean(name string) bool {
	def := s.family.definition(name)
	if def == nil {
		return false
	}
	if _, seen := s.seen[def]; seen {
		return true
	}
	inert := true
	definition.Nested(def, func(d *beans.Definition) {
		s.seen[d] = d.Autowire
		inert = inert && d.Supplier == nil && d.FactoryMethod == "" && s.class(d.Class)
	})
	definition.Values(def, func(_ definition.Site, v beans.Value) bool {
		inert = inert && s.value(v)
		return inert
	})
	return inert && !slices.ContainsFunc(definition.Needs(def), func(n definition.Need) bool { return n.InParent || !s.bean(n.Name) })
}

func (s *inertSearch) class(name string) bool {
	switch name {
	case "", sourcesConfigurerClass, legacyConfigurerClass, overrideClass, listClass, setClass, mapClass, propertiesClass, fieldClass:
	default:
		if !strings.HasPrefix(name, "java.") {
			return false
		}
	}
	// The user may have registered a type of their own under the name.
	found, _ := s.classes.Class(name)
	own, _ := Stack(nil).Class(name)
	return name == "" || own != nil && found == own
}

func (s *inertSearch) value(value beans.Value) bool {
	switch v := value.(type) {
	case beans.Text:
		return (v.Type == "" || convert.IsWellKnown(v.Type)) && s.text(v.Value)
	case beans.Null, beans.Ref, beans.IDRef, beans.Inner, beans.List, beans.Map:
		return true
	default:
		return false
	}
}

func (s *inertSearch) text(text string) bool {
	if !expr.Has(text) {
		return true
	}
	template, err := expr.Parse(text)
	if err != nil {
		return true // building reports it, and runs nothing
	}
	for _, member := range template.Members() {
		if member.Owner+"." != systemPrefix && member.Owner+"." != mathPrefix {
			return false
		}
	}
	return !slices.ContainsFunc(template.Names(), func(name string) bool {
		return s.family.registry.IsNameInUse(strings.TrimLeft(name, "&")) && !s.bean(name)
	})
}
