package expr

import (
	"cmp"
	"reflect"
	"slices"
)

// listMethods serve slices and arrays.
var listMethods = methodTable{
	"size":     {0, 0, size},
	"length":   {0, 0, size},
	"isEmpty":  {0, 0, isEmpty},
	"get":      {1, 1, func(c *call) any { return c.result(item(indirect(c.target), c.args[0])) }},
	"contains": {1, 1, func(c *call) any { return c.position(indirect(c.target)) >= 0 }},
	"indexOf":  {1, 1, func(c *call) any { return c.position(indirect(c.target)) }},
}

// mapMethods serve maps. A Go set is a map too, hence contains.
var mapMethods = methodTable{
	"size":          {0, 0, size},
	"isEmpty":       {0, 0, isEmpty},
	"get":           {1, 1, valueOrDefault},
	"getOrDefault":  {2, 2, valueOrDefault},
	"getProperty":   {1, 2, valueOrDefault},
	"containsKey":   {1, 1, containsKey},
	"contains":      {1, 1, containsKey},
	"containsValue": {1, 1, func(c *call) any { return c.position(reflect.ValueOf(c.column(entry.getValue))) >= 0 }},
	"keySet":        {0, 0, func(c *call) any { return c.column(entry.getKey) }},
	"values":        {0, 0, func(c *call) any { return c.column(entry.getValue) }},
}

func size(c *call) any    { return indirect(c.target).Len() }
func isEmpty(c *call) any { return indirect(c.target).Len() == 0 }

func inRange(i, length int) error {
	if i < 0 || i >= length {
		return failure("the index %d is out of range for a length of %d", i, length)
	}
	return nil
}

func item(list reflect.Value, index any) (any, error) {
	i, err := toInt(index)
	if err == nil {
		err = inRange(i, list.Len())
	}
	if err != nil {
		return nil, err
	}
	return list.Index(i).Interface(), nil
}

// position returns where the first argument stands in a list, or -1.
func (c *call) position(list reflect.Value) int {
	for i := range list.Len() {
		if same, err := c.equal(list.Index(i).Interface(), c.args[0], 0); !c.check(err) || same {
			return i
		}
	}
	return -1
}

// entry looks a key up. A key that is not of the map's key type, and does not convert, is not there.
func (e *evaluator) entry(m reflect.Value, key any) (value any, found bool, err error) {
	text, _ := asString(key)
	if err := e.spend(int64(len(text))); err != nil {
		return nil, false, err
	}
	k, fits := e.mapKey(m.Type().Key(), key)
	if !fits {
		return nil, false, nil
	}
	if v := m.MapIndex(k); v.IsValid() {
		return v.Interface(), true, nil
	}
	return nil, false, nil
}

func (e *evaluator) mapKey(t reflect.Type, key any) (reflect.Value, bool) {
	if key == nil {
		return reflect.Zero(t), t.Kind() == reflect.Interface
	}
	if !reflect.TypeOf(key).AssignableTo(t) {
		converted, err := e.runtime().Convert(key, t)
		if err != nil || converted == nil {
			return reflect.Value{}, false
		}
		key = converted
	}
	return reflect.ValueOf(key), hashable(key)
}

func valueOrDefault(c *call) any {
	value, found, err := c.entry(indirect(c.target), c.args[0])
	if c.check(err) && !found && c.has(1) {
		return c.args[1]
	}
	return value
}

func containsKey(c *call) any {
	_, found, err := c.entry(indirect(c.target), c.args[0])
	return c.result(found, err)
}

type entry struct{ key, value any }

func (e entry) getKey() any   { return e.key }
func (e entry) getValue() any { return e.value }

// entries lists a map in the order of its keys, since a Go map keeps none of its own.
func (e *evaluator) entries(m reflect.Value) ([]entry, error) {
	const sortCost = 16 * stepCost
	if err := e.spend(int64(m.Len()) * sortCost); err != nil {
		return nil, err
	}
	all := make([]entry, 0, m.Len())
	for key, value := range m.Seq2() {
		all = append(all, entry{key.Interface(), value.Interface()})
	}
	unordered := false
	slices.SortFunc(all, func(a, b entry) int {
		if byType := cmp.Compare(describe(a.key), describe(b.key)); byType != 0 {
			return byType
		}
		if left, ok := asString(a.key); ok {
			right, _ := asString(b.key)
			return cmp.Compare(left, right)
		}
		order, ordered, _ := compare(a.key, b.key)
		unordered = unordered || !ordered
		return order
	})
	if unordered {
		return nil, failure("cannot list a map whose keys have no order")
	}
	return all, nil
}

func (c *call) column(pick func(entry) any) []any {
	entries, err := c.entries(indirect(c.target))
	c.check(err)
	values := make([]any, len(entries))
	for i, entry := range entries {
		values[i] = pick(entry)
	}
	return values
}
