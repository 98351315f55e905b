package xmlconfig

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// Element is an element of a bean file, as a [NamespaceHandler] sees it. It is valid until the
// handler's method returns.
type Element struct {
	node   *xmldoc.Element
	block  *block
	bean   string            // the top-level bean that it belongs to, for errors
	holder *beans.Definition // the nearest bean around it, if any
}

// Attribute is an attribute of an [Element].
type Attribute struct {
	Namespace string // the URI; empty for an attribute without a prefix
	Name      string // without the prefix
	Value     string
}

// Name returns the element's name, without its prefix.
func (e Element) Name() string { return e.node.Name() }

// Namespace returns the URI of the element's namespace, or "" if it has none.
func (e Element) Namespace() string { return e.node.Namespace(e.node.Prefix()) }

// Position returns where the element starts.
func (e Element) Position() beans.Position { return e.node.Start().In(e.block.file) }

// Text returns the text directly inside the element, untrimmed.
func (e Element) Text() string { return e.node.Text() }

// Attribute returns the value of an attribute that has no prefix.
func (e Element) Attribute(name string) (value string, ok bool) {
	attrs := e.node.Attrs()
	for i := range attrs {
		if attrs[i].Key == name && attrs[i].Space == "" {
			return attrs[i].Value, true
		}
	}
	return "", false
}

// Attributes lists the element's attributes in the file's order, without namespace declarations.
func (e Element) Attributes() []Attribute {
	var all []Attribute
	for _, attr := range e.node.Attrs() {
		all = append(all, e.attribute(attr))
	}
	return all
}

// Children lists the elements directly inside this one.
func (e Element) Children() []Element { return slices.Collect(e.children) }

// Report records an error at this element, and lets the reading go on to find more. A
// [*beans.Error] keeps its own kind and position; any other error is a [beans.ErrBadDefinition].
func (e Element) Report(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && isJoin(err, joined.Unwrap()) {
		for _, part := range joined.Unwrap() {
			e.Report(part)
		}
		return
	}
	switch {
	case err == nil, e.isGuess():
	case e.block.inactive: // Spring would not get to see it
		e.block.addWarning(e.place(err))
	default:
		e.block.addError(e.place(err))
	}
}

// isJoin tells errors.Join from an error that wraps several and has words of its own.
func isJoin(err error, parts []error) bool {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.Error()
	}
	return err.Error() == strings.Join(texts, "\n")
}

// invalid records what a schema would refuse, which is an error in any profile.
func (e Element) invalid(err error) {
	if !e.isGuess() {
		e.block.addError(e.place(err))
	}
}

// isGuess reports whether a misspelt name, which has been reported, is all that says what e is. What
// it lacks as that element is then no further mistake.
func (e Element) isGuess() bool { return e.node.Renamed() && len(e.node.Attrs()) == 0 }

func (e Element) warn(err error) {
	if !e.block.inactive {
		e.block.addWarning(e.place(err))
	}
}

func (e Element) place(err error) *beans.Error {
	placed := *locate.At(e.Position(), e.bean, "", err)
	if placed.Kind == nil || placed.Kind == beans.ErrBeanFailed { //nolint:errorlint // a kind is a sentinel
		placed.Kind = beans.ErrBadDefinition
	}
	if placed.Pos == (beans.Position{}) {
		placed.Pos = e.Position()
	}
	return &placed
}

// at returns another element of the same bean.
func (e Element) at(node *xmldoc.Element) Element {
	e.node = node
	return e
}

func (e Element) children(yield func(Element) bool) {
	for i := range e.node.Children {
		if e.block.overwhelmed() || !yield(e.at(&e.node.Children[i])) {
			return
		}
	}
}

func (e Element) attr(name string) string {
	value, _ := e.Attribute(name)
	return value
}

func (e Element) has(name string) bool {
	_, ok := e.Attribute(name)
	return ok
}

func (e Element) attribute(attr xmldoc.Attr) Attribute {
	a := Attribute{Name: attr.Key, Value: attr.Value}
	if attr.Space != "" {
		a.Namespace = e.node.Namespace(attr.Space)
	}
	return a
}

// inBeans reports whether the element belongs to the beans vocabulary.
func (e Element) inBeans() bool {
	uri := e.Namespace()
	return uri == beansURI || uri == "" && e.node.Prefix() == ""
}

func (e Element) is(name string) bool { return e.Name() == name && e.inBeans() }

func (e Element) text(value string) beans.Text { return beans.Text{Value: value, Pos: e.Position()} }
