package xmlconfig

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
)

// The functions that read a value return nil once they have reported why there is none.

var (
	valueElements = []string{"value", "ref", "bean", "list", "map", "set", "array", "props", "null", "idref"}
	// itemElements may stand where values do.
	itemElements     = slices.Concat(valueElements, []string{"description"})
	propertyElements = slices.Concat(itemElements, []string{"meta"})
	entryElements    = slices.Concat(itemElements, []string{"key"})
)

// Value reads the element as it would be read inside a <property>: as a <value>, <ref>, <bean>,
// <list> and so on, or through the handler of its namespace. If the element gives no value, Value
// reports why and returns a [beans.Null], so that the caller can go on.
func (e Element) Value() beans.Value {
	if e.inBeans() && !slices.Contains(valueElements, e.Name()) {
		if slices.Contains(vocabulary, e.Name()) {
			e.invalid(badDefinition("<%s> is not a value", e.node.FullName()).Hint(choices(valueElements)))
		} else {
			e.unknownElement(valueElements)
		}
	}
	return e.orNull(e.value(""))
}

// value gives a <value> without a type the one that its collection names.
func (e Element) value(defaultType string) beans.Value {
	if !e.inBeans() {
		return e.foreignValue()
	}
	switch e.Name() {
	case "value":
		e.CheckAttributes("type")
		e.checkNoChildren()
		return beans.Text{Value: e.Text(), Type: cmp.Or(trim(e.attr("type")), defaultType), Pos: e.Position()}
	case "ref":
		return e.ref()
	case "idref":
		return e.idref()
	case "null":
		e.checkEmpty()
		return beans.Null{Pos: e.Position()}
	case "bean":
		return e.innerBean()
	}
	return e.collection()
}

func (e Element) ref() beans.Value {
	e.checkEmpty("bean", "local", "parent")
	if name, attribute := e.target("bean", "local", "parent"); name != "" {
		return beans.Ref{Name: name, Parent: attribute == "parent", Pos: e.Position()}
	}
	return nil
}

func (e Element) idref() beans.Value {
	e.checkEmpty("bean", "local")
	if name, _ := e.target("bean", "local"); name != "" {
		return beans.IDRef{Name: name, Pos: e.Position()}
	}
	return nil
}

// target returns the bean that the first of the attributes that is there names.
func (e Element) target(attributes ...string) (name, attribute string) {
	for _, candidate := range attributes {
		switch {
		case e.attr(candidate) == "":
		case attribute == "":
			attribute = candidate
		case e.attr(candidate) != e.attr(attribute):
			e.warn(badDefinition("<%s> has both %q and %q, and only the first counts", e.node.FullName(), attribute, candidate))
		}
	}
	attribute = cmp.Or(attribute, attributes[0])
	name, _ = e.required(attribute)
	return name, attribute
}

// onlyValue reads the value of a <property> or a <constructor-arg>.
func (e Element) onlyValue() beans.Value {
	var given slot
	for child := range e.children {
		switch kind := e.item(child, propertyElements); kind {
		case "description":
		case "meta":
			child.keyAndValue() // checked only: the container has no use for it
		default:
			given.addElement(child, kind, "")
		}
	}
	given.addAttributes(e, "value", "ref", "")
	return given.only(e, "value", `"value", "ref" or a value element`)
}

// item returns the kind of a child in a place where elements of other namespaces are values.
func (e Element) item(child Element, known []string) string {
	if !child.inBeans() {
		return "value"
	}
	return e.expect(child, known...)
}

// slot gathers the ways in which one value is given, of which there must be exactly one.
type slot struct {
	value  beans.Value
	count  int
	faulty bool // something stood there that has been reported
}

func (s *slot) add(value beans.Value) {
	if s.count++; s.value == nil {
		s.value = value
	}
}

// addElement takes a child of the kind that item returned.
func (s *slot) addElement(e Element, kind, textType string) {
	if kind == "" {
		s.faulty = true
		return
	}
	s.add(e.value(textType))
}

func (s *slot) addAttributes(e Element, textAttribute, refAttribute, textType string) {
	if e.has(refAttribute) {
		var ref beans.Value
		if name, ok := e.required(refAttribute); ok {
			ref = beans.Ref{Name: name, Pos: e.Position()}
		}
		s.add(ref)
	}
	if text, ok := e.Attribute(textAttribute); ok {
		s.add(beans.Text{Value: text, Type: textType, Pos: e.Position()})
	}
}

// only returns the value. What names it, and ways lists how it may be given.
func (s *slot) only(e Element, what, ways string) beans.Value {
	_, hasStrayText := e.node.TextStart()
	switch {
	case s.count > 1:
		e.Report(badDefinition("%s has more than one %s", e.describe(), what).Hint("give only one of " + ways))
		return nil
	case s.count == 0 && !s.faulty && !hasStrayText:
		e.Report(badDefinition("%s has no %s", e.describe(), what).Hint("give it " + ways))
	}
	return s.value
}

func (e Element) describe() string {
	if name := e.attr("name"); name != "" && e.Name() == "property" {
		return "property " + strconv.Quote(name)
	}
	return "<" + e.node.FullName() + ">"
}
