// Package values has the conversions that a compiled application can only make when it runs. It is for
// generated code to call, and is apart so that a program without them links no parser of text.
package values

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// Distinct is what a <set> holds: the items without those that repeat an earlier one.
func Distinct[S ~[]T, T any](items S) S {
	var seen convert.Set
	return slices.DeleteFunc(items, func(item T) bool { return !seen.Add(item) })
}

// Convert converts a value as the interpreter does, where only the value tells how, or whether it fits.
func Convert[T any](value any) (typed T, err error) {
	if identity.IsNil(value) {
		value = nil
	}
	converted, err := convert.Rules{}.Value(value, reflect.TypeFor[T]())
	if _, err = convert.Blamed(err); err == nil {
		reflect.ValueOf(&typed).Elem().Set(converted)
	}
	return typed, err
}
