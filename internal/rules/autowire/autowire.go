// Package autowire holds the rules for choosing among the beans of one type. The factory and the
// checker each find those beans in their own way, and then choose alike.
package autowire

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Candidate is a bean of the wanted type.
type Candidate struct {
	Name       string            // with "&" for a FactoryBean itself
	Definition *beans.Definition // merged; nil for a registered singleton
	Inherited  bool              // from a parent factory
}

func (c Candidate) primary() bool { return c.Definition != nil && c.Definition.Primary }

// isOwn reports whether the candidate is the bean being wired, or is made by it.
func (c Candidate) isOwn(self string) bool {
	return self != "" && (c.Name == self || c.Definition != nil && c.Definition.FactoryBean == self)
}

// Set is the beans of one type, indexed so that a choice does not take longer for many. It is immutable.
type Set struct {
	Type     typedesc.Type
	All      []Candidate // in definition order
	eligible []Candidate
	primary  []Candidate
	byLabel  map[string][]Candidate // by name and by qualifier
}

// NewSet indexes the beans of a type.
func NewSet(t typedesc.Type, all []Candidate) *Set {
	s := &Set{Type: t, All: all, byLabel: make(map[string][]Candidate, len(all))}
	for i, c := range all {
		s.label(c.Name, all[i:i+1:i+1])
		if c.Definition != nil && c.Definition.NotAutowireCandidate {
			continue
		}
		s.eligible = append(s.eligible, c)
		if c.primary() {
			s.primary = append(s.primary, c)
		}
		if c.Definition != nil {
			for _, q := range c.Definition.Qualifiers {
				if q.Value != c.Name {
					s.label(q.Value, all[i:i+1:i+1])
				}
			}
		}
	}
	return s
}

func (s *Set) label(label string, one []Candidate) {
	if labelled := s.byLabel[label]; labelled != nil {
		one = append(labelled, one...)
	}
	s.byLabel[label] = one
}

// Want describes what is being wired.
type Want struct {
	// Self is the bean being wired, which gets itself only as a last resort.
	Self string
	// Names settle a tie: those of the parameter or field, with aliases resolved.
	Names []string
	// Qualifier narrows the choice to the beans that have it as a qualifier, or as their name.
	// QualifiedName is the same with aliases resolved.
	Qualifier, QualifiedName string
}

// One picks the only candidate, else the primary one, else the one that is named like the target.
// It fails with ErrNoSuchBean or ErrNotUnique.
func (s *Set) One(want Want) (Candidate, error) {
	among, primary := s.eligible, s.primary
	if want.Qualifier != "" {
		among = s.qualified(want)
		primary = slices.DeleteFunc(slices.Clone(among), func(c Candidate) bool { return !c.primary() })
	}
	self := want.Self
	if len(others(among, self, 1)) == 0 {
		self = ""
	}
	switch first := others(among, self, 2); len(first) {
	case 0:
		return Candidate{}, s.none(want)
	case 1:
		return first[0], nil
	}
	if primary = others(primary, self, len(primary)); len(primary) > 0 {
		// The first is a local one if there is any, and it beats those of a parent.
		if len(primary) == 1 || !primary[0].Inherited && primary[1].Inherited {
			return primary[0], nil
		}
		return Candidate{}, fault.New(fault.ErrNotUnique, "more than one bean of type %s is primary: %s", s.Type, list(primary))
	}
	for _, name := range want.Names {
		for _, c := range s.byLabel[name] {
			if c.Name == name && !c.isOwn(self) && want.Qualifier == "" && (c.Definition == nil || !c.Definition.NotAutowireCandidate) {
				return c, nil
			}
		}
	}
	tied := others(among, self, len(among))
	return Candidate{}, fault.New(fault.ErrNotUnique, "%d beans are of type %s: %s", len(tied), s.Type, list(tied)).
		Hint(`name the one that is meant, or mark it primary="true"`)
}

// Lookup is One for a lookup by type, which also takes a bean that is no autowire candidate if there
// is no other.
func (s *Set) Lookup() (Candidate, error) {
	if len(s.eligible) > 0 {
		return s.One(Want{})
	}
	open := Set{Type: s.Type, All: s.All, eligible: s.All, primary: slices.DeleteFunc(slices.Clone(s.All), func(c Candidate) bool { return !c.primary() })}
	return open.One(Want{})
}

// Many returns the candidates for a slice or a map.
func (s *Set) Many(want Want) []Candidate {
	if want.Qualifier != "" {
		return others(s.qualified(want), want.Self, len(s.All))
	}
	return others(s.eligible, want.Self, len(s.All))
}

func (s *Set) qualified(want Want) []Candidate {
	found := slices.Clone(s.byLabel[want.Qualifier])
	for _, c := range slices.Concat(s.byLabel[want.QualifiedName], s.byLabel["&"+want.QualifiedName]) {
		if isName := c.Name == want.QualifiedName || c.Name == "&"+want.QualifiedName; isName && !slices.Contains(found, c) {
			found = append(found, c)
		}
	}
	return found
}

// others returns at most the first few candidates that are not self's own.
func others(candidates []Candidate, self string, most int) []Candidate {
	var found []Candidate
	for _, c := range candidates {
		if len(found) == most {
			break
		}
		if !c.isOwn(self) {
			found = append(found, c)
		}
	}
	return found
}

func (s *Set) none(want Want) error {
	switch {
	case want.Qualifier != "" && len(s.All) > 0:
		hint := suggest.Hint(want.Qualifier, names(s.All))
		if hint == "" {
			hint = "of that type are " + list(s.All)
		}
		return fault.New(fault.ErrNoSuchBean, "no bean of type %s has the name or qualifier %q", s.Type, want.Qualifier).Hint(hint)
	case len(s.All) > 0:
		return fault.New(fault.ErrNoSuchBean, "no bean of type %s can be autowired", s.Type).
			Hint(fmt.Sprintf(`autowire-candidate="false" excludes %s`, list(s.All)))
	default:
		return fault.New(fault.ErrNoSuchBean, "no bean is of type %s", s.Type)
	}
}

func names(candidates []Candidate) []string {
	all := make([]string, len(candidates))
	for i, c := range candidates {
		all[i] = c.Name
	}
	return all
}

func list(candidates []Candidate) string { return suggest.List(names(candidates)) }

// Element returns T for a target that takes every bean of a type: a []T or a map[string]T. If there
// is no such bean, a bean of the target's own type may still fit.
func Element(target typedesc.Type) (typedesc.Type, bool) {
	if target.Kind() == reflect.Slice || target.Kind() == reflect.Map && target.Key().Kind() == reflect.String {
		return target.Elem(), true
	}
	return nil, false
}

// Eligible reports whether autowire="byName" or "byType" fills a property.
func Eligible(mode beans.Autowire, property match.Member) bool {
	t := property.Type
	if convert.Simple(t) || property.Field != nil && !typedesc.Nilable(t) {
		return false
	}
	element, isCollection := Element(t)
	untyped := typedesc.IsAny(t) || isCollection && typedesc.IsAny(element)
	return mode == beans.AutowireByName || mode == beans.AutowireByType && !untyped
}

// Required reports whether a dependency check demands a value for a property of this type.
func Required(check beans.DependencyCheck, t typedesc.Type) bool {
	return check == beans.CheckAll || check != beans.CheckNone && (check == beans.CheckSimple) == convert.Simple(t)
}
