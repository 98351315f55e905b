package pointcut

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Matcher matches pointcuts among the classes of one registry. It is safe for concurrent use.
//
// Go has no subtypes. In their place, a type counts as the types that it embeds, and as the
// registered interfaces that it satisfies.
type Matcher struct {
	rules   convert.Rules
	classes []*catalog.Class
	classOf map[typedesc.Type]*catalog.Class
	marks   map[string]catalog.Marks

	above   memo.Map[typedesc.Type, []typedesc.Type]
	dropped memo.Map[*typePattern, int]
	matched memo.Map[pairing, bool]
}

type pairing struct {
	pattern *typePattern
	t       typedesc.Type
}

// NewMatcher knows the classes that are registered when it is called.
func NewMatcher(classes catalog.Stack) *Matcher {
	m := &Matcher{rules: convert.Rules{Classes: classes}, classOf: map[typedesc.Type]*catalog.Class{}, marks: classes.Marks()}
	for _, c := range classes {
		m.classes = append(m.classes, c.Classes()...)
	}
	for _, class := range slices.Backward(m.classes) {
		m.classOf[class.Type] = class
	}
	return m
}

// supertypes lists t first.
func (m *Matcher) supertypes(t typedesc.Type) []typedesc.Type {
	all, _ := m.above.Get(t, func() ([]typedesc.Type, error) {
		all := []typedesc.Type{t}
		if base := typedesc.Indirect(t); base.Kind() == reflect.Struct {
			for _, field := range base.Fields() {
				if field.Embedded {
					all = append(all, field.Type)
				}
			}
		}
		for _, class := range m.classes {
			if class.Type.Kind() == reflect.Interface && !typedesc.IsAny(class.Type) && t.AssignableTo(class.Type) {
				all = append(all, class.Type)
			}
		}
		return all, nil
	})
	return all
}

func (m *Matcher) matches(pattern *typePattern, t typedesc.Type) bool {
	for range pattern.slices {
		if t.Kind() != reflect.Slice && t.Kind() != reflect.Array {
			return false
		}
		t = t.Elem()
	}
	if !pattern.subtypes {
		return m.matchesItself(pattern, t)
	}
	return slices.ContainsFunc(m.supertypes(t), func(above typedesc.Type) bool { return m.matchesItself(pattern, above) }) ||
		pattern.isLiteral() && m.matchesItself(pattern, typedesc.For[any]())
}

func (m *Matcher) matchesItself(pattern *typePattern, t typedesc.Type) bool {
	if pattern.text == "*" {
		return true
	}
	holds, _ := m.matched.Get(pairing{pattern, t}, func() (bool, error) { return m.compare(pattern, typedesc.Indirect(t)), nil })
	return holds
}

func (m *Matcher) compare(pattern *typePattern, t typedesc.Type) bool {
	if pattern.isLiteral() {
		if _, err := m.rules.Classes.Class(pattern.text); err == nil || convert.IsWellKnown(pattern.text) {
			return m.rules.IsNamed(t, pattern.text)
		}
		if java := "java.util." + pattern.text; convert.IsWellKnown(java) && m.rules.IsNamed(t, java) {
			return true
		}
	}
	if t.Name() == "" {
		return len(pattern.parts) == 1 && pattern.text == t.String()
	}
	if pattern.matchesInFull(t.PkgPath(), t.Name()) {
		return true
	}
	class := m.classOf[t]
	if class != nil && slices.ContainsFunc(class.Names, func(name string) bool { return pattern.matchesInFull(catalog.Split(name)) }) {
		return true
	}
	// As with class names, the types of other modules do not answer to the ending of a longer name.
	if class != nil && class.ExactName {
		return len(pattern.parts) == 2 && pattern.matchesEnding(pattern.mostDropped(), t.PkgPath(), t.Name())
	}
	return pattern.matchesEnding(m.leastDropped(pattern), t.PkgPath(), t.Name())
}

// leastDropped finds the longest ending of the pattern that some class has.
func (m *Matcher) leastDropped(pattern *typePattern) int {
	least, _ := m.dropped.Get(pattern, func() (int, error) {
		least := pattern.mostDropped()
		for _, class := range m.classes {
			for least > 0 && !class.ExactName && pattern.matchesEnding(least-1, class.Type.PkgPath(), class.Type.Name()) {
				least--
			}
		}
		return least, nil
	})
	return least
}
