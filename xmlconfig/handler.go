package xmlconfig

import "github.com/beanrun/beanrun/beans"

// NamespaceHandler reads the elements and attributes of one XML namespace; see [WithNamespace]. The
// reader calls the method for the place where it meets them, in document order and from the
// goroutine that called Read. An error or a panic is reported at the element, and reading goes on.
//
// Embed [BaseHandler] and write only the methods that the namespace needs. Later releases may add
// methods, which BaseHandler will have.
type NamespaceHandler interface {
	// ReadDefinition reads a child of <beans>, and adds any beans with [Element.Register].
	ReadDefinition(element Element) error
	// ReadValue reads an element that stands for a value, as in a <property> or a <list>.
	ReadValue(element Element) (beans.Value, error)
	// DecorateByAttribute changes a definition for an attribute of its <bean>. It is called after
	// the bean's own children have been read, in the alphabetical order of the attributes.
	DecorateByAttribute(definition *beans.Definition, bean Element, attribute Attribute) error
	// DecorateByElement changes a definition for a child of its <bean>, after the attributes.
	DecorateByElement(definition *beans.Definition, element Element) error
}

// BaseHandler is a [NamespaceHandler] that refuses everything as being out of place.
type BaseHandler struct{}

// ReadDefinition implements [NamespaceHandler].
func (BaseHandler) ReadDefinition(element Element) error {
	return badDefinition("<%s> is not allowed in <beans>", element.node.FullName())
}

// ReadValue implements [NamespaceHandler].
func (BaseHandler) ReadValue(element Element) (beans.Value, error) {
	return nil, badDefinition("<%s> is not allowed as a value", element.node.FullName())
}

// DecorateByAttribute implements [NamespaceHandler].
func (BaseHandler) DecorateByAttribute(_ *beans.Definition, _ Element, attribute Attribute) error {
	return badDefinition("the attribute %q of the namespace %s is not allowed on <bean>", attribute.Name, attribute.Namespace)
}

// DecorateByElement implements [NamespaceHandler].
func (BaseHandler) DecorateByElement(_ *beans.Definition, element Element) error {
	return badDefinition("<%s> is not allowed in <bean>", element.node.FullName())
}
