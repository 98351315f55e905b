package beans

import (
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// RegisterFunc makes a function available as a factory method, to expressions and as a value. The
// name is qualified by an import path, "database/sql.Open", or by a class name. That of a generic
// function ends in its type arguments: "slices.Clone[[]int, int]". Several functions of one name stand
// in for overloads. Parameter names are optional, as for [Constructor].
func RegisterFunc(types *TypeRegistry, name string, fn any, paramNames ...string) {
	f, err := describeFunc(fn, paramNames)
	if err != nil {
		types.refuse(name, err)
		return
	}
	if owner, short, ok := types.qualified(name); ok {
		f.Name = short
		types.catalog().AddFunc(owner, f, constant(fn))
	}
}

// RegisterConst makes a value available to <util:constant> and to expressions, under a qualified
// name such as "log/slog.LevelDebug".
func RegisterConst[T any](types *TypeRegistry, name string, value T) {
	if owner, short, ok := types.qualified(name); ok {
		symbol := constant(value)
		symbol.Type = typedesc.For[T]()
		types.catalog().AddSymbol(owner, short, symbol)
	}
}

// RegisterVar is [RegisterConst] for a variable, which is read when a bean needs it. A struct is
// not copied: the bean gets the pointer.
func RegisterVar[T any](types *TypeRegistry, name string, variable *T) {
	if variable == nil {
		types.refuse(name, errors.New("the pointer is nil"))
		return
	}
	symbol := catalog.Symbol{Type: typedesc.For[T](), Get: func() any { return *variable }}
	if symbol.Type.Kind() == reflect.Struct {
		symbol = constant(variable)
	}
	if owner, short, ok := types.qualified(name); ok {
		types.catalog().AddSymbol(owner, short, symbol)
	}
}

// RegisterConverter sets how text becomes a T. It beats the built-in rules, and also serves *T.
func RegisterConverter[T any](types *TypeRegistry, convert func(text string) (T, error)) {
	if convert == nil {
		types.refuse("a converter for "+reflect.TypeFor[T]().String(), errors.New("the function is nil"))
		return
	}
	types.catalog().AddConverter(typedesc.For[T](), func(text string) (any, error) { return convert(text) })
}

func constant(value any) catalog.Symbol {
	return catalog.Symbol{Type: typedesc.Of(reflect.TypeOf(value)), Get: func() any { return value }}
}

func (r *TypeRegistry) qualified(name string) (owner, short string, ok bool) {
	owner, short = catalog.Split(name)
	if owner == "" || short == "" {
		r.refuse(name, errors.New(`the name must be qualified, as in "database/sql.Open"`))
		return "", "", false
	}
	return owner, short, true
}
