package definition

import (
	"cmp"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Merge returns a new definition without a parent: the child, with what it inherits from a
// parent that is itself merged. Name is the child's, for errors.
func Merge(name string, parent, child *beans.Definition) (*beans.Definition, error) {
	m := child.Clone()
	m.Parent = ""
	m.Class = cmp.Or(child.Class, parent.Class)
	m.Scope = cmp.Or(child.Scope, parent.Scope)
	m.FactoryBean = cmp.Or(child.FactoryBean, parent.FactoryBean)
	m.FactoryMethod = cmp.Or(child.FactoryMethod, parent.FactoryMethod)
	m.Init = cmp.Or(child.Init, parent.Init)
	m.Destroy = cmp.Or(child.Destroy, parent.Destroy)
	m.Service = service(parent.Service, m.Service)
	m.Calls = slices.Concat(parent.Calls, m.Calls)
	m.Lookups = slices.Concat(parent.Lookups, child.Lookups)
	m.Replacements = slices.Concat(parent.Replacements, child.Replacements)
	m.Qualifiers = slices.DeleteFunc(slices.Clone(parent.Qualifiers), func(inherited beans.Qualifier) bool {
		return slices.ContainsFunc(child.Qualifiers, func(own beans.Qualifier) bool { return own.Type == inherited.Type })
	})
	m.Qualifiers = append(m.Qualifiers, child.Qualifiers...)
	if len(parent.Meta) > 0 {
		m.Meta = maps.Clone(parent.Meta)
		maps.Copy(m.Meta, child.Meta)
	}
	var err error
	if m.Args, err = overlay(name, parent.Args, child.Args, sameArg, func(a *beans.Arg) *beans.Value { return &a.Value }); err != nil {
		return nil, err
	}
	m.Properties, err = overlay(name, parent.Properties, child.Properties,
		func(a, b beans.Property) bool { return a.Name == b.Name }, func(p *beans.Property) *beans.Value { return &p.Value })
	return m, err
}

func service(parent, child *beans.Service) *beans.Service {
	if parent == nil {
		return child
	}
	own := cmp.Or(child, &beans.Service{})
	runner := own
	if own.RunMethod == "" && own.Run == nil {
		runner = parent
	}
	return &beans.Service{
		StartMethod:  cmp.Or(own.StartMethod, parent.StartMethod),
		RunMethod:    runner.RunMethod,
		Run:          runner.Run,
		StopMethod:   cmp.Or(own.StopMethod, parent.StopMethod),
		HealthMethod: cmp.Or(own.HealthMethod, parent.HealthMethod),
		Phase:        cmp.Or(own.Phase, parent.Phase),
	}
}

func sameArg(a, b beans.Arg) bool {
	if a.Indexed || b.Indexed {
		return a.Indexed == b.Indexed && a.Index == b.Index
	}
	return a.Name != "" && a.Name == b.Name
}

// overlay puts each of the child's items in the place of the parent's that it overrides, or else last.
func overlay[T any](name string, parent, child []T, same func(a, b T) bool, valueOf func(*T) *beans.Value) ([]T, error) {
	all := slices.Clone(parent)
	for _, item := range child {
		i := slices.IndexFunc(all[:len(parent)], func(inherited T) bool { return same(inherited, item) })
		if i < 0 {
			all = append(all, item)
			continue
		}
		own := valueOf(&item)
		merged, ok := values(*valueOf(&all[i]), *own)
		if !ok {
			return nil, locate.At((*own).Position(), name, "",
				fault.New(fault.ErrBadDefinition, `merge="true" needs a collection of the same kind in the parent definition`))
		}
		*own = merged
		all[i] = item
	}
	return all, nil
}

// values merges two collections if the child asks for it, and reports whether their kinds allow it.
func values(parent, child beans.Value) (beans.Value, bool) {
	if _, isNull := parent.(beans.Null); isNull {
		return child, true
	}
	switch own := child.(type) {
	case beans.List:
		if inherited, ok := parent.(beans.List); own.Merge {
			own.Items = slices.Concat(inherited.Items, own.Items)
			return own, ok && (inherited.Kind == beans.KindSet) == (own.Kind == beans.KindSet)
		}
	case beans.Map:
		if inherited, ok := parent.(beans.Map); own.Merge {
			own.Entries = entries(inherited.Entries, own.Entries)
			return own, ok && (inherited.Props || !own.Props)
		}
	}
	return child, true
}

// entries replaces in place those of the parent's entries whose key the child repeats, so that the
// values that are overridden are never built.
func entries(parent, child []beans.Entry) []beans.Entry {
	all := slices.Clone(parent)
	places := map[string]int{}
	for i, entry := range parent {
		if key, ok := entry.Key.(beans.Text); ok {
			places[key.Value] = i
		}
	}
	for _, entry := range child {
		key, isText := entry.Key.(beans.Text)
		if i, ok := places[key.Value]; ok && isText {
			all[i] = entry
		} else {
			all = append(all, entry)
		}
	}
	return all
}
