package xmlconfig

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

func (e Element) collection() beans.Value {
	switch e.Name() {
	case "list", "set", "array":
		e.check("value-type", "merge")
		return e.list()
	case "map":
		e.check("key-type", "value-type", "merge")
		return e.entries()
	case "props":
		e.check("value-type", "merge")
		return e.props()
	}
	return nil
}

func (e Element) merges() bool { return e.flagOrDefault("merge", e.block.defaults.merge) }

// list reads a <list>, <set> or <array>, of the beans or the util namespace.
func (e Element) list() beans.List {
	list := beans.List{ValueType: trim(e.attr("value-type")), Merge: e.merges(), Pos: e.Position()}
	list.Items = e.items(list.ValueType)
	switch e.Name() {
	case "array":
		list.Kind = beans.KindArray
	case "set":
		list.Kind = beans.KindSet
		var known seen[identity]
		list.Items = slices.DeleteFunc(list.Items, func(item beans.Value) bool {
			id, ok := identify(item)
			return ok && !known.add(id)
		})
	}
	return list
}

func (e Element) items(valueType string) []beans.Value {
	items := slices.Grow([]beans.Value(nil), len(e.node.Children))
	for child := range e.children {
		if kind := e.item(child, itemElements); kind != "" && kind != "description" {
			if value := child.value(valueType); value != nil {
				items = append(items, value)
			}
		}
	}
	return items
}

// identity is the same for two values that are written alike.
type identity struct {
	kind, text, textType string
}

// identify leaves out beans and collections, which only the factory can compare.
func identify(value beans.Value) (identity, bool) {
	switch v := value.(type) {
	case beans.Text:
		return identity{kind: "text", text: v.Value, textType: v.Type}, true
	case beans.Ref:
		return identity{kind: "ref", text: v.Name}, !v.Parent
	case beans.IDRef:
		return identity{kind: "idref", text: v.Name}, true
	case beans.Null:
		return identity{kind: "null"}, true
	}
	return identity{}, false
}

// table builds a map in which a repeated key keeps its place and takes the later value.
type table struct {
	beans.Map
	places map[identity]int
}

func (e Element) newTable() table {
	return table{Map: beans.Map{Merge: e.merges(), Pos: e.Position()}, places: map[identity]int{}}
}

func (t *table) put(e Element, entry beans.Entry) {
	if id, ok := identify(entry.Key); ok {
		if i, repeated := t.places[id]; repeated {
			e.warn(badDefinition("the key %s is given twice, and the last one counts", redact.Quote(id.text)))
			t.Entries[i].Value = entry.Value
			return
		}
		t.places[id] = len(t.Entries)
	}
	t.Entries = append(t.Entries, entry)
}

func (e Element) entries() beans.Map {
	t := e.newTable()
	t.KeyType, t.ValueType = trim(e.attr("key-type")), trim(e.attr("value-type"))
	for child := range e.children {
		if e.expect(child, "entry", "description") != "entry" {
			continue
		}
		if entry := child.entry(t.KeyType, t.ValueType); entry.Key != nil && entry.Value != nil {
			t.put(child, entry)
		}
	}
	return t.Map
}

func (e Element) entry(keyType, valueType string) beans.Entry {
	e.check("key", "key-ref", "value", "value-ref", "value-type")
	if e.has("value-type") && !e.has("value") {
		e.Report(badDefinition(`<entry> takes "value-type" only together with "value"`))
	}
	var key, value slot
	for child := range e.children {
		switch kind := e.item(child, entryElements); kind {
		case "description":
		case "key":
			key.add(child.key(keyType))
		default:
			value.addElement(child, kind, valueType)
		}
	}
	key.addAttributes(e, "key", "key-ref", keyType)
	value.addAttributes(e, "value", "value-ref", cmp.Or(trim(e.attr("value-type")), valueType))
	return beans.Entry{
		Key:   key.only(e, "key", `"key", "key-ref" or a <key> element`),
		Value: value.only(e, "value", `"value", "value-ref" or a value element`),
	}
}

func (e Element) key(keyType string) beans.Value {
	e.check()
	var key slot
	for child := range e.children {
		if kind := e.item(child, itemElements); kind != "description" {
			key.addElement(child, kind, keyType)
		}
	}
	return key.only(e, "value", "<value>, <ref> or another value element")
}

// props trims each value, since files put it on a line of its own.
func (e Element) props() beans.Map {
	t := e.newTable()
	t.Props = true
	if valueType := trim(e.attr("value-type")); valueType != "" && valueType != "java.lang.String" {
		e.warn(badDefinition(`"value-type" has no effect on <%s>, whose values are text`, e.node.FullName()))
	}
	for child := range e.children {
		if e.expect(child, "prop", "description") != "prop" {
			continue
		}
		child.CheckAttributes("key")
		child.checkNoChildren()
		if key, ok := child.Attribute("key"); ok {
			t.put(child, beans.Entry{Key: child.text(key), Value: child.text(trim(child.Text()))})
		} else {
			child.invalid(child.lacks("key"))
		}
	}
	return t.Map
}
