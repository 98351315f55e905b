package builtin

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// mapValue returns source if it is a map. Nil counts as an empty one.
func mapValue(source any) (reflect.Value, error) {
	if source == nil {
		return reflect.ValueOf(map[string]any{}), nil
	}
	value := reflect.Indirect(reflect.ValueOf(source))
	if value.Kind() != reflect.Map {
		return value, fault.New(fault.ErrConversion, "want a map, not %T", source)
	}
	return value, nil
}

// untypedMap copies a map into a map[string]any or, if a key is no string, a map[any]any.
func untypedMap(source any) (any, error) {
	value, err := mapValue(source)
	if err != nil {
		return nil, err
	}
	byText, others := make(map[string]any, value.Len()), map[any]any{}
	for key, item := range value.Seq2() {
		if text, ok := key.Interface().(string); ok {
			byText[text] = item.Interface()
		} else {
			others[key.Interface()] = item.Interface()
		}
	}
	if len(others) == 0 {
		return byText, nil
	}
	for text, item := range byText {
		others[text] = item
	}
	return others, nil
}

// textMap copies a map with its keys and values printed. Nil values are left out.
func textMap(source any) (map[string]string, error) {
	value, err := mapValue(source)
	if err != nil {
		return nil, err
	}
	texts := make(map[string]string, value.Len())
	for key, item := range value.Seq2() {
		if item.Interface() != nil {
			texts[fmt.Sprint(key.Interface())] = fmt.Sprint(item.Interface())
		}
	}
	return texts, nil
}

// copyList never returns nil, so that an empty list is not taken for null.
func copyList(items []any) []any { return append([]any{}, items...) }

// distinct copies a list without its repeats.
func distinct(items []any) []any {
	kept, seen := make([]any, 0, len(items)), make(map[any]bool, len(items))
	var unhashable []any
	for _, item := range items {
		if item == nil || reflect.ValueOf(item).Comparable() {
			if seen[item] {
				continue
			}
			seen[item] = true
		} else {
			if slices.ContainsFunc(unhashable, func(other any) bool { return identity.Same(item, other) }) {
				continue
			}
			unhashable = append(unhashable, item)
		}
		kept = append(kept, item)
	}
	return kept
}

// sortedSet is distinct in ascending order, for texts or for numbers of one type.
func sortedSet(items []any) ([]any, error) {
	sorted := distinct(items)
	for _, item := range sorted {
		v := reflect.ValueOf(item)
		ordered := v.Kind() == reflect.String || v.CanInt() || v.CanUint() || v.CanFloat()
		if !ordered || v.Type() != reflect.TypeOf(sorted[0]) {
			return nil, fault.New(fault.ErrConversion, "a sorted set holds texts, or numbers of one type: it cannot place a %T", item)
		}
	}
	slices.SortFunc(sorted, func(a, b any) int {
		switch x, y := reflect.ValueOf(a), reflect.ValueOf(b); {
		case x.CanInt():
			return cmp.Compare(x.Int(), y.Int())
		case x.CanUint():
			return cmp.Compare(x.Uint(), y.Uint())
		case x.CanFloat():
			return cmp.Compare(x.Float(), y.Float())
		default:
			return cmp.Compare(x.String(), y.String())
		}
	})
	return sorted, nil
}
