package convert

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Value converts a value, which may be a List or a Map, to a type. The result is assignable to it.
func (r Rules) Value(value any, to reflect.Type) (reflect.Value, error) {
	switch v := value.(type) {
	case nil:
		if !TakesNull(typedesc.Of(to)) {
			return reflect.Value{}, Mismatch("null", typedesc.Of(to))
		}
		return reflect.Zero(to), nil
	case List:
		return r.list(v, to)
	case Map:
		return r.pairs(v, to)
	}
	from := reflect.ValueOf(value)
	if from.Type() == to && to.Kind() != reflect.String {
		return from, nil
	}
	return r.follow(r.Route(typedesc.Of(from.Type()), typedesc.Of(to)), from, to)
}

func (r Rules) follow(route Route, from reflect.Value, to reflect.Type) (reflect.Value, error) {
	switch route {
	case Assign:
		return from, nil
	case Deref:
		if from.IsNil() {
			return r.Value(nil, to)
		}
		return from.Elem(), nil
	case Retype:
		return from.Convert(to), nil
	case Format:
		if stringer, ok := from.Interface().(fmt.Stringer); ok {
			return r.Value(stringer.String(), to)
		}
		return r.Value(format(from), to)
	case Number:
		dst := reflect.New(to).Elem()
		if err := number(from, typedesc.Of(to), dst); err != nil {
			return dst, fault.New(fault.ErrConversion, "cannot use the number %s as %s: %v", format(from), to, err)
		}
		return dst, nil
	case Address:
		return r.pointerTo(from.Interface(), to)
	case Elements:
		return r.list(listOf(from), to)
	case Entries:
		return r.pairs(mapOf(from), to)
	case Wrap:
		return r.list(List{Items: []Item{{Value: from.Interface()}}}, to)
	}
	if from.Kind() == reflect.String {
		dst := reflect.New(to).Elem()
		return dst, r.text(from.String(), typedesc.Of(to), dst)
	}
	return reflect.Value{}, WrongType(typedesc.Of(from.Type()), typedesc.Of(to))
}

func (r Rules) pointerTo(value any, to reflect.Type) (reflect.Value, error) {
	elem, err := r.Value(value, to.Elem())
	if err != nil {
		return elem, err
	}
	pointer := reflect.New(to.Elem())
	pointer.Elem().Set(elem)
	return pointer.Convert(to), nil
}

func listOf(sequence reflect.Value) List {
	list := List{Items: make([]Item, sequence.Len())}
	for i := range list.Items {
		list.Items[i].Value = sequence.Index(i).Interface()
	}
	return list
}

// mapOf sorts the entries, so that which of two bad ones is reported does not depend on map order.
func mapOf(table reflect.Value) Map {
	var m Map
	for key, value := range table.Seq2() {
		m.Pairs = append(m.Pairs, Pair{Item{Value: key.Interface()}, Item{Value: value.Interface()}})
	}
	slices.SortFunc(m.Pairs, func(a, b Pair) int { return cmp.Compare(sortKey(a.Key.Value), sortKey(b.Key.Value)) })
	return m
}

// sortKey spells a key without calling its methods or following its pointers, which might lead back.
func sortKey(key any) string {
	switch v := reflect.ValueOf(key); {
	case v.Kind() == reflect.String:
		return v.String() + " " + v.Type().String()
	case isNumber(v.Kind()), v.Kind() == reflect.Bool:
		return format(v) + " " + v.Type().String()
	default:
		return fmt.Sprintf("%T", key)
	}
}

// Mismatch is the error for a value, described in words, that has no route to a type.
func Mismatch(value string, to typedesc.Type) *fault.Problem {
	return fault.New(fault.ErrConversion, "cannot use %s as %s", value, to)
}

// WrongType is the error for a type that has no route to another, with the reason if there is a
// telling one.
func WrongType(from, to typedesc.Type) *fault.Problem {
	if target := catalog.Proxied(from); target != nil {
		return WrongProxy(target, to)
	}
	problem := Mismatch(typedesc.WithArticle(from), to)
	switch {
	case to.Kind() == reflect.Interface && from.Kind() == reflect.Func && len(from.Methods()) == 0 && len(to.Methods()) == 1:
		return problem.Hint(fmt.Sprintf("convert it to a func type that has the method %s: give it as the <constructor-arg> of a bean of that class",
			to.Methods()[0].Name))
	case to.Kind() == reflect.Interface:
		for _, wanted := range to.Methods() {
			if has, ok := from.Method(wanted.Name); !ok {
				return problem.Hint(fmt.Sprintf("%s lacks the method %s", from, wanted.Name))
			} else if !sameSignature(has.Signature, wanted.Signature) {
				return problem.Hint(fmt.Sprintf("the method %s of %s has another signature", wanted.Name, from))
			}
		}
	case to.Kind() == reflect.Func && slices.ContainsFunc(to.Signature().Results(), from.AssignableTo):
		return problem.Hint("only a property of type func() (T, error) or func(context.Context) (T, error) fetches a referenced bean")
	case isNumber(from.Kind()) && typedesc.Is(to, "time", "Duration"):
		return problem.Hint(`give the unit, as in "300ms"`)
	case from.String() == to.String():
		return problem.Hint(fmt.Sprintf("one is from %s, the other from %s", typedesc.Indirect(from).PkgPath(), typedesc.Indirect(to).PkgPath()))
	}
	return problem
}

// WrongProxy is WrongType for a proxy that stands in for a bean of type target.
func WrongProxy(target, to typedesc.Type) *fault.Problem {
	problem := Mismatch("the proxy of "+typedesc.WithArticle(target), to)
	if to.Kind() == reflect.Interface {
		return problem.Hint(WrongType(target, to).Hints...)
	}
	return problem.Hint("a bean with advice or a scoped proxy is handed out as a proxy: depend on an interface that it satisfies")
}
