package xmlconfig

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

const (
	springURIs = "http://www.springframework.org/schema/"
	beansURI   = springURIs + "beans"
	pURI       = springURIs + "p"
	cURI       = springURIs + "c"
	utilURI    = springURIs + "util"
	contextURI = springURIs + "context"
	goURI      = "urn:beanrun:go"
	schemaURI  = "http://www.w3.org/2001/XMLSchema-instance"
	xmlURI     = "http://www.w3.org/XML/1998/namespace"
)

// handler returns nil for an unknown namespace. In an inactive block the user's handlers are unknown.
func (b *block) handler(uri string) NamespaceHandler {
	if handler := b.handlers[uri]; handler != nil && uri != "" {
		if b.inactive {
			return nil
		}
		return handler
	}
	switch uri {
	case pURI:
		return propertyShortcuts{}
	case cURI:
		return argumentShortcuts{}
	case utilURI:
		return utilHandler{}
	case contextURI:
		return contextHandler{}
	case aopURI:
		return aopHandler{}
	case txURI:
		return txHandler{}
	case goURI:
		return goHandler{}
	}
	return nil
}

func (e Element) foreignDefinition() {
	if handler := e.block.handler(e.Namespace()); handler != nil {
		e.bean = e.attr("id")
		e.Report(fault.Try(func() error { return handler.ReadDefinition(e) }))
		return
	}
	e.unknownNamespace(e.node.Prefix(), "<"+e.node.FullName()+">")
	e.registerStandIn()
}

// registerStandIn keeps the references to an element that cannot be read from being errors too.
func (e Element) registerStandIn() {
	name := trim(e.attr("id"))
	if name == "" && !e.block.lenient {
		return
	}
	if name == "" || e.block.registry.IsNameInUse(name) {
		name = e.block.generateName(e.node.FullName())
	}
	e.Register(name, &beans.Definition{})
}

func (e Element) foreignValue() beans.Value {
	var value beans.Value
	if handler := e.block.handler(e.Namespace()); handler == nil {
		e.unknownNamespace(e.node.Prefix(), "<"+e.node.FullName()+">")
		value = beans.Inner{Definition: &beans.Definition{}}
	} else if err := fault.Try(func() (err error) { value, err = handler.ReadValue(e); return err }); err != nil {
		e.Report(err)
		return nil
	}
	inner, isInner := value.(beans.Inner)
	if value == nil || isInner && inner.Definition == nil {
		e.Report(badDefinition("the handler of <%s> gave no value", e.node.FullName()))
		return nil
	}
	if isInner {
		e.stamp(inner.Definition)
	}
	return value
}

// decorateByAttributes keeps the order that Spring gets from its parser: that of the names as written.
func (e Element) decorateByAttributes(def *beans.Definition) {
	var foreign []xmldoc.Attr
	for _, attr := range e.node.Attrs() {
		if attr.Space != "" {
			foreign = append(foreign, attr)
		}
	}
	slices.SortFunc(foreign, func(a, b xmldoc.Attr) int {
		return cmp.Or(strings.Compare(a.Space+":", b.Space+":"), strings.Compare(a.Key, b.Key))
	})
	for _, attr := range foreign {
		attribute := e.attribute(attr)
		if handler := e.block.handler(attribute.Namespace); handler != nil {
			e.Report(fault.Try(func() error { return handler.DecorateByAttribute(def, e, attribute) }))
		} else {
			e.strayAttribute(attr)
		}
	}
}

func (e Element) decorateByElements(def *beans.Definition) {
	for child := range e.children {
		if child.inBeans() {
			continue
		}
		if handler := e.block.handler(child.Namespace()); handler != nil {
			child.Report(fault.Try(func() error { return handler.DecorateByElement(def, child) }))
		} else {
			child.unknownNamespace(child.node.Prefix(), "<"+child.node.FullName()+">")
		}
	}
}

// strayAttribute reports an attribute with a prefix that no handler takes. Spring lets the attributes
// of other people's namespaces pass, so those are only warned of.
func (e Element) strayAttribute(attr xmldoc.Attr) {
	switch uri := e.node.Namespace(attr.Space); {
	case uri == schemaURI, uri == xmlURI:
	case uri == beansURI, e.block.handler(uri) != nil:
		e.invalid(badDefinition("the attribute %q is not allowed on <%s>", attr.FullKey(), e.node.FullName()))
	case uri == "", strings.Contains(uri, "springframework.org/schema/"), strings.HasPrefix(uri, "urn:beanrun"):
		e.unknownNamespace(attr.Space, "the attribute "+redact.Quote(attr.FullKey()))
	default:
		e.warn(badDefinition("the attribute %q is passed over: the namespace %s has no handler", attr.FullKey(), redact.Quote(uri)).
			Hint(e.block.similarNamespace(uri)))
	}
}

func (e Element) unknownNamespace(prefix, what string) {
	uri := e.node.Namespace(prefix)
	if uri == "" {
		e.unsupported(badDefinition("%s has the prefix %q, which stands for no namespace", what, prefix).
			Hint(suggest.Hint(prefix, slices.Collect(maps.Keys(xmldoc.ConventionalPrefixes()))), "declare it with xmlns:"+prefix+`="..."`))
		return
	}
	e.unsupported(badDefinition("%s belongs to the unknown namespace %s", what, redact.Quote(uri)).
		Hint(e.block.similarNamespace(uri), "to read it, register an xmlconfig.NamespaceHandler with WithNamespace"))
}

// similarNamespace compares Spring's own URIs by their ends: as wholes they are all alike.
func (b *block) similarNamespace(uri string) string {
	if end, ok := strings.CutPrefix(uri, springURIs); ok {
		if meant := suggest.Closest(end, []string{"beans", "p", "c", "util", "context", "aop", "tx"}); meant != "" {
			return suggest.Hint(uri, []string{springURIs + meant})
		}
		return ""
	}
	return suggest.Hint(uri, slices.AppendSeq([]string{beansURI, pURI, cURI, utilURI, contextURI, aopURI, txURI, goURI}, maps.Keys(b.handlers)))
}

// unsupported reports what is right in Spring but has no meaning here.
func (e Element) unsupported(problem *fault.Problem) {
	switch {
	case e.block.inactive:
	case e.block.lenient:
		e.warn(problem)
	default:
		e.Report(problem)
	}
}
