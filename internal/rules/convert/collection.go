package convert

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/propfile"
)

// List is a list of a bean file whose items are resolved but not yet converted. Without a typed
// target it becomes a []any.
type List struct {
	Items []Item
}

// Map is to a map what List is to a list. Without a typed target it becomes a map[string]string
// for props, a map[string]any if every key is text, and a map[any]any otherwise.
type Map struct {
	Pairs []Pair
	Props bool
}

// Pair is an entry of a Map.
type Pair struct{ Key, Value Item }

// Item is a resolved value and, if it came from a definition, what it was resolved from.
type Item struct {
	Value  any
	Source beans.Value
}

// ItemError is a failure to convert one item of a collection, or one argument.
type ItemError struct {
	Source beans.Value
	Err    error
}

func (e *ItemError) Error() string { return e.Err.Error() }
func (e *ItemError) Unwrap() error { return e.Err }

// Blame attributes err to a value, unless it already is attributed to one inside it.
func Blame(source beans.Value, err error) error {
	if _, placed := err.(*ItemError); placed || err == nil || source == nil { //nolint:errorlint // only the outermost counts
		return err
	}
	return &ItemError{Source: source, Err: err}
}

// Blamed undoes Blame. The source is nil if err is attributed to no value.
func Blamed(err error) (beans.Value, error) {
	if item, ok := err.(*ItemError); ok { //nolint:errorlint // only the outermost counts
		return item.Source, item.Err
	}
	return nil, err
}

// ListTarget returns the collection type that a list of n items becomes for a target: the target
// itself, what it points to, or []any for an empty interface.
func ListTarget(to typedesc.Type, n int) (typedesc.Type, error) {
	collection := typedesc.Indirect(to)
	if typedesc.IsAny(collection) {
		return typedesc.For[[]any](), nil
	}
	if _, ok := ItemType(collection); !ok {
		return nil, Mismatch("a list", to)
	}
	if collection.Kind() == reflect.Array && n > collection.Len() {
		return nil, Mismatch(fmt.Sprintf("a list of %d items", n), to)
	}
	return collection, nil
}

// MapTarget is ListTarget for a map. For an empty interface it returns map[any]any.
func MapTarget(to typedesc.Type) (typedesc.Type, error) {
	collection := typedesc.Indirect(to)
	if typedesc.IsAny(collection) {
		return typedesc.For[map[any]any](), nil
	}
	if collection.Kind() != reflect.Map {
		return nil, Mismatch("a map", to)
	}
	return collection, nil
}

func (r Rules) list(list List, to reflect.Type) (reflect.Value, error) {
	target, err := ListTarget(typedesc.Of(to), len(list.Items))
	if err != nil {
		return reflect.Value{}, err
	}
	if to.Kind() == reflect.Pointer {
		return r.pointerTo(list, to)
	}
	itemType, _ := ItemType(target)
	dst := newCollection(typedesc.Reflect(target), len(list.Items))
	for i, item := range list.Items {
		converted, err := r.Value(item.Value, typedesc.Reflect(itemType))
		if err == nil {
			err = addItem(dst, i, converted)
		}
		if err != nil {
			return dst, Blame(item.Source, err)
		}
	}
	return dst, nil
}

func newCollection(t reflect.Type, n int) reflect.Value {
	switch t.Kind() {
	case reflect.Slice:
		return reflect.MakeSlice(t, n, n)
	case reflect.Map:
		return reflect.MakeMapWithSize(t, n)
	default:
		return reflect.New(t).Elem()
	}
}

func addItem(collection reflect.Value, i int, item reflect.Value) error {
	if collection.Kind() != reflect.Map {
		collection.Index(i).Set(item)
		return nil
	}
	member := reflect.New(collection.Type().Elem()).Elem()
	if member.Kind() == reflect.Bool {
		member.SetBool(true)
	}
	return Put(collection, item, member)
}

// Put sets an entry of a map, or fails where reflect would panic.
func Put(table, key, value reflect.Value) error {
	if (key.Kind() != reflect.Interface || !key.IsNil()) && !key.Comparable() {
		return fault.New(fault.ErrConversion, "a %s cannot be the key of a map", key.Type())
	}
	table.SetMapIndex(key, value)
	return nil
}

func (r Rules) pairs(m Map, to reflect.Type) (reflect.Value, error) {
	if _, err := MapTarget(typedesc.Of(to)); err != nil {
		return reflect.Value{}, err
	}
	switch to.Kind() {
	case reflect.Pointer:
		return r.pointerTo(m, to)
	case reflect.Interface:
		to = m.naturalType()
	}
	dst := newCollection(to, len(m.Pairs))
	for _, pair := range m.Pairs {
		key, err := r.Value(pair.Key.Value, to.Key())
		if err != nil {
			return dst, Blame(pair.Key.Source, err)
		}
		value, err := r.Value(pair.Value.Value, to.Elem())
		if err != nil {
			return dst, Blame(pair.Value.Source, err)
		}
		if err := Put(dst, key, value); err != nil {
			return dst, Blame(pair.Key.Source, err)
		}
	}
	return dst, nil
}

func (m Map) naturalType() reflect.Type {
	if m.Props {
		return reflect.TypeFor[map[string]string]()
	}
	for _, pair := range m.Pairs {
		if _, isText := pair.Key.Value.(string); !isText {
			return reflect.TypeFor[map[any]any]()
		}
	}
	return reflect.TypeFor[map[string]any]()
}

// parseList reads "a, b, c".
func (r Rules) parseList(text string, to typedesc.Type, dst reflect.Value) error {
	var parts []string
	if strings.TrimSpace(text) != "" {
		parts = strings.Split(text, ",")
	}
	if to.Kind() == reflect.Array && len(parts) > to.Len() {
		return fmt.Errorf("it has %d items", len(parts))
	}
	if dst.IsValid() {
		dst.Set(newCollection(dst.Type(), len(parts)))
	}
	itemType, _ := ItemType(to)
	for i, part := range parts {
		item, err := r.parsePart(strings.TrimSpace(part), itemType, dst)
		if err == nil && dst.IsValid() {
			err = addItem(dst, i, item)
		}
		if err != nil {
			return fmt.Errorf("item %d: %w", i+1, err)
		}
	}
	return nil
}

// parsePairs reads lines of key=value, in the syntax of a .properties file.
func (r Rules) parsePairs(text string, to typedesc.Type, dst reflect.Value) error {
	lines, err := propfile.Parse(text)
	if err != nil {
		return err
	}
	if dst.IsValid() {
		dst.Set(newCollection(dst.Type(), len(lines)))
	}
	for _, line := range lines {
		name := line.Key
		key, err := r.parsePart(name, to.Key(), dst)
		if err != nil {
			return fmt.Errorf("key %q: %w", name, err)
		}
		value, err := r.parsePart(line.Value, to.Elem(), dst)
		if err == nil && dst.IsValid() {
			err = Put(dst, key, value)
		}
		if err != nil {
			return fmt.Errorf("the value of %q: %w", name, err)
		}
	}
	return nil
}

// parsePart parses one part of a collection, or only checks it if the collection is not being made.
func (r Rules) parsePart(text string, to typedesc.Type, collection reflect.Value) (reflect.Value, error) {
	var part reflect.Value
	if collection.IsValid() {
		part = reflect.New(typedesc.Reflect(to)).Elem()
	}
	return part, r.parse(text, to, part)
}
