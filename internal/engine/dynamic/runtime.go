// Package dynamic reads, sets and calls by reflection, following the rules of packages match and
// convert. What it works out about a type it keeps. A panic in the code that it calls comes back as
// a *fault.Panic.
package dynamic

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Runtime is safe for concurrent use.
type Runtime struct {
	Rules convert.Rules
	types memo.Map[reflect.Type, *Type]
}

// New returns a runtime that looks names up in the given catalogs.
func New(classes catalog.Stack) *Runtime { return &Runtime{Rules: convert.Rules{Classes: classes}} }

// Convert returns value as a value of the given type.
func (r *Runtime) Convert(value any, to reflect.Type) (any, error) {
	converted, err := r.Rules.Value(value, to)
	if err != nil {
		_, err = convert.Blamed(err)
		return nil, err
	}
	if to.Kind() != reflect.Interface && converted.Type() != to {
		converted = converted.Convert(to) // assignable, but a type assertion wants it identical
	}
	return converted.Interface(), nil
}

// TypeNamed returns the type that a type attribute names.
func (r *Runtime) TypeNamed(name string) (reflect.Type, error) {
	t, err := r.Rules.TypeNamed(name)
	return typedesc.Reflect(t), err
}

// Symbol returns a constant, variable or function of a package or of a class's package.
func (r *Runtime) Symbol(owner, name string) (any, error) {
	symbol, err := r.Rules.Classes.Symbol(owner, name)
	if err != nil {
		return nil, err
	}
	return symbol.Get(), nil
}

// BoundMethod finds a method of an object.
func (r *Runtime) BoundMethod(object any, name string) (*catalog.Func, error) {
	if identity.IsNil(object) {
		return nil, fault.New(fault.ErrNoSuchMethod, "nil has no method %q", name)
	}
	receiver := addressed(reflect.ValueOf(object))
	m, err := r.TypeOf(receiver.Type()).Method(name)
	if err != nil {
		return nil, err
	}
	f := match.MethodFunc(m)
	f.Value = receiver.Method(m.Index)
	return f, nil
}

// Choose picks the function that takes the arguments in their order, and converts them for it.
func (r *Runtime) Choose(funcs []*catalog.Func, args []any) (*match.Choice[any], error) {
	call := match.Call[any]{Rules: r.Rules, Supplier: Values{Rules: r.Rules}, Args: match.InOrder(make([]beans.Arg, len(args))), Values: args}
	choice, err := call.Choose(match.Makers{Funcs: funcs, Kind: fault.ErrNoSuchMethod})
	if err == nil {
		return choice, nil
	}
	what, _, err := match.Unpack("", err)
	if problem, ok := err.(*fault.Problem); ok && what != "" { //nolint:errorlint // made by the conversion, never wrapped
		problem.Message = what + ": " + problem.Message
	}
	return nil, err
}

// Values is the match.Supplier for real values. It autowires nothing.
type Values struct {
	Rules convert.Rules
}

// Fits implements match.Supplier.
func (Values) Fits(value any, to typedesc.Type) bool {
	switch value.(type) {
	case nil:
		return convert.TakesNull(to)
	case convert.List:
		_, err := convert.ListTarget(to, 0)
		return err == nil
	case convert.Map:
		_, err := convert.MapTarget(to)
		return err == nil
	default:
		from := reflect.TypeOf(value)
		untypedList := from == reflect.TypeFor[[]any]() && to.Kind() == reflect.Slice
		return untypedList || match.Fits(typedesc.Of(from), to)
	}
}

// Convert implements match.Supplier.
func (v Values) Convert(value any, to typedesc.Type) (any, error) {
	converted, err := v.Rules.Value(value, typedesc.Reflect(to))
	if err != nil {
		return nil, err
	}
	return converted.Interface(), nil
}

// Autowire implements match.Supplier.
func (Values) Autowire(_ string, to typedesc.Type, _ bool) (any, error) {
	return nil, fault.New(fault.ErrNoSuchBean, "nothing is given for the %s", to)
}
