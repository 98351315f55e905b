package pointcut

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Transactional is the comment that marks a type or a method. As a whole expression, it is the
// pointcut of <tx:annotation-driven/>, and selects what is marked.
const Transactional = "//beans:transactional"

type markNode struct{}

func (markNode) match(m *Matcher, s subject) Verdict {
	switch {
	case len(m.marks) == 0:
		return No
	case s.Type == nil:
		return Maybe
	}
	if _, marked := m.Mark(s.Bean, s.method); marked {
		return Yes
	}
	if m.MayHideMark(s.Type, s.method) {
		return Maybe
	}
	return No
}

// Mark returns the options of the comment that counts for a method. One on the method beats one on a
// type, and the bean's own type comes before those that it embeds, and those before its interfaces.
func (m *Matcher) Mark(bean Bean, method typedesc.Method) (options string, marked bool) {
	return m.mark(bean, method, method.Name, "")
}

// HasOwnMark reports whether the comment that counts for a method stands on a method, and not on a type.
func (m *Matcher) HasOwnMark(bean Bean, method typedesc.Method) bool {
	_, marked := m.mark(bean, method, method.Name)
	return marked
}

func (m *Matcher) mark(bean Bean, method typedesc.Method, keys ...string) (options string, marked bool) {
	if len(m.marks) == 0 {
		return "", false
	}
	owners := slices.Clone(m.supertypes(bean.Type))
	if bean.Declared != nil {
		owners = append(owners, bean.Declared)
	}
	for _, key := range keys {
		for _, owner := range owners {
			options, marked := m.marks[catalog.MarkName(owner)][key]
			// The Lock of an embedded mutex is not what a comment on the type means.
			if marked && has(owner, method) && (key != "" || method.TakesContext() || !embeds(owner, method)) {
				return options, true
			}
		}
	}
	return "", false
}

// MayHideMark reports whether t is an interface whose values may be of a type with a comment for the method.
func (m *Matcher) MayHideMark(t typedesc.Type, method typedesc.Method) bool {
	if t.Kind() != reflect.Interface || !method.TakesContext() {
		return false
	}
	for name, marks := range m.marks {
		_, onType := marks[""]
		_, onMethod := marks[method.Name]
		class, err := m.rules.Classes.Class(name)
		if (onType || onMethod) && (err != nil || class.Type.Kind() != reflect.Interface && has(class.Type, method)) {
			return true
		}
	}
	return false
}

func has(t typedesc.Type, method typedesc.Method) bool {
	_, found := typedesc.Instance(t).Method(method.Name)
	return found
}

func embeds(t typedesc.Type, method typedesc.Method) bool {
	t = typedesc.Indirect(t)
	return t.Kind() == reflect.Struct && slices.ContainsFunc(t.Fields(), func(f typedesc.Field) bool { return f.Embedded && has(f.Type, method) })
}
