package report

import (
	"fmt"

	"github.com/beanrun/beanrun/beans"
)

// holding gives an element its value, as an attribute where the value has that short form.
func (c *censor) holding(e *element, value beans.Value, secret bool) *element {
	if text, ok := value.(beans.Text); ok && text.Type == "" {
		return e.set("value", c.text(text, secret))
	}
	if ref, ok := value.(beans.Ref); ok && !ref.Parent {
		return e.set(when(e.tag == "entry", "value-")+"ref", ref.Name)
	}
	return e.add(c.value(value, secret))
}

// value renders any value. The two that no bean file can hold get elements named after them.
func (c *censor) value(value beans.Value, secret bool) *element {
	switch v := value.(type) {
	case beans.Text:
		return newElement("value", "type", v.Type).withText(c.text(v, secret))
	case beans.Ref:
		return newElement("ref", "bean", when(!v.Parent, v.Name), "parent", when(v.Parent, v.Name))
	case beans.IDRef:
		return newElement("idref", "bean", v.Name)
	case beans.Inner:
		if v.Definition != nil {
			return c.bean(v.Name, v.Definition, secret)
		}
	case beans.List:
		return c.list(v, secret)
	case beans.Map:
		return c.entries(v, secret)
	case beans.BoundMethod:
		return newElement("go:method", "bean", v.Bean, "name", v.Method)
	case beans.Autowired:
		return newElement("autowired", "qualifier", v.Qualifier, "optional", when(v.Optional, "true"))
	case beans.Object:
		return newElement("object", "type", fmt.Sprintf("%T", v.Value))
	}
	return newElement("null")
}

func (c *censor) list(list beans.List, secret bool) *element {
	tag := map[beans.ListKind]string{beans.KindList: "list", beans.KindSet: "set", beans.KindArray: "array"}[list.Kind]
	e := newElement(tag, "value-type", list.ValueType, "merge", when(list.Merge, "true"))
	for _, item := range list.Items {
		e.add(c.value(item, secret))
	}
	return e
}

func (c *censor) entries(m beans.Map, secret bool) *element {
	e := newElement("map", "key-type", m.KeyType, "value-type", m.ValueType, "merge", when(m.Merge, "true"))
	if m.Props {
		e.tag = "props"
	}
	for _, entry := range m.Entries {
		// Under a name such as "tokens", the keys may be the secrets.
		child := newElement("entry")
		if key, ok := entry.Key.(beans.Text); ok {
			child.set("key", c.text(key, secret))
		} else {
			child.add(newElement("key").add(c.value(entry.Key, secret)))
		}
		hide := secret || isSecretKey(entry.Key)
		if text, ok := entry.Value.(beans.Text); ok && m.Props {
			child.tag = "prop"
			e.add(child.withText(c.text(text, hide)))
		} else {
			e.add(c.holding(child, entry.Value, hide))
		}
	}
	return e
}
