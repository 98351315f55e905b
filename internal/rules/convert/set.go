package convert

import "reflect"

// Set finds repeated items. A value that cannot be compared is never a repeat, and neither is a
// pointer to a zero-size value, since distinct ones may be equal.
type Set map[any]bool

// Add reports whether the value is no repeat.
func (s *Set) Add(value any) (isNew bool) {
	if v := reflect.ValueOf(value); v.IsValid() && (!v.Comparable() || v.Kind() == reflect.Pointer && v.Type().Elem().Size() == 0) {
		return true
	}
	if *s == nil {
		*s = Set{}
	}
	isNew = !(*s)[value]
	(*s)[value] = true
	return isNew
}
