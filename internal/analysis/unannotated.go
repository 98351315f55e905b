package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

const addAnnotationConfig = "add <context:annotation-config/>"

// unheeded is a mark of a type that has been warned of: its tags, or a method.
type unheeded struct {
	t      typedesc.Type
	method string
}

// lacksAnnotations reports whether it is sure that nothing will act on the bean's tags and methods.
func (m *creation) lacksAnnotations() bool {
	return !m.annotations && !m.b.def.Synthetic && !m.b.damaged && !m.b.orphan && m.doubts.unread == ""
}

// warnOfTags tells, once for a type, of the tagged fields that the given properties leave unset.
func (m *creation) warnOfTags(given []beans.Property) {
	if !m.lacksAnnotations() {
		return
	}
	hasTags, seen := m.tagged[m.t]
	if !seen {
		all, _ := annotation.Properties(m.t, nil) // a bad tag may be another library's
		hasTags = len(all) > 0
		m.tagged[m.t] = hasTags
	}
	if !hasTags || m.reported[unheeded{t: m.t}] {
		return
	}
	unset, _ := annotation.Properties(m.t, given)
	var fields []string
	for _, p := range unset {
		fields = append(fields, p.Name)
	}
	if fields != nil && m.isFirst(unheeded{t: m.t}) {
		m.warn(m.b.at(m.b.raw.Pos, "").about("tags"),
			fault.New(beans.ErrBadDefinition, "the tags of %s have no effect on %s", m.t, suggest.List(fields)).Hint(addAnnotationConfig))
	}
}

// warnOfUncalled tells, once for a type, of a PostConstruct or PreDestroy that the definition does not name.
func (m *creation) warnOfUncalled() {
	if !m.lacksAnnotations() {
		return
	}
	shape := m.shapeOf(m.t)
	warn := func(name string, callback beans.Callback, called func(beans.Callback) ([]*typedesc.Method, error)) {
		if shape.Conventional(name) == nil {
			return
		}
		methods, err := called(callback)
		if err == nil && !slices.ContainsFunc(methods, func(method *typedesc.Method) bool { return method.Name == name }) && m.isFirst(unheeded{m.t, name}) {
			m.warn(m.b.at(m.b.raw.Pos, "").about(name),
				fault.New(beans.ErrBadDefinition, "the method %s of %s is not called", name, m.t).Hint(addAnnotationConfig))
		}
	}
	warn(annotation.PostConstruct, m.b.def.Init, shape.InitMethods)
	warn(annotation.PreDestroy, m.b.def.Destroy, shape.DestroyMethods)
}
