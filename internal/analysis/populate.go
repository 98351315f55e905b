package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

const setByConstructor = "unless its constructor sets the field"

func (m *creation) populate() {
	def := m.b.def
	properties := def.Properties
	if !isOpenType(m.t) {
		// A property that was dropped or misspelt may be meant for any member.
		complete := !m.b.damaged && (def.Autowire == beans.AutowireNo && def.DependencyCheck == beans.CheckNone && !m.annotations || m.allExist(properties))
		given := properties
		if complete && (def.Autowire == beans.AutowireByName || def.Autowire == beans.AutowireByType) {
			given = m.autowireProperties(properties)
		}
		m.warnOfTags(given)
		tagged := m.taggedProperties(given)
		if properties = slices.Concat(tagged, properties); complete && def.DependencyCheck != beans.CheckNone {
			m.checkDependencies(slices.Concat(tagged, given))
		}
	}
	for _, property := range properties {
		m.property(property)
	}
}

func (m *creation) allExist(properties []beans.Property) bool {
	return !slices.ContainsFunc(properties, func(p beans.Property) bool {
		_, err := m.target(p)
		return err != nil
	})
}

// target returns the type that a property takes, or nil if that is not known.
func (m *creation) target(p beans.Property) (typedesc.Type, error) {
	switch {
	case m.t == nil, m.isOpen(p.Name):
		return nil, nil
	case p.Field:
		member, err := m.shapeOf(m.t).Field(p.Name)
		return member.Type, err
	default:
		return match.PathType(m.rules, m.shapeOf, m.t, p.Name, true)
	}
}

func (m *creation) property(p beans.Property) {
	r := m.after(p.Pos, wording.Part("property", p.Name))
	to, err := m.target(p)
	if err != nil && match.IsPath(p.Name) {
		m.report(r.site, err)
	} else if err != nil {
		m.report(m.b.at(p.Pos, "").about(p.Name), err) // the message names the property
	}
	switch source := p.Value.(type) {
	case beans.Autowired:
		if to != nil {
			m.inject(r, p.Name, source, to)
		}
		return
	case beans.Ref:
		if isFunc(to) && !match.IsPath(p.Name) && m.provide(r, source, to) {
			return
		}
	}
	v := r.resolve(p.Value)
	if m.holdsContents(p.Name) {
		m.b.contents = &v
	}
	if to == nil {
		return
	}
	if misfits := m.misfits(v, to); misfits != nil {
		r.secrets = v.texts(redact.IsSecret(p.Name))
		m.report(r.site, misfits...)
		return
	}
	r.warnOfModes(v, to)
}

// provide checks a reference that is fetched on each call of a func, and reports whether it is one.
func (m *creation) provide(r resolution, ref beans.Ref, to typedesc.Type) bool {
	provided, ok := convert.Provided(to)
	if t := m.valueOfName(ref.Name).typ; !ok || isFunc(t) && m.rules.Route(t, to) != convert.None {
		return false
	}
	r.edges = nil
	m.report(r.site, m.misfits(r.resolve(ref), provided)...)
	return true
}

func (m *creation) inject(r resolution, field string, source beans.Autowired, to typedesc.Type) {
	w := m.wire(m.b, to, source.Qualifier, match.Member{Name: field}.BeanNames()...)
	if !m.b.damaged && (!w.missing || !source.Optional) {
		m.report(r.doubted(w.doubt), w.err)
	}
	for _, b := range w.beans {
		r.build(b)
	}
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

// autowireProperties returns the properties with one more, without a value, for each that autowiring fills.
func (m *creation) autowireProperties(properties []beans.Property) []beans.Property {
	mode, all := m.b.def.Autowire, slices.Clip(properties)
	for _, member := range m.unset(properties) {
		if !autowire.Eligible(mode, member.Type) || member.Field != nil && !typedesc.Nilable(member.Type) {
			continue
		}
		r := m.after(m.b.raw.Pos, wording.Part("autowiring the property", member.Property()))
		if member.Field != nil && !m.blank {
			r.doubt, r.edges = setByConstructor, nil
		}
		if mode == beans.AutowireByName && r.wireByName(member) || mode == beans.AutowireByType && r.wireByType(member) {
			all = append(all, beans.Property{Name: member.Property()})
		}
	}
	return all
}

func (r resolution) wireByName(member match.Member) (filled bool) {
	names := member.BeanNames()
	i := slices.IndexFunc(names, r.isBean)
	if i >= 0 {
		v := r.use(names[i])
		v.source = beans.Ref{Name: names[i]}
		r.report(r.site, r.misfits(v, member.Type)...)
	}
	return i >= 0
}

func (r resolution) wireByType(member match.Member) (filled bool) {
	w := r.wire(r.bean, member.Type, "")
	if w.missing {
		return w.doubt != ""
	}
	if w.doubt != "" {
		r.doubt = w.doubt
	}
	r.report(r.site, w.err)
	for _, b := range w.beans {
		r.build(b)
	}
	return true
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
