// Package match holds the rules by which the names in a bean file find a type's properties, methods
// and constructors. It works on type descriptions alone, so the factory and the checker share it.
package match

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Shape is what a bean file can reach on one type. It is immutable.
type Shape struct {
	Type    typedesc.Type
	methods []typedesc.Method
	fields  []typedesc.Field
	// writable has the setters, then the exported fields that no setter hides.
	writable []Member
}

// Member is a setter, a getter or a field.
type Member struct {
	Name   string           // as in Go, without Set, Get or Is
	Type   typedesc.Type    // of the value
	Method *typedesc.Method // nil for a field
	Field  *typedesc.Field  // nil for a method
}

// ShapeOf works out the shape of an instance's type: for a struct, that is the pointer type.
func ShapeOf(t typedesc.Type) *Shape {
	s := &Shape{Type: t, methods: t.Methods()}
	if base := typedesc.Indirect(t); base.Kind() == reflect.Struct {
		s.fields = base.Fields()
	}
	for i := range s.methods {
		m := &s.methods[i]
		if name, ok := cutWord(m.Name, "Set"); ok && len(m.Params()) == 1 {
			s.writable = append(s.writable, Member{Name: name, Type: m.Params()[0], Method: m})
		}
	}
	setters := s.writable
	for i := range s.fields {
		f := &s.fields[i]
		if f.Exported && !slices.ContainsFunc(setters, func(m Member) bool { return m.Name == f.Name }) {
			s.writable = append(s.writable, fieldMember(f))
		}
	}
	return s
}

func fieldMember(f *typedesc.Field) Member { return Member{Name: f.Name, Type: f.Type, Field: f} }

// cutWord takes a word off the front of a Go name: "Set" off SetUp, but not off Settle.
func cutWord(name, word string) (string, bool) {
	rest, ok := strings.CutPrefix(name, word)
	first, _ := utf8.DecodeRuneInString(rest)
	return rest, ok && rest != "" && !unicode.IsLower(first)
}

// Writable finds a property to set: SetName, else the field Name, else the one match that ignores case.
func (s *Shape) Writable(name string) (Member, error) {
	if m, ok := pick(s.writable, name); ok {
		return m, nil
	}
	return Member{}, s.noSuchProperty(name, s.writable)
}

// Field finds an exported field, whether or not there is a setter.
func (s *Shape) Field(name string) (Member, error) {
	fields := s.exportedFields()
	if m, ok := pick(fields, name); ok {
		return m, nil
	}
	return Member{}, s.noSuchProperty(name, fields)
}

// Readable finds a property to read: Name(), GetName(), IsName() or the field. Failing those, it
// finds any method of that name, and reports by bound that the method itself is the value; Type is
// then nil.
func (s *Shape) Readable(name string) (m Member, bound bool, err error) {
	readable, others := s.Getters()
	if m, ok := pick(readable, name); ok {
		return m, false, nil
	}
	if m, ok := pick(others, name); ok {
		return m, true, nil
	}
	return Member{}, false, s.noSuchProperty(name, slices.Concat(readable, others))
}

// Getters lists the getters and exported fields, and then the other methods.
func (s *Shape) Getters() (readable, others []Member) {
	for _, prefix := range []string{"", "Get", "Is"} {
		for i := range s.methods {
			method := &s.methods[i]
			property, ok := cutWord(method.Name, prefix)
			switch results := method.Results(); {
			case ok && len(method.In) == 0 && len(results) == 1:
				readable = append(readable, Member{Name: property, Type: results[0], Method: method})
			case prefix == "":
				others = append(others, Member{Name: method.Name, Method: method})
			}
		}
	}
	return append(readable, s.exportedFields()...), others
}

// Properties lists what autowiring and the dependency check look at: the setters and exported
// fields, without the Aware callbacks and embedded structs, sorted by property name.
func (s *Shape) Properties() []Member {
	properties := slices.DeleteFunc(slices.Clone(s.writable), func(m Member) bool {
		if m.Field != nil {
			return m.Field.Embedded && m.Type.Kind() == reflect.Struct
		}
		return slices.Contains([]string{"BeanName", "TypeRegistry", "BeanFactory", "ApplicationContext"}, m.Name)
	})
	slices.SortStableFunc(properties, func(a, b Member) int { return strings.Compare(a.Property(), b.Property()) })
	return properties
}

// Property returns the member's name as a bean file spells it.
func (m Member) Property() string { return Decapitalize(m.Name) }

// BeanNames returns the names of the beans that autowiring by name tries for the member: for
// HTTPClient, Java's "HTTPClient" and then Go's "httpClient".
func (m Member) BeanNames() []string {
	runes := []rune(m.Name)
	for i := range runes {
		if !unicode.IsUpper(runes[i]) || i > 0 && i+1 < len(runes) && unicode.IsLower(runes[i+1]) {
			break
		}
		runes[i] = unicode.ToLower(runes[i])
	}
	return slices.Compact([]string{m.Property(), string(runes)})
}

// Decapitalize follows JavaBeans: "Dao" is "dao", and "URL" stays as it is.
func Decapitalize(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if second, _ := utf8.DecodeRuneInString(name[size:]); name == "" || unicode.IsUpper(second) {
		return name
	}
	return string(unicode.ToLower(first)) + name[size:]
}

func (s *Shape) exportedFields() []Member {
	var fields []Member
	for i := range s.fields {
		if s.fields[i].Exported {
			fields = append(fields, fieldMember(&s.fields[i]))
		}
	}
	return fields
}

// pick takes the first member that has the name which catalog.MatchName chooses. Where a method and
// a field differ in case alone, and neither is spelt exactly, the method wins.
func pick(members []Member, name string) (Member, bool) {
	for _, exact := range []string{name, catalog.Capitalize(name)} { // most names, without the lists below
		if i := slices.IndexFunc(members, func(m Member) bool { return m.Name == exact }); i >= 0 {
			return members[i], true
		}
	}
	methods := slices.DeleteFunc(slices.Clone(members), func(m Member) bool { return m.Method == nil })
	for _, among := range [][]Member{members, methods} {
		if found := catalog.MatchName(name, names(among)); found != "" {
			return among[slices.IndexFunc(among, func(m Member) bool { return m.Name == found })], true
		}
	}
	return Member{}, false
}

func names(members []Member) []string {
	all := make([]string, len(members))
	for i, m := range members {
		all[i] = m.Name
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (s *Shape) noSuchProperty(name string, among []Member) error {
	problem := fault.New(fault.ErrNoSuchProperty, "%s has no property %q", s.Type, name)
	var spelt, alike []string
	for _, goName := range names(among) {
		spelt = append(spelt, Decapitalize(goName))
		if strings.EqualFold(goName, name) {
			alike = append(alike, goName)
		}
	}
	setter := "Set" + catalog.Capitalize(name)
	_, hasSetter := s.Type.Method(setter)
	switch hint := suggest.Hint(name, spelt); {
	case len(alike) > 1:
		return problem.Hint("it could be " + strings.Join(alike, " or ") + ": spell it exactly")
	case slices.ContainsFunc(s.fields, func(f typedesc.Field) bool { return !f.Exported && strings.EqualFold(f.Name, name) }):
		return problem.Hint(fmt.Sprintf("its field of that name is not exported: export it, or add a method %s", setter))
	case hint != "":
		return problem.Hint(hint)
	case hasSetter:
		return problem.Hint(fmt.Sprintf("%s does not take exactly one value; <go:call> calls any method", setter))
	case len(spelt) > 0:
		return problem.Hint("it has " + suggest.List(spelt))
	default:
		return problem
	}
}
