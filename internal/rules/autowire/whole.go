package autowire

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Whole narrows the beans of a slice or map type to those that a target of that type prefers to a
// collection of the beans of its element type. It returns nil if there is none.
//
// A map, or a slice type with a name, prefers a bean of exactly its type. A plain slice is Spring's
// List, which collects unless the parameter, field or qualifier names a bean that is such a slice.
func (s *Set) Whole(want Want, typeOf func(name string) typedesc.Type) *Set {
	var whole []Candidate
	byType := s.Type.Kind() == reflect.Map || s.Type.Name() != ""
	for _, c := range s.Many(want) {
		named := want.Qualifier != "" || slices.Contains(want.Names, c.Name)
		if named || byType && identical(typeOf(c.Name), s.Type) {
			whole = append(whole, c)
		}
	}
	if whole == nil {
		return nil
	}
	return NewSet(s.Type, whole)
}

// identical holds also between a description from reflect and one from go/types.
func identical(a, b typedesc.Type) bool {
	return a != nil && a.AssignableTo(b) && a.Name() == b.Name()
}
