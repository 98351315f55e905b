// Package identity compares values of any type, where == would panic or mislead.
package identity

import "reflect"

// HasIdentity reports whether == tells a bean, which is not nil, from every other instance.
func HasIdentity(bean any) bool {
	t := reflect.TypeOf(bean)
	return t.Kind() == reflect.Pointer && t.Elem().Size() > 0 || t.Kind() == reflect.Chan
}

// Same reports whether two values are one for a set: equal plain values, or the same instance. It
// never panics.
func Same(a, b any) bool {
	x, y := reflect.ValueOf(a), reflect.ValueOf(b)
	switch {
	case !x.IsValid() || !y.IsValid():
		return x.IsValid() == y.IsValid()
	case x.Type() != y.Type():
		return false
	case x.Comparable() && y.Comparable():
		return x.Equal(y)
	case x.Kind() == reflect.Func:
		// Pointer is that of the code, which all closures of one literal share. A Value holds the closure.
		return x == y
	case x.Kind() == reflect.Map:
		return x.Pointer() == y.Pointer()
	case x.Kind() == reflect.Slice:
		return x.Pointer() == y.Pointer() && x.Len() == y.Len()
	default:
		return reflect.DeepEqual(a, b)
	}
}

// IsNil reports whether a value is nil, or a nil pointer or func in an interface.
func IsNil(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}
