package match

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// This file is about the results of a call that is made for its effect.

// IsError reports whether a result is a failure unless it is zero, as a *fs.PathError is.
func IsError(result typedesc.Type) bool { return returnsOnly(result, "Error", "string") }

// HasErr reports whether a result tells of a failure through Err() error, as a Redis command does. One
// that can be waited for, such as a context, is not the outcome yet.
func HasErr(result typedesc.Type) bool {
	if !returnsOnly(result, "Err", "error") {
		return false
	}
	_, done := result.Method("Done")
	_, wait := result.Method("Wait")
	return !done && !wait
}

func returnsOnly(t typedesc.Type, method, predeclared string) bool {
	m, ok := t.Method(method)
	return ok && len(m.In) == 0 && len(m.Out) == 1 && typedesc.Is(m.Out[0], "", predeclared)
}

// IsVerdict reports whether a health method's result is false for a bean that is down.
func IsVerdict(result typedesc.Type) bool { return typedesc.Is(result, "", "bool") }

// UnreadHealth returns the warning for a health method whose results cannot fail the check, or nil.
// The method may be nil.
func UnreadHealth(m *typedesc.Method) error {
	if m == nil || len(m.Out) == 0 || slices.ContainsFunc(m.Out, func(t typedesc.Type) bool { return IsError(t) || HasErr(t) || IsVerdict(t) }) {
		return nil
	}
	return fault.New(fault.ErrBadDefinition, "the health method %s counts as up whatever it returns", Spell(m)).
		Hint("name one that returns an error, a bool, or a value with the method Err() error")
}

// Unawaited returns the warning for a destroy method whose result only a stop method's caller waits
// for, or nil.
func Unawaited(destroy []*typedesc.Method) error {
	for _, m := range destroy {
		if len(m.Out) > 0 && (m.Out[0].Kind() == reflect.Chan || m.Out[0].AssignableTo(typedesc.For[context.Context]())) {
			return fault.New(fault.ErrBadDefinition, "nothing waits for the result of the destroy method %s", Spell(m)).
				Hint(fmt.Sprintf("write go:stop-method=%q instead", m.Name))
		}
	}
	return nil
}

// ReturnsCopy reports whether a call leaves a bean of that type as it was and returns a changed copy,
// as far as the types tell: the bean is a struct, and the result is that struct by value.
func ReturnsCopy(bean typedesc.Type, s typedesc.Signature) bool {
	return len(s.Out) > 0 && s.Out[0].Kind() == reflect.Struct && bean.Kind() == reflect.Pointer && s.Out[0] == bean.Elem()
}

// LostCopy is the warning for a <go:call> or a setter whose result is what it has changed.
func LostCopy(name string, result typedesc.Type) error {
	return fault.New(fault.ErrBadDefinition, "%s returns another %s, which is dropped: the bean stays the one that it was", name, result).
		Hint(fmt.Sprintf("make the result a bean of its own, with factory-method=%q", lastName(name)))
}

// DroppedCleanup returns the warning for a call of f that makes no bean, or nil.
func DroppedCleanup(f *catalog.Func) error {
	if !ReturnsCleanup(f) {
		return nil
	}
	return fault.New(fault.ErrBadDefinition, "the cleanup that %s returns will never be called", f.Name).
		Hint(fmt.Sprintf("make the result a bean of its own, with factory-method=%q", lastName(f.Name)))
}

func lastName(qualified string) string {
	_, name := catalog.Split(qualified)
	return name
}
