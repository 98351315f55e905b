// Package convert holds the rules by which a value becomes one of another type. Route and the text
// parser decide over type descriptions; the factory then carries the decision out on reflect
// values, and the checker stops there.
package convert

import (
	"encoding"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Rules converts with the help of the converters and classes that are registered.
type Rules struct {
	Classes catalog.Stack
	// Unmarshaler, if set, returns a value on which CheckText may call UnmarshalText for a type, or nil.
	Unmarshaler func(typedesc.Type) encoding.TextUnmarshaler
}

// Route is the way from one type to another.
type Route uint8

// The routes. Those after Retype may still fail for a particular value.
const (
	None     Route = iota
	Assign         // as it is
	Deref          // what the pointer points to
	Retype         // the same bool or func under another type's name
	Format         // a number or bool, as text
	Parse          // text, parsed
	Number         // another kind of number, if it fits
	Address        // converted to the pointer's element, and pointed to
	Elements       // each element of a slice or array, to a slice, an array or a set
	Entries        // each key and value of a map
	Wrap           // as the only element of a slice
)

// Route finds the way from a value's own type, which is never an interface, to a target's.
func (r Rules) Route(from, to typedesc.Type) Route { return r.route(from, to, 0) }

// deepest ends the descent into types that contain themselves, such as `type tree []tree`.
const deepest = 16

func (r Rules) route(from, to typedesc.Type, depth int) Route {
	switch source, target := from.Kind(), to.Kind(); {
	case depth > deepest:
		return None
	case source == reflect.String && r.Classes.Converter(to) != nil && from.PkgPath() == "":
		return Parse
	case from.AssignableTo(to):
		return Assign
	case source == reflect.Pointer && target != reflect.Interface && from.Elem().AssignableTo(to):
		return Deref
	case source == reflect.String:
		return when(r.textForm(to, depth) != NoText, Parse)
	case isNumber(source) && isNumber(target):
		// A bare number is more likely Java's milliseconds than Go's nanoseconds.
		return when(!typedesc.Is(to, "time", "Duration"), Number)
	case (isNumber(source) || source == reflect.Bool) && target == reflect.String:
		return Format
	case source == reflect.Bool && target == reflect.Bool,
		source == reflect.Func && target == reflect.Func && sameSignature(from.Signature(), to.Signature()):
		return Retype
	default:
		return r.compositeRoute(from, to, depth+1)
	}
}

func (r Rules) compositeRoute(from, to typedesc.Type, depth int) Route {
	reaches := func(from, to typedesc.Type) bool {
		return from.Kind() == reflect.Interface || r.route(from, to, depth) != None
	}
	switch source, target := from.Kind(), to.Kind(); {
	case target == reflect.Pointer && source != reflect.Pointer:
		return when(reaches(from, to.Elem()), Address)
	case source == reflect.Map && target == reflect.Map:
		return when(reaches(from.Key(), to.Key()) && reaches(from.Elem(), to.Elem()), Entries)
	}
	item, isCollection := ItemType(to)
	switch source := from.Kind(); {
	case !isCollection:
		return None
	case (source == reflect.Slice || source == reflect.Array) && reaches(from.Elem(), item):
		return Elements
	default:
		return when(to.Kind() == reflect.Slice && reaches(from, item), Wrap)
	}
}

func when(possible bool, route Route) Route {
	if possible {
		return route
	}
	return None
}

// ItemType returns what the items of a list must become for a target: the elements of a slice or
// array, or the keys of a map[T]struct{} or map[T]bool.
func ItemType(to typedesc.Type) (typedesc.Type, bool) {
	switch to.Kind() {
	case reflect.Slice, reflect.Array:
		return to.Elem(), true
	case reflect.Map:
		if elem := to.Elem(); elem.Kind() == reflect.Bool || elem.Kind() == reflect.Struct && len(elem.Fields()) == 0 {
			return to.Key(), true
		}
	}
	return nil, false
}

// TakesNull reports whether <null/> is a value of t. As in Java, numbers and booleans refuse it.
func TakesNull(t typedesc.Type) bool { return !isNumber(t.Kind()) && t.Kind() != reflect.Bool }

// Provided returns T for a target of type func() (T, error) or func(context.Context) (T, error),
// which fetches a referenced T on each call.
func Provided(to typedesc.Type) (typedesc.Type, bool) {
	if to.Kind() != reflect.Func {
		return nil, false
	}
	s := to.Signature()
	if len(s.Params()) > 0 || !s.ReturnsError() || len(s.Results()) != 1 {
		return nil, false
	}
	return s.Out[0], true
}

// Simple reports whether t holds plain data, which autowiring by name or type leaves alone.
func Simple(t typedesc.Type) bool {
	for range deepest {
		switch kind := t.Kind(); kind {
		case reflect.Pointer, reflect.Slice, reflect.Array:
			t = t.Elem()
		case reflect.Struct:
			return libraryParser(t) != nil
		default:
			return isNumber(kind) || kind == reflect.Bool || kind == reflect.String || isComplex(kind)
		}
	}
	return false
}

func sameSignature(a, b typedesc.Signature) bool {
	same := func(x, y typedesc.Type) bool { return x.AssignableTo(y) && x.String() == y.String() }
	return a.Variadic == b.Variadic && slices.EqualFunc(a.In, b.In, same) && slices.EqualFunc(a.Out, b.Out, same)
}

func isInt(k reflect.Kind) bool     { return k >= reflect.Int && k <= reflect.Int64 }
func isUint(k reflect.Kind) bool    { return k >= reflect.Uint && k <= reflect.Uintptr }
func isFloat(k reflect.Kind) bool   { return k == reflect.Float32 || k == reflect.Float64 }
func isComplex(k reflect.Kind) bool { return k == reflect.Complex64 || k == reflect.Complex128 }
func isNumber(k reflect.Kind) bool  { return k >= reflect.Int && k <= reflect.Float64 }
