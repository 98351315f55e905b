package match

import (
	"cmp"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// A weight says how far parameters are from their arguments; the lightest function wins. The steps
// are listed from the least to the most telling.
const (
	variadicWeight   = 1
	itemWeight       = 2
	kindWeight       = 8
	interfaceWeight  = 32
	conversionWeight = 1 << 14
)

// distance prefers a concrete type to an interface, and any interface to the empty one.
func distance(param typedesc.Type) int {
	switch {
	case param.Kind() != reflect.Interface:
		return 0
	case typedesc.IsAny(param):
		return 2 * interfaceWeight
	default:
		return interfaceWeight
	}
}

// collectionDistance weighs what a collection says of itself against a type that it converts to: its
// element's name and the types of its items. It is conversionWeight or more if the items are declared
// as another type, and 0 for a value that is no collection.
func collectionDistance(rules convert.Rules, value beans.Value, to typedesc.Type) int {
	to = typedesc.Indirect(to)
	switch v := value.(type) {
	case beans.List:
		if item, ok := convert.ItemType(to); ok {
			return kindDistance(v.Kind, to) + itemsDistance(rules, v.Items, v.ValueType, item)
		}
	case beans.Map:
		if to.Kind() != reflect.Map {
			break
		}
		if v.Props {
			v.KeyType, v.ValueType = "string", "string"
		}
		values := make([]beans.Value, len(v.Entries))
		for i, entry := range v.Entries {
			values[i] = entry.Value
		}
		return itemsDistance(rules, nil, v.KeyType, to.Key()) + itemsDistance(rules, values, v.ValueType, to.Elem())
	}
	return 0
}

// kindDistance sends a <set> to a map, and a <list> or an <array> to a slice or an array.
func kindDistance(kind beans.ListKind, to typedesc.Type) int {
	switch isMap := to.Kind() == reflect.Map; {
	case isMap != (kind == beans.KindSet):
		return 2 * kindWeight
	case kind == beans.KindList && to.Kind() == reflect.Array:
		return kindWeight
	default:
		return 0
	}
}

// itemsDistance is that of the farthest item. Declared is the collection's value-type or key-type.
func itemsDistance(rules convert.Rules, items []beans.Value, declared string, to typedesc.Type) (farthest int) {
	if declared != "" {
		farthest = declaredDistance(rules, declared, to)
	}
	for _, item := range items {
		text, isText := item.(beans.Text)
		switch name := cmp.Or(text.Type, declared); {
		case !isText:
			farthest = max(farthest, collectionDistance(rules, item, to))
		case name != "":
			farthest = max(farthest, declaredDistance(rules, name, to))
		case to.Kind() == reflect.String:
			farthest = max(farthest, itemWeight) // a collection that names no type is one of objects
		case !typedesc.IsAny(to):
			farthest = max(farthest, 2*itemWeight)
		}
	}
	return farthest
}

func declaredDistance(rules convert.Rules, name string, to typedesc.Type) int {
	declared, err := rules.TypeNamed(name)
	switch {
	case err == nil && to.Kind() != reflect.Interface && Fits(declared, to):
		return 0
	case rules.IsNamed(to, name):
		return itemWeight
	case typedesc.IsAny(to):
		return 3 * itemWeight
	case err == nil && Fits(declared, to):
		return 2 * itemWeight
	default:
		return conversionWeight
	}
}
