package dynamic

import (
	"context"
	"reflect"
	"sync"

	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Type is a shape, with its setters and callbacks made ready to call.
type Type struct {
	*match.Shape
	t       reflect.Type
	rules   convert.Rules
	setters memo.Map[string, *Setter]
	fields  memo.Map[string, *Setter]
	// Setters lists the properties that autowiring and the dependency check look at.
	Setters func() []*Setter
}

// TypeOf returns what is known about the type of an instance.
func (r *Runtime) TypeOf(t reflect.Type) *Type {
	known, _ := r.types.Get(t, func() (*Type, error) {
		fresh := &Type{Shape: match.ShapeOf(typedesc.Of(t)), t: t, rules: r.Rules}
		fresh.Setters = sync.OnceValue(func() (setters []*Setter) {
			for _, member := range fresh.Properties() {
				setters = append(setters, fresh.SetterFor(member))
			}
			return setters
		})
		return fresh, nil
	})
	return known
}

// Setter sets one property on instances of one type.
type Setter struct {
	match.Member
	// Takes is the type that a value must be assignable to.
	Takes reflect.Type
	// Parse converts text for the property.
	Parse  func(text string) (reflect.Value, error)
	method reflect.Value // takes the receiver first
	direct directSetter  // nil if there is none for the method's shape
}

// Setter finds a property by a name that is not a path.
func (t *Type) Setter(name string) (*Setter, error) {
	return t.find(&t.setters, name, (*match.Shape).Writable)
}

// FieldSetter finds a field, even if there is a setter.
func (t *Type) FieldSetter(name string) (*Setter, error) {
	return t.find(&t.fields, name, (*match.Shape).Field)
}

func (t *Type) find(known *memo.Map[string, *Setter], name string, rule func(*match.Shape, string) (match.Member, error)) (*Setter, error) {
	return known.Get(name, func() (*Setter, error) {
		member, err := rule(t.Shape, name)
		if err != nil {
			return nil, err
		}
		return t.SetterFor(member), nil
	})
}

// SetterFor makes a member of the type ready to set.
func (t *Type) SetterFor(member match.Member) *Setter {
	s := &Setter{Member: member, Takes: typedesc.Reflect(member.Type)}
	s.Parse = t.rules.Parser(s.Takes)
	if member.Method != nil {
		s.method = t.t.Method(member.Method.Index).Func
		s.direct = directSetterFor(s.method)
	} else {
		s.direct = directFieldFor(t.t, member.Field.Index)
	}
	return s
}

// Set gives the property of target, an instance of the setter's type, a converted value.
func (s *Setter) Set(ctx context.Context, target, value reflect.Value) error {
	if s.direct != nil && s.Field != nil {
		return s.direct(target, value) // no user code runs
	}
	return s.set(ctx, target, value)
}

func (s *Setter) set(ctx context.Context, target, value reflect.Value) (err error) {
	defer fault.Catch(&err)
	switch {
	case s.direct != nil:
		return s.direct(target, value)
	case s.Field != nil:
		field, err := s.field(target)
		if err == nil {
			field.Set(value)
		}
		return err
	case s.Method.TakesContext():
		_, err = callValue(s.method, s.Method.Signature, []reflect.Value{target, reflect.ValueOf(ctx), value}, s.Method.Variadic)
	default:
		_, err = callValue(s.method, s.Method.Signature, []reflect.Value{target, value}, s.Method.Variadic)
	}
	return err
}

// TakesAsItIs reports whether a value, which may be the zero Value, needs no conversion. False is
// always safe.
func (s *Setter) TakesAsItIs(value reflect.Value) bool {
	return value.Kind() == reflect.Pointer && (value.Type() == s.Takes || s.Takes.Kind() == reflect.Interface && value.Type().Implements(s.Takes))
}

// IsZero reports whether the property is a field that still has its zero value.
func (s *Setter) IsZero(target reflect.Value) bool {
	if s.Field == nil {
		return false
	}
	field, err := reflect.Indirect(target).FieldByIndexErr(s.Field.Index)
	return err != nil || field.IsZero()
}

// field reaches a field to set, and makes the embedded structs on the way that are nil.
func (s *Setter) field(target reflect.Value) (reflect.Value, error) {
	v := target
	for _, i := range s.Field.Index {
		if v.Kind() == reflect.Pointer {
			if v.IsNil() {
				if !v.CanSet() {
					return v, fault.New(fault.ErrNoSuchProperty, "the field %s is inside an unexported %s that is nil", s.Name, v.Type())
				}
				v.Set(reflect.New(v.Type().Elem()))
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	if !v.CanSet() {
		return v, fault.New(fault.ErrNoSuchProperty, "the field %s belongs to a copy of the %s, so setting it would have no effect", s.Name, target.Type())
	}
	return v, nil
}

// Callback is a method that takes nothing but perhaps a context.
type Callback struct {
	*typedesc.Method
	method reflect.Value
	direct directCallback
}

// CallbackFor makes a method of the type ready to call. It returns nil for nil.
func (t *Type) CallbackFor(m *typedesc.Method) *Callback {
	if m == nil {
		return nil
	}
	method := t.t.Method(m.Index).Func
	return &Callback{Method: m, method: method, direct: directCallbackFor(method)}
}

// Call calls the method on an instance of its type.
func (c *Callback) Call(ctx context.Context, instance any) (err error) {
	defer fault.Catch(&err)
	receiver := reflect.ValueOf(instance)
	if c.direct != nil {
		return c.direct(ctx, receiver)
	}
	_, err = c.results(ctx, receiver)
	return err
}

func (c *Callback) results(ctx context.Context, receiver reflect.Value) ([]reflect.Value, error) {
	in := []reflect.Value{receiver}
	if c.TakesContext() {
		in = append(in, reflect.ValueOf(ctx))
	}
	out, err := callValue(c.method, c.Signature, in, false)
	if err != nil {
		return nil, err
	}
	return out, failureIn(out, receiver.Type())
}
