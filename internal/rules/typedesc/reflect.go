package typedesc

import "reflect"

// Foreign is a Type from a source other than reflect. Such a source also meets reflect's
// descriptions, those of the built-in classes, and only it can compare the two.
type Foreign interface {
	Type
	// AssignableFrom reports whether a value of the reflected type is assignable to this one.
	AssignableFrom(reflected Type) bool
}

// Of describes a type that is linked into this program. It returns nil for nil.
func Of(t reflect.Type) Type {
	if t == nil {
		return nil
	}
	return reflected{t}
}

// For describes T.
func For[T any]() Type { return reflected{reflect.TypeFor[T]()} }

// Reflect returns the reflect.Type behind a description made by Of, and nil for any other.
func Reflect(t Type) reflect.Type {
	r, _ := t.(reflected)
	return r.Type
}

type reflected struct{ reflect.Type }

func (r reflected) Elem() Type    { return reflected{r.Type.Elem()} }
func (r reflected) Key() Type     { return reflected{r.Type.Key()} }
func (r reflected) Pointer() Type { return reflected{reflect.PointerTo(r.Type)} }

func (r reflected) Signature() Signature { return signature(r.Type, 0) }

func (r reflected) AssignableTo(other Type) bool {
	if foreign, ok := other.(Foreign); ok {
		return foreign.AssignableFrom(r)
	}
	return r.Type.AssignableTo(Reflect(other))
}

func (r reflected) Fields() []Field {
	visible := reflect.VisibleFields(r.Type)
	fields := make([]Field, len(visible))
	for i, f := range visible {
		fields[i] = Field{Name: f.Name, Type: reflected{f.Type}, Tag: f.Tag, Index: f.Index, Exported: f.IsExported(), Embedded: f.Anonymous}
	}
	return fields
}

func (r reflected) Methods() []Method {
	methods := make([]Method, 0, r.NumMethod())
	for m := range r.Type.Methods() {
		if m.IsExported() {
			methods = append(methods, r.describe(m))
		}
	}
	return methods
}

func (r reflected) Method(name string) (Method, bool) {
	m, ok := r.MethodByName(name)
	if !ok || !m.IsExported() {
		return Method{}, false
	}
	return r.describe(m), true
}

func (r reflected) describe(m reflect.Method) Method {
	receivers := 1
	if r.Kind() == reflect.Interface {
		receivers = 0
	}
	return Method{Name: m.Name, Signature: signature(m.Type, receivers), Index: m.Index}
}

func signature(fn reflect.Type, receivers int) Signature {
	s := Signature{Variadic: fn.IsVariadic()}
	for i := receivers; i < fn.NumIn(); i++ {
		s.In = append(s.In, reflected{fn.In(i)})
	}
	for out := range fn.Outs() {
		s.Out = append(s.Out, reflected{out})
	}
	return s
}
