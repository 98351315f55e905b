package convert

import (
	"net/url"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// kin is what a well-known type name stands for: one type for a value, and some kinds for a parameter.
type kin struct {
	value typedesc.Type
	kinds []reflect.Kind
}

func kinOf[T any](more ...reflect.Kind) kin {
	t := typedesc.For[T]()
	if t.PkgPath() != "" || t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface {
		return kin{value: t}
	}
	return kin{t, append(more, t.Kind())}
}

func wellKnown(name string) kin {
	switch name {
	case "string", "java.lang.String", "java.lang.CharSequence", "String":
		return kinOf[string]()
	case "bool", "boolean", "java.lang.Boolean", "Boolean":
		return kinOf[bool]()
	case "int", "java.lang.Integer", "Integer":
		return kinOf[int](reflect.Int32)
	case "long", "java.lang.Long", "Long", "int64":
		return kinOf[int64]()
	case "short", "java.lang.Short", "int16":
		return kinOf[int16]()
	case "java.lang.Byte":
		return kinOf[int8](reflect.Uint8)
	case "byte":
		return kinOf[byte](reflect.Int8)
	case "char", "java.lang.Character", "rune", "int32":
		return kinOf[rune]()
	case "double", "java.lang.Double", "Double", "float64":
		return kinOf[float64]()
	case "float", "java.lang.Float", "float32":
		return kinOf[float32]()
	case "any", "java.lang.Object", "Object":
		return kinOf[any]()
	case "java.util.List", "java.util.ArrayList", "java.util.LinkedList", "java.util.Collection", "java.lang.Iterable":
		return kinOf[[]any](reflect.Array)
	case "java.util.Set", "java.util.HashSet", "java.util.LinkedHashSet":
		return kinOf[[]any](reflect.Array, reflect.Map)
	case "java.util.Map", "java.util.HashMap", "java.util.LinkedHashMap":
		return kinOf[map[string]any]()
	case "java.util.Properties":
		return kinOf[map[string]string]()
	case "time.Duration", "java.time.Duration":
		return kinOf[time.Duration]()
	case "time.Time", "java.time.Instant", "java.util.Date":
		return kinOf[time.Time]()
	case "net/url.URL", "java.net.URL", "java.net.URI":
		return kinOf[*url.URL]()
	}
	for _, k := range []kin{kinOf[int8](), kinOf[uint](), kinOf[uint8](), kinOf[uint16](), kinOf[uint32](), kinOf[uint64](), kinOf[complex64](), kinOf[complex128]()} {
		if k.value.Name() == name {
			return k
		}
	}
	return kin{}
}

// IsWellKnown reports whether a type attribute names a type that needs no registration.
func IsWellKnown(name string) bool { return wellKnown(name).value != nil }

// TypeNamed returns the type that the type attribute of a value names: a Java scalar or collection,
// a basic Go type, a class, or a slice of one.
func (r Rules) TypeNamed(name string) (typedesc.Type, error) {
	if k := wellKnown(name); k.value != nil {
		return k.value, nil
	}
	if itemName, ok := cutSlice(name); ok {
		item, err := r.TypeNamed(itemName)
		if t := typedesc.Reflect(item); t != nil {
			return typedesc.Of(reflect.SliceOf(t)), nil
		}
		return typedesc.For[[]any](), err // go/types' descriptions cannot make a slice type
	}
	class, err := r.Classes.Class(strings.TrimPrefix(name, "*"))
	if err != nil {
		return nil, err
	}
	return typedesc.Instance(class.Type), nil
}

// IsNamed reports whether the type attribute of an argument names a parameter's type.
func (r Rules) IsNamed(param typedesc.Type, name string) bool {
	t := typedesc.Indirect(param)
	if k := wellKnown(name); k.value != nil {
		return slices.Contains(k.kinds, t.Kind()) || typedesc.Indirect(k.value).String() == t.String()
	}
	if itemName, ok := cutSlice(name); ok {
		return (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && r.IsNamed(t.Elem(), itemName)
	}
	name = strings.TrimPrefix(name, "*")
	if class, err := r.Classes.Class(name); err == nil {
		return class.Type == t
	}
	// The type of a parameter, often an interface, need not be registered.
	pkg, typeName := catalog.Split(name)
	return name == t.String() ||
		typeName == t.Name() && (pkg == "" || pkg == t.PkgPath() || !catalog.IsJava(name) && catalog.SharedEnding(pkg, t.PkgPath()) > 0)
}

func cutSlice(name string) (string, bool) {
	if item, ok := strings.CutPrefix(name, "[]"); ok {
		return item, true
	}
	return strings.CutSuffix(name, "[]")
}
