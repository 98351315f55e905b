package xmlconfig

import (
	"cmp"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// utilHandler is the util namespace. Each element is short for one of Spring's FactoryBeans.
type utilHandler struct{ BaseHandler }

func (utilHandler) ReadDefinition(e Element) error {
	def, defaultName := e.utilDefinition()
	if def == nil {
		e.registerStandIn()
		return nil
	}
	return e.registerHelper(def, defaultName)
}

func (utilHandler) ReadValue(e Element) (beans.Value, error) {
	def, _ := e.utilDefinition()
	return e.innerHelper(def), nil
}

func (e Element) registerHelper(def *beans.Definition, defaultName string) error {
	name := cmp.Or(trim(e.attr("id")), defaultName)
	if name == "" {
		return badDefinition(`<%s> needs the attribute "id" where it is not a value`, e.node.FullName())
	}
	def.Lazy = e.block.defaults.lazy
	e.Register(name, def)
	return nil
}

// innerHelper gives an element whose fault has been reported a definition without a class.
func (e Element) innerHelper(def *beans.Definition) beans.Value {
	if def == nil {
		def = &beans.Definition{}
	}
	if def.Scope == "" && e.holder != nil {
		def.Scope = e.holder.Scope
	}
	return beans.Inner{Name: trim(e.attr("id")), Definition: def}
}

// utilDefinition also returns the name that the bean has without an id. It returns nil after an error.
func (e Element) utilDefinition() (def *beans.Definition, defaultName string) {
	switch e.among("list", "set", "map", "properties", "constant", "property-path") {
	case "list":
		e.check("id", "scope", "list-class", "value-type", "merge")
		return e.utilCollection("List", "list-class", func(e Element) beans.Value { return e.list() }), ""
	case "set":
		e.check("id", "scope", "set-class", "value-type", "merge")
		return e.utilCollection("Set", "set-class", func(e Element) beans.Value { return e.list() }), ""
	case "map":
		e.check("id", "scope", "map-class", "key-type", "value-type", "merge")
		return e.utilCollection("Map", "map-class", func(e Element) beans.Value { return e.entries() }), ""
	case "properties":
		return e.utilProperties(), ""
	case "constant":
		return e.constant("static-field")
	case "property-path":
		return e.propertyPath()
	}
	return nil, ""
}

func (e Element) utilCollection(kind, classAttribute string, read func(Element) beans.Value) *beans.Definition {
	h := e.helper(springConfig + kind + "FactoryBean")
	h.set("source"+kind, read(e))
	h.setText("target"+kind+"Class", classAttribute)
	h.def.Scope = e.attr("scope")
	return h.def
}

func (e Element) utilProperties() *beans.Definition {
	e.check("id", "scope", "location", "ignore-resource-not-found", "local-override", "value-type", "merge")
	h := e.helper(springConfig + "PropertiesFactoryBean")
	h.set("properties", e.props())
	h.setLocations()
	h.def.Scope = e.attr("scope")
	return h.def
}

// constant reads an element whose attribute names a member of a class or a package.
func (e Element) constant(attribute string) (*beans.Definition, string) {
	e.checkEmpty("id", attribute)
	member, ok := e.required(attribute)
	if !ok {
		return nil, ""
	}
	h := e.helper(springConfig + "FieldRetrievingFactoryBean")
	h.setText("staticField", attribute)
	return h.def, member
}

func (e Element) propertyPath() (*beans.Definition, string) {
	e.checkEmpty("id", "path")
	path, ok := e.required("path")
	if !ok {
		return nil, ""
	}
	bean, property, _ := strings.Cut(path, ".")
	if bean == "" || property == "" {
		e.Report(badDefinition("the path %s must have the form bean.property", redact.Quote(path)))
		return nil, ""
	}
	h := e.helper(springConfig + "PropertyPathFactoryBean")
	h.set("targetBeanName", e.text(bean))
	h.set("propertyPath", e.text(property))
	return h.def, path
}
