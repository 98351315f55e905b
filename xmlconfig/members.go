package xmlconfig

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// defaultQualifier is the type that Spring's schema gives to a <qualifier> without one.
const defaultQualifier = "org.springframework.beans.factory.annotation.Qualifier"

// members adds the children of a <bean> to its definition.
type members struct {
	def        *beans.Definition
	children   int
	properties seen[string]
	indexes    seen[int]
	argNames   seen[string]
}

func newMembers(def *beans.Definition, bean Element) members {
	return members{def: def, children: len(bean.node.Children)}
}

func (m *members) read(kind string, e Element) {
	switch kind {
	case "property":
		m.property(e)
	case "constructor-arg":
		m.argument(e)
	case "description":
		m.def.Description = cmp.Or(m.def.Description, trim(e.Text()))
	case "meta":
		m.meta(e)
	case "qualifier":
		m.qualifier(e)
	case "lookup-method":
		m.lookupMethod(e)
	case "replaced-method":
		m.replacedMethod(e)
	}
}

func (m *members) property(e Element) {
	e.check("name", "value", "ref")
	name, named := e.required("name")
	value := e.onlyValue()
	switch {
	case !named:
	case !m.properties.add(name):
		e.Report(badDefinition("property %q is given twice", name))
	case value != nil:
		if m.def.Properties == nil {
			m.def.Properties = e.block.properties.Room(m.children)
		}
		m.def.Properties = append(m.def.Properties, beans.Property{Name: name, Value: value, Pos: e.Position()})
	}
}

func (m *members) argument(e Element) {
	e.check("value", "ref", "index", "type", "name")
	arg := beans.Arg{Value: e.orNull(e.onlyValue()), Name: e.attr("name"), Type: e.attr("type"), Pos: e.Position()}
	if text := e.attr("index"); text != "" {
		arg.Index, arg.Indexed = e.index(text)
	}
	if arg.Indexed && !m.indexes.add(arg.Index) {
		e.Report(badDefinition("the argument with index %d is given twice", arg.Index))
		return
	}
	if !arg.Indexed && arg.Name != "" && !m.argNames.add(arg.Name) {
		e.warn(badDefinition("the argument %q is given twice, and the last one counts", arg.Name))
		m.def.Args = slices.DeleteFunc(m.def.Args, func(old beans.Arg) bool { return !old.Indexed && old.Name == arg.Name })
	}
	m.def.Args = append(m.def.Args, arg)
}

// orNull keeps a faulty argument in its place, so that the others keep theirs.
func (e Element) orNull(value beans.Value) beans.Value {
	if value == nil {
		return beans.Null{Pos: e.Position()}
	}
	return value
}

func (e Element) index(text string) (int, bool) {
	index, err := strconv.ParseInt(text, 10, 32)
	if err != nil || index < 0 {
		e.Report(badDefinition("the index of an argument must be a whole number from 0, not %s", redact.Quote(text)))
		return 0, false
	}
	return int(index), true
}

func (m *members) meta(e Element) {
	if key, value, ok := e.keyAndValue(); ok {
		if m.def.Meta == nil {
			m.def.Meta = map[string]string{}
		}
		m.def.Meta[key] = value
	}
}

// keyAndValue reads a <meta>, or the <attribute> of a qualifier.
func (e Element) keyAndValue() (key, value string, ok bool) {
	e.checkEmpty("key", "value")
	key, hasKey := e.required("key")
	value, hasValue := e.Attribute("value")
	if !hasValue {
		e.invalid(e.lacks("value"))
	}
	return key, value, hasKey && hasValue
}

func (m *members) qualifier(e Element) {
	e.check("type", "value")
	qualifier := beans.Qualifier{Type: cmp.Or(e.attr("type"), defaultQualifier), Value: e.attr("value")}
	for child := range e.children {
		if e.expect(child, "attribute") == "" {
			continue
		}
		if key, value, ok := child.keyAndValue(); ok {
			if qualifier.Attributes == nil {
				qualifier.Attributes = map[string]string{}
			}
			qualifier.Attributes[key] = value
		}
	}
	m.def.Qualifiers = append(m.def.Qualifiers, qualifier)
}

func (m *members) lookupMethod(e Element) {
	e.checkEmpty("name", "bean")
	if name, ok := e.required("name"); ok {
		m.def.Lookups = append(m.def.Lookups, beans.LookupMethod{Name: name, Bean: e.attr("bean"), Pos: e.Position()})
	}
}

func (m *members) replacedMethod(e Element) {
	e.check("name", "replacer")
	name, hasName := e.required("name")
	replacer, hasReplacer := e.required("replacer")
	method := beans.ReplacedMethod{Name: name, Replacer: replacer, Pos: e.Position()}
	for child := range e.children {
		if e.expect(child, "arg-type") == "" {
			continue
		}
		child.CheckAttributes("match")
		child.checkNoChildren()
		if match := cmp.Or(trim(child.attr("match")), trim(child.Text())); match != "" {
			method.ArgTypes = append(method.ArgTypes, match)
		}
	}
	if hasName && hasReplacer {
		m.def.Replacements = append(m.def.Replacements, method)
	}
}

// seen is a set that allocates nothing while it is as small as most beans keep it.
type seen[K comparable] struct {
	few   [8]K
	count int
	many  map[K]bool
}

// add reports whether key is new.
func (s *seen[K]) add(key K) bool {
	switch {
	case slices.Contains(s.few[:s.count], key), s.many[key]:
		return false
	case s.count < len(s.few):
		s.few[s.count] = key
		s.count++
	case s.many == nil:
		s.many = map[K]bool{key: true}
	default:
		s.many[key] = true
	}
	return true
}
