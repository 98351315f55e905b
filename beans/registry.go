package beans

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// TypeRegistry holds the types, functions and values that bean files may name. A bean file can call
// what is registered, and nothing else. A registry is safe for concurrent use and may serve any
// number of containers.
//
// Registering never panics. A mistake, such as a constructor that is no function, is kept for
// [TypeRegistry.Err], and a container refuses to build from a registry that has one.
type TypeRegistry catalog.Catalog

// NewTypeRegistry returns an empty registry.
func NewTypeRegistry() *TypeRegistry { return new(TypeRegistry) }

// Err returns the mistakes that were made in registering, or nil.
func (r *TypeRegistry) Err() error {
	mistakes := r.catalog().Mistakes()
	for i, mistake := range mistakes {
		mistakes[i] = &Error{Kind: ErrBadDefinition, Message: mistake.Error()}
	}
	return errors.Join(mistakes...)
}

func (r *TypeRegistry) catalog() *catalog.Catalog { return (*catalog.Catalog)(r) }

func (r *TypeRegistry) refuse(what string, err error) {
	r.catalog().AddMistake(fmt.Errorf("registering %s: %w", what, err))
}

// TypeOption is an option of [Register].
type TypeOption struct {
	apply func(*catalog.Class) error
}

// Register makes T a class. A bean file names it by import path and type, "example.com/shop/dao.UserDao",
// or by any dotted name that ends in its package and type, "com.example.dao.UserDao". Without a
// [Constructor] it is built with new(T). Type arguments are named in the same way, in brackets.
//
// Registering a type again adds to its names; new constructors replace the old ones.
func Register[T any](types *TypeRegistry, options ...TypeOption) {
	t := reflect.TypeFor[T]()
	if t.Kind() == reflect.Pointer && t.Name() == "" {
		t = t.Elem()
	}
	class := &catalog.Class{Type: typedesc.Of(t)}
	for _, option := range options {
		if option.apply == nil {
			continue
		}
		if err := option.apply(class); err != nil {
			types.refuse(t.String(), err)
		}
	}
	types.catalog().AddClass(class)
}

// Named gives the class one more name.
func Named(name string) TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		class.Names = append(class.Names, name)
		return nil
	}}
}

// ExactName keeps the class from being found by the ending of a dotted name. Generated
// registrations use it for the types of other modules.
func ExactName() TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		class.ExactName = true
		return nil
	}}
}

// Alias keeps a registration apart from the others of its type, for an alias that has constructors of
// its own. The class is found only by the names that [Named] gives it.
func Alias() TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		class.Alias = true
		return nil
	}}
}

// MadeBy says that new(T) is of no use, and names the functions that make a T, such as
// "database/sql.Open". A bean that is built with new all the same gets a warning.
func MadeBy(funcs ...string) TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		class.MadeBy = append(class.MadeBy, funcs...)
		return nil
	}}
}

// Constructor adds a function that returns the type, a pointer to it or an interface that it
// satisfies. Several stand in for overloads. The function may take a leading context.Context, be
// variadic, and return a cleanup and a last error. The names of its other parameters are needed only
// by <constructor-arg name> and to settle ties in autowiring.
//
// A cleanup is a func() or func() error, with or without a context.Context. It runs when the bean is
// destroyed, in place of the implicit Close, or when a later step of building that bean fails.
func Constructor(fn any, paramNames ...string) TypeOption { return constructor(fn, paramNames, false) }

// FallbackConstructor adds a constructor that is tried only when the arguments fit no [Constructor].
func FallbackConstructor(fn any, paramNames ...string) TypeOption {
	return constructor(fn, paramNames, true)
}

func constructor(fn any, paramNames []string, fallback bool) TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		f, err := describeFunc(fn, paramNames)
		if err != nil {
			return err
		}
		if results := f.Results(); len(results) == 0 || !makes(results[0], class.Type) {
			return fault.New(ErrBadDefinition, "the constructor %s must return a %s, and may return a cleanup and an error after it", f.Name, typedesc.Instance(class.Type))
		}
		f.Fallback = fallback
		class.Constructors = append(class.Constructors, f)
		return nil
	}}
}

func makes(result, class typedesc.Type) bool {
	return result.AssignableTo(class) || class.AssignableTo(result) || class.Pointer().AssignableTo(result)
}

// ComponentOptions say how <context:component-scan> defines the bean of a component.
type ComponentOptions struct {
	Name    string // by default the type's name with a small first letter
	Scope   string
	Profile string // an expression, as in <beans profile>
	Lazy    bool
	Primary bool
}

// Component marks the class for <context:component-scan>, as a //beans:component comment does.
func Component(options ComponentOptions) TypeOption {
	return TypeOption{func(class *catalog.Class) error {
		class.Component = &catalog.Component{
			Name: options.Name, Scope: options.Scope, Profile: options.Profile, Lazy: options.Lazy, Primary: options.Primary,
		}
		return nil
	}}
}

func describeFunc(fn any, paramNames []string) (*catalog.Func, error) {
	value := reflect.ValueOf(fn)
	if value.Kind() != reflect.Func {
		return nil, fault.New(ErrBadDefinition, "want a function, not %T", fn)
	}
	if value.IsNil() {
		return nil, fault.New(ErrBadDefinition, "want a function, not a nil %T", fn)
	}
	name := strings.Replace(runtime.FuncForPC(value.Pointer()).Name(), "[...]", "", 1)
	f := &catalog.Func{Name: name[strings.LastIndexByte(name, '/')+1:], Signature: typedesc.Of(value.Type()).Signature(), Value: value}
	switch params := len(f.Params()); {
	case len(paramNames) == 0:
	case len(paramNames) == params:
		f.ParamNames = paramNames
	case len(paramNames) == len(f.In):
		f.ParamNames = paramNames[1:] // the context was named too
	default:
		return nil, fault.New(ErrBadDefinition, "%s needs a name for each parameter: it has %d, not %d", f.Name, params, len(paramNames))
	}
	return f, nil
}
