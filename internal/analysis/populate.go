package analysis

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

const setByConstructor = "unless its constructor sets the field"

func (m *creation) populate() {
	def := m.b.def
	properties := def.Properties
	var tagged []beans.Property
	var wired []Property
	if !isOpenType(m.t) {
		// A property that was dropped or misspelt may be meant for any member.
		complete := !m.b.damaged && (def.Autowire == beans.AutowireNo && def.DependencyCheck == beans.CheckNone && !m.annotations || m.allExist(properties))
		given := properties
		if complete && (def.Autowire == beans.AutowireByName || def.Autowire == beans.AutowireByType) {
			wired = m.autowireProperties(properties)
			given = slices.Clip(given)
			for _, p := range wired {
				given = append(given, beans.Property{Name: p.Name})
			}
		}
		m.warnOfTags(given)
		if tagged = m.taggedProperties(given); complete && def.DependencyCheck != beans.CheckNone {
			m.checkDependencies(slices.Concat(tagged, given))
		}
	}
	m.b.Properties = slices.Grow(m.b.Properties, len(tagged)+len(properties)+len(wired))
	for _, property := range tagged {
		m.property(property, FromTag)
	}
	for _, property := range properties {
		m.property(property, FromDefinition)
	}
	m.b.Properties = append(m.b.Properties, wired...)
}

func (m *creation) allExist(properties []beans.Property) bool {
	return !slices.ContainsFunc(properties, func(p beans.Property) bool {
		_, err := m.target(p)
		return err != nil
	})
}

// target returns the members that lead to a property, or nil if they are not known.
func (m *creation) target(p beans.Property) ([]match.Member, error) {
	switch {
	case m.t == nil, m.isOpen(p.Name):
		return nil, nil
	case !p.Field:
		return m.path(m.t, p.Name)
	}
	member, err := m.shapeOf(m.t).Field(p.Name)
	if err != nil {
		return nil, err
	}
	return []match.Member{member}, nil
}

// pathKey is a property of a type.
type pathKey struct {
	t    typedesc.Type
	name string
}

// path is match.Path. It remembers no error, since each gets its own place.
func (c *analyzer) path(t typedesc.Type, name string) (members []match.Member, err error) {
	key := pathKey{t, name}
	if members = c.paths[key]; members == nil {
		members, err = match.Path(c.rules, c.shapeOf, t, name, true)
		c.paths[key] = members
	}
	return members, err
}

// label is what follows from a property's name.
type label struct {
	what   string // as in site
	secret bool
}

func (c *analyzer) labelOf(property string) label {
	l, known := c.labels[property]
	if !known {
		l = label{wording.Part("property", property), redact.IsSecret(property)}
		c.labels[property] = l
	}
	return l
}

func (m *creation) property(p beans.Property, origin Origin) {
	label := m.labelOf(p.Name)
	r := m.part(definition.ByProperty, p.Pos, label.what)
	r.member, r.inTag = p.Name, origin == FromTag
	members, err := m.target(p)
	if err != nil && match.IsPath(p.Name) {
		m.report(r.site, err)
	} else if err != nil {
		m.report(m.b.at(p.Pos, "").about(p.Name), err) // the message names the property
	}
	if len(members) == 1 && members[0].Method != nil {
		m.warnOfCopy(p.Pos, members[0].Method.Name, m.t, members[0].Method.Signature)
	}
	property := Property{Name: p.Name, Origin: origin, Pos: r.pos}
	if len(members) > 0 {
		property.Path = m.steps.Room(len(members))
	}
	var to typedesc.Type
	for _, member := range members {
		step := Step{Member: member}
		if member.Method == nil && member.Field == nil {
			step.Key = &Value{Kind: TextValue, Text: member.Name, Pos: r.pos, To: typedesc.For[int]()}
			if collection := typedesc.Indirect(cmp.Or(to, m.t)); collection.Kind() == reflect.Map {
				step.Key.To = collection.Key()
			}
		}
		property.Path, to = append(property.Path, step), member.Type
	}
	property.IfZero = r.inTag && members != nil && isBehindPointer(m.t, members[0].Field)
	if property.Value = m.propertyValue(r, p, to); property.Value != nil {
		property.Value.To, property.Value.Secret = to, property.Value.Secret || label.secret
		nameNeeds(property.Value, p.Name)
		m.b.Properties = append(m.b.Properties, property)
	}
}

// isBehindPointer reports whether a field is promoted through a pointer, and so may belong to another bean.
func isBehindPointer(t typedesc.Type, field *typedesc.Field) bool {
	return len(field.Index) > 1 && slices.ContainsFunc(typedesc.Indirect(t).Fields(), func(outer typedesc.Field) bool {
		return len(outer.Index) < len(field.Index) && slices.Equal(outer.Index, field.Index[:len(outer.Index)]) && outer.Type.Kind() == reflect.Pointer
	})
}

// propertyValue returns nil for a property that is not set after all.
func (m *creation) propertyValue(r resolution, p beans.Property, to typedesc.Type) *Value {
	switch source := p.Value.(type) {
	case beans.Autowired:
		if to != nil {
			return m.inject(r, p.Name, source, to)
		}
	case beans.Ref:
		if !match.IsPath(p.Name) {
			if provider := m.provide(r, source, to); provider != nil {
				return provider
			}
		}
	}
	v := r.resolve(p.Value)
	if m.holdsContents(p.Name) {
		m.b.contents = v
	}
	if to == nil {
		return v
	}
	if misfits := m.misfits(v, to); misfits != nil {
		r.secrets = v.texts(redact.IsSecret(p.Name))
		m.report(r.site, misfits...)
	} else {
		r.warnOfModes(v, to)
	}
	return v
}

// provided returns what a func of that type would fetch, unless the named bean is itself such a func.
func (m *creation) provided(name string, to typedesc.Type) (typedesc.Type, bool) {
	if !isFunc(to) {
		return nil, false
	}
	provided, ok := convert.Provided(to)
	t := m.valueOfName(name).Type
	return provided, ok && (!isFunc(t) || m.rules.Route(t, to) == convert.None)
}

// provide checks a reference that is fetched on each call of a func. It returns nil for any other.
func (m *creation) provide(r resolution, ref beans.Ref, to typedesc.Type) *Value {
	provided, ok := m.provided(ref.Name, to)
	if !ok {
		return nil
	}
	r.deferred = true
	fetched := r.resolve(ref)
	m.report(r.site, m.misfits(fetched, provided)...)
	return &Value{Kind: ProviderValue, Source: ref, Pos: fetched.Pos, Items: []*Value{fetched}}
}
