package xmlconfig

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// A misspelt name is reported, and then read as the name that was suggested for it. That way one
// mistake makes one error, here and in whatever checks the definitions afterwards.

// vocabulary lists the elements of the beans namespace.
var vocabulary = []string{
	"alias", "arg-type", "array", "attribute", "bean", "beans", "constructor-arg", "description", "entry", "idref",
	"import", "key", "list", "lookup-method", "map", "meta", "null", "prop", "property", "props", "qualifier", "ref",
	"replaced-method", "set", "value",
}

// CheckAttributes reports each attribute that is not among the known ones, with a suggestion.
func (e Element) CheckAttributes(known ...string) {
	e.checkPlainAttributes(known)
	attrs := e.node.Attrs()
	for i := range attrs {
		if attrs[i].Space != "" {
			e.strayAttribute(attrs[i])
		}
	}
}

func (e Element) checkPlainAttributes(known []string) {
	attrs := e.node.Attrs()
	for i := range attrs {
		if attrs[i].Space == "" && !slices.Contains(known, attrs[i].Key) {
			e.unknownAttribute(i, known)
		}
	}
}

func (e Element) unknownAttribute(i int, known []string) {
	attr := e.node.Attrs()[i]
	problem := badDefinition("unknown attribute %q on <%s>", attr.Key, e.node.FullName())
	if name := e.meantForGo(attr.Key, known); name != "" {
		e.invalid(problem.Hint(`did you mean "go:`+name+`"?`, `its namespace is xmlns:go="`+goURI+`"`))
		if e.node.Namespace("go") == goURI && !slices.ContainsFunc(e.node.Attrs(), func(a xmldoc.Attr) bool { return a.Space != "" && a.Key == name }) {
			e.node.RenameAttr(i, "go", name)
		}
		return
	}
	meant := suggest.Closest(attr.Key, known)
	switch {
	case meant != "":
		problem = problem.Hint(suggest.Hint(attr.Key, known))
	case len(known) == 0:
		problem = problem.Hint("it takes no attributes")
	default:
		problem = problem.Hint("it takes " + strings.Join(known, ", "))
	}
	e.invalid(problem)
	if meant != "" && !e.has(meant) {
		e.node.RenameAttr(i, "", meant)
	}
}

// meantForGo returns the attribute of the go namespace that a <bean>'s unknown one stands for, or "".
func (e Element) meantForGo(name string, known []string) string {
	if !e.is("bean") {
		return ""
	}
	if !slices.Contains(goAttributes, name) {
		name = suggest.Closest(name, slices.Concat(known, goAttributes))
	}
	if !slices.Contains(goAttributes, name) {
		return ""
	}
	return name
}

// check is CheckAttributes for an element that holds no text.
func (e Element) check(known ...string) {
	e.CheckAttributes(known...)
	e.checkNoText()
}

// checkEmpty is check for an element that holds no elements either.
func (e Element) checkEmpty(known ...string) {
	e.check(known...)
	e.checkNoChildren()
}

func (e Element) checkNoText() {
	place, ok := e.node.TextStart()
	if !ok {
		return
	}
	problem := badDefinition("stray text in <%s>", e.node.FullName())
	if takesValue(e.Name()) {
		problem = problem.Hint("put the text inside <value>")
	}
	e.block.addError(locate.At(place.In(e.block.file), e.bean, "", problem))
}

func takesValue(name string) bool {
	return slices.Contains([]string{"property", "constructor-arg", "entry", "key", "list", "set", "array", "call"}, name)
}

func (e Element) checkNoChildren() {
	for child := range e.children {
		child.invalid(badDefinition("<%s> is not allowed in <%s>, which holds no elements", child.node.FullName(), e.node.FullName()))
	}
}

// expect returns which of the beans vocabulary's known elements a child of e is, or "" after an error.
func (e Element) expect(child Element, known ...string) string {
	name := child.Name()
	if child.inBeans() && slices.Contains(known, name) {
		return name
	}
	if !child.inBeans() || slices.Contains(vocabulary, name) {
		child.invalid(badDefinition("<%s> is not allowed in <%s>", child.node.FullName(), e.node.FullName()).Hint(choices(known)))
		return ""
	}
	return child.unknownElement(known)
}

// unknownElement reports e, and returns the known name that it now has, or "".
func (e Element) unknownElement(known []string) string {
	problem := badDefinition("unknown element <%s>", e.node.FullName())
	meant := suggest.Closest(e.Name(), known)
	if meant == "" {
		e.invalid(problem.Hint(choices(known)))
		return ""
	}
	e.invalid(problem.Hint(suggest.Hint(e.Name(), known)))
	e.node.Rename(meant)
	return meant
}

func choices(elements []string) string { return "expected one of " + strings.Join(elements, ", ") }

// required returns an attribute that must be there and not be blank.
func (e Element) required(name string) (string, bool) {
	value, ok := e.Attribute(name)
	switch {
	case !ok:
		e.invalid(e.lacks(name))
	case trim(value) == "":
		e.Report(badDefinition("the attribute %q of <%s> is empty", name, e.node.FullName()))
	default:
		return value, true
	}
	return "", false
}

func (e Element) lacks(attribute string) *fault.Problem {
	return badDefinition("<%s> needs the attribute %q", e.node.FullName(), attribute)
}
