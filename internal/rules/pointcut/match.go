package pointcut

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Bean is what is known of a bean.
type Bean struct {
	// Names are its name and aliases; nil if they are not known.
	Names []string
	// Type is that of the instance; an interface if only that is known, and nil if nothing is.
	Type typedesc.Type
	// Declared is the interface that the function which made it returns, or nil.
	Declared typedesc.Type
	// Standard is set if the value behind an interface is known to be of a type of the standard library.
	Standard bool
}

type subject struct {
	Bean
	method typedesc.Method
}

// Match tells whether a pointcut selects a method of a bean. The method does not count if the bean's
// type is nil.
func (m *Matcher) Match(p *Pointcut, bean Bean, method typedesc.Method) Verdict {
	return p.root.match(m, subject{bean, method})
}

func (all allNode) match(m *Matcher, s subject) Verdict {
	v := Yes
	for i := 0; i < len(all) && v != No; i++ {
		v = min(v, all[i].match(m, s))
	}
	return v
}

func (some anyNode) match(m *Matcher, s subject) Verdict {
	v := No
	for i := 0; i < len(some) && v != Yes; i++ {
		v = max(v, some[i].match(m, s))
	}
	return v
}

func (n notNode) match(m *Matcher, s subject) Verdict { return Yes - n.node.match(m, s) }

func (b beanNode) match(_ *Matcher, s subject) Verdict {
	switch {
	case b.pattern == "*":
		return Yes
	case s.Names == nil:
		return Maybe
	default:
		return verdict(MatchesBean(b.pattern, s.Names))
	}
}

func (n typeNode) match(m *Matcher, s subject) Verdict {
	switch {
	case s.Type == nil:
		return Maybe
	case m.matches(n.pattern, s.Type), s.Declared != nil && m.matches(n.pattern, s.Declared):
		return Yes
	default:
		return m.mayHide(s, n.pattern)
	}
}

func (a argsNode) match(m *Matcher, s subject) Verdict {
	if s.Type == nil {
		return Maybe
	}
	return verdict(m.matchesParams(a.params, s.method))
}

func (e executionNode) match(m *Matcher, s subject) Verdict {
	switch {
	case s.Type == nil:
		return Maybe
	case !e.matchesName(s) || !m.matchesResult(e.result, s.method) || !m.matchesParams(e.params, s.method):
		return No
	case e.owner == nil || s.Declared != nil && m.matches(e.owner, s.Declared):
		return Yes
	}
	for _, owner := range m.supertypes(s.Type) {
		if _, declares := typedesc.Instance(owner).Method(s.method.Name); declares && m.matches(e.owner, owner) {
			return Yes
		}
	}
	return m.mayHide(s, e.owner)
}

// matchesName lets a method that has the very name win over one that differs in case.
func (e executionNode) matchesName(s subject) bool {
	if !MatchesMethod(e.name, s.method.Name) {
		return false
	}
	exact, found := s.Type.Method(catalog.Capitalize(e.name))
	return !found || exact.Name == s.method.Name
}

func (m *Matcher) matchesResult(pattern *typePattern, method typedesc.Method) bool {
	if results := Results(method); len(results) > 0 {
		return m.matchesInSignature(pattern, results[0])
	}
	return pattern.negated != (pattern.slices == 0 && (pattern.text == "*" || pattern.text == "void"))
}

func (m *Matcher) matchesInSignature(pattern *typePattern, t typedesc.Type) bool {
	return pattern.negated != m.matches(pattern, t)
}

// Results returns a method's results without its error: a last one that is an error and can be nil.
func Results(method typedesc.Method) []typedesc.Type {
	if last := len(method.Out) - 1; last >= 0 && method.Out[last].AssignableTo(typedesc.For[error]()) {
		switch method.Out[last].Kind() {
		case reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map:
			return method.Out[:last]
		}
	}
	return method.Out
}

func (m *Matcher) matchesParams(patterns []*typePattern, method typedesc.Method) bool {
	return glob(patterns, method.Params(), func(p *typePattern) bool { return p == nil }, m.matchesInSignature)
}

// mayHide tells whether a value of a type that does not match may turn out to be of one that does.
func (m *Matcher) mayHide(s subject, pattern *typePattern) Verdict {
	t := s.Type
	if t.Kind() != reflect.Interface || s.Standard && !m.mayNameStandard(s, pattern) {
		return No
	}
	isOther := func(class *catalog.Class) bool {
		return class.Type.Kind() != reflect.Interface && !class.Type.Pointer().AssignableTo(t) && m.matchesItself(pattern, class.Type)
	}
	if pattern.isLiteral() && !pattern.subtypes && slices.ContainsFunc(m.classes, isOther) {
		return No
	}
	return Maybe
}

// mayNameStandard reports whether a pattern covers the package of a bean's interface, names a standard
// type, or names an interface that has the method at hand.
func (m *Matcher) mayNameStandard(s subject, pattern *typePattern) bool {
	return pattern.matchesInFull(s.Type.PkgPath(), pattern.parts[len(pattern.parts)-1]) ||
		slices.ContainsFunc(m.classes, func(class *catalog.Class) bool {
			_, declares := class.Type.Method(s.method.Name)
			return (class.Type.Kind() == reflect.Interface && declares || typedesc.DeclOf(class.Type).IsStandard()) && m.matchesItself(pattern, class.Type)
		})
}
