package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

func (m *creation) inject(r resolution, field string, source beans.Autowired, to typedesc.Type) *Value {
	w := m.wire(m.b, to, source.Qualifier, match.Member{Name: field}.BeanNames()...)
	if w.missing && source.Optional {
		return r.unfilled(w)
	}
	if !m.b.damaged {
		m.report(r.doubted(w.doubt), w.err)
	}
	return r.needWired(w.value)
}

// unfilled notes that autowiring may yet find a bean, if it may.
func (r resolution) unfilled(w wiring) *Value {
	if w.value.Unknown != "" {
		r.bean.lacks(OfValue, r.pos, w.value.Unknown)
	}
	return nil
}

// unset returns the members that no property names.
func (m *creation) unset(properties []beans.Property) []match.Member {
	shape := m.shapeOf(m.t)
	members := shape.Properties()
	for _, p := range properties {
		if named, err := shape.Writable(p.Name); err == nil {
			members = slices.DeleteFunc(members, func(member match.Member) bool { return member.Name == named.Name })
		}
	}
	return members
}

// autowireProperties returns what autowiring adds to the properties.
func (m *creation) autowireProperties(properties []beans.Property) (wired []Property) {
	mode := m.b.def.Autowire
	for _, member := range m.unset(properties) {
		if !autowire.Eligible(mode, member) {
			continue
		}
		r := m.part(definition.ByProperty, m.b.raw.Pos, wording.Part("autowiring the property", member.Property()))
		if r.member, r.unsure = member.Property(), member.Field != nil && !m.blank; r.unsure {
			r.doubt = setByConstructor
		}
		wire := r.wireByType
		if mode == beans.AutowireByName {
			wire = r.wireByName
		}
		if v := wire(member); v != nil {
			v.To = member.Type
			wired = append(wired, Property{Name: r.member, Origin: FromAutowiring, Path: []Step{{Member: member}}, Value: v, IfZero: r.unsure, Pos: r.pos})
		}
	}
	return wired
}

func (r resolution) wireByName(member match.Member) *Value {
	names := member.BeanNames()
	i := slices.IndexFunc(names, r.isBean)
	if i < 0 {
		return nil
	}
	v := r.lookUp(r.site, names[i])
	v.Source, v.Autowired = beans.Ref{Name: names[i]}, true
	r.report(r.site, r.misfits(v, member.Type)...)
	return r.need(v, false)
}

func (r resolution) wireByType(member match.Member) *Value {
	w := r.wire(r.bean, member.Type, "")
	switch {
	case w.missing && w.doubt != "":
		return unknown(w.doubt)
	case w.missing:
		return nil
	case w.doubt != "":
		r.doubt = w.doubt
	}
	r.report(r.site, w.err)
	return r.needWired(w.value)
}

// taggedProperties returns what the struct tags add. A bad tag is reported for the first bean of its type.
func (m *creation) taggedProperties(given []beans.Property) []beans.Property {
	hasTags, seen := m.tagged[m.t]
	if !m.annotations || m.b.def.Synthetic || seen && !hasTags {
		return nil
	}
	if !seen {
		all, err := annotation.Properties(m.t, nil)
		m.tagged[m.t] = len(all) > 0
		for _, bad := range locate.Split(err) {
			m.report(m.b.at(m.b.raw.Pos, "").about(bad.Message), bad)
		}
	}
	tagged, _ := annotation.Properties(m.t, given)
	for i, p := range tagged {
		if text, ok := p.Value.(beans.Text); ok {
			tagged[i].Value = m.valueTag(p.Name, text)
		}
	}
	return tagged
}

// valueTag returns the text with its placeholders replaced, or else a value that needs no check.
func (m *creation) valueTag(field string, text beans.Text) beans.Value {
	if m.KeepValues {
		return text
	}
	resolved, err := m.ResolvePlaceholders(text)
	if err == nil {
		return resolved
	}
	m.report(m.b.at(m.b.raw.Pos, "the value tag of the field "+field).doubted(m.doubts.edits), err)
	return beans.Inner{} // without a definition, it resolves to an unknown value
}

func (m *creation) checkDependencies(properties []beans.Property) {
	for _, member := range m.unset(properties) {
		if !autowire.Required(m.b.def.DependencyCheck, member.Type) {
			continue
		}
		at := m.b.at(m.b.raw.Pos, "").about(member.Name)
		if member.Field != nil && !m.blank {
			at.doubt = setByConstructor
		}
		m.report(at, wording.Unsatisfied(member.Property()))
	}
}
