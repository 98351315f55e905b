package deflist

import "github.com/beanrun/beanrun/beans"

// value has one of its kinds set. An empty collection is not a nil one, so that it is written.
type value struct {
	Text      *string           `json:"text,omitempty"`
	Type      string            `json:"type,omitempty"`
	Ref       string            `json:"ref,omitempty"`
	ParentRef string            `json:"parentRef,omitempty"`
	IDRef     string            `json:"idref,omitempty"`
	Null      bool              `json:"null,omitempty"`
	Element   string            `json:"element,omitempty"`
	Bean      *bean             `json:"bean,omitempty"`
	Method    *method           `json:"method,omitempty"`
	Merge     bool              `json:"merge,omitempty"`
	List      []value           `json:"list,omitzero"`
	Set       []value           `json:"set,omitzero"`
	Array     []value           `json:"array,omitzero"`
	Map       []pair            `json:"map,omitzero"`
	Props     map[string]string `json:"props,omitzero"`
}

type pair struct {
	Key   value `json:"key"`
	Value value `json:"value"`
}

func newValue(v beans.Value) value {
	switch v := v.(type) {
	case beans.Text:
		return value{Text: &v.Value, Type: v.Type}
	case beans.Ref:
		if v.Parent {
			return value{ParentRef: v.Name}
		}
		return value{Ref: v.Name}
	case beans.IDRef:
		return value{IDRef: v.Name}
	case beans.Null:
		return value{Null: true}
	case beans.Inner:
		return value{Element: v.Definition.Element, Bean: newBean(v.Name, v.Definition)}
	case beans.BoundMethod:
		return value{Element: "method", Method: &method{Name: v.Method, Bean: v.Bean}}
	case beans.List:
		return newList(v)
	case beans.Map:
		return newMap(v)
	}
	return value{} // no file can say it
}

func newList(list beans.List) value {
	items := make([]value, len(list.Items))
	for i, item := range list.Items {
		items[i] = newValue(item)
	}
	switch list.Kind {
	case beans.KindSet:
		return value{Merge: list.Merge, Set: items}
	case beans.KindArray:
		return value{Merge: list.Merge, Array: items}
	default:
		return value{Merge: list.Merge, List: items}
	}
}

func newMap(m beans.Map) value {
	if m.Props {
		props := map[string]string{}
		for _, entry := range m.Entries {
			key, _ := entry.Key.(beans.Text)
			text, _ := entry.Value.(beans.Text)
			props[key.Value] = text.Value
		}
		return value{Merge: m.Merge, Props: props}
	}
	pairs := make([]pair, len(m.Entries))
	for i, entry := range m.Entries {
		pairs[i] = pair{Key: newValue(entry.Key), Value: newValue(entry.Value)}
	}
	return value{Merge: m.Merge, Map: pairs}
}
