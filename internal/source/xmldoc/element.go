package xmldoc

import (
	"slices"

	"github.com/beevik/etree"
)

// Attr is an attribute: Space is its prefix and Key its local name.
type Attr = etree.Attr

// Place is a line and a column, both from 1. The zero value is no place.
type Place struct {
	Line, Column int32
}

// mark is what the scanner knows of an element and etree does not.
type mark struct {
	start Place
	text  Place // of the first text that is not white space
}

// Element is an element of a [Document].
type Element struct {
	Children []Element

	tag   *etree.Element
	scope *scope
	mark  mark

	renamed bool
}

// Name returns the element's local name.
func (e *Element) Name() string { return e.tag.Tag }

// Rename changes the element's local name.
func (e *Element) Rename(name string) { e.ownTag().Tag, e.renamed = name, true }

// RenameAttr changes the name of one of Attrs.
func (e *Element) RenameAttr(i int, prefix, name string) {
	attr := &e.ownTag().Attr[i]
	attr.Space, attr.Key = prefix, name
}

// ownTag copies the tag for a change, since the documents of a Cache share theirs.
func (e *Element) ownTag() *etree.Element {
	e.tag = new(*e.tag)
	e.tag.Attr = slices.Clone(e.tag.Attr)
	return e.tag
}

// Renamed reports whether the name is another than the file has.
func (e *Element) Renamed() bool { return e.renamed }

// Prefix returns the prefix of the element's name, or "".
func (e *Element) Prefix() string { return e.tag.Space }

// FullName returns the name as it is written.
func (e *Element) FullName() string { return e.tag.FullTag() }

// Attrs returns the attributes in the file's order, without the namespace declarations.
func (e *Element) Attrs() []Attr { return e.tag.Attr }

// Start returns the place of the element's "<".
func (e *Element) Start() Place { return e.mark.start }

// TextStart returns the place of the first text directly inside the element that is not white space.
func (e *Element) TextStart() (Place, bool) { return e.mark.text, e.mark.text != Place{} }

// Text returns the text directly inside the element. White space alone beside a child is left out.
func (e *Element) Text() string {
	text := ""
	for _, token := range e.tag.Child {
		if data, ok := token.(*etree.CharData); ok {
			if text != "" {
				return e.joinedText()
			}
			text = data.Data
		}
	}
	return text
}

func (e *Element) joinedText() string {
	var text []byte
	for _, token := range e.tag.Child {
		if data, ok := token.(*etree.CharData); ok {
			text = append(text, data.Data...)
		}
	}
	return string(text)
}

// Namespace returns the URI that a prefix stands for at this element, or "" if there is none. The
// empty prefix gives the default namespace.
func (e *Element) Namespace(prefix string) string {
	if prefix == "" {
		return e.scope.defaultURI
	}
	for s := e.scope; s != nil; s = s.outer {
		if uri, ok := s.prefixes[prefix]; ok {
			return uri
		}
	}
	return ""
}

// scope holds the namespaces that one element declares.
type scope struct {
	defaultURI string
	prefixes   map[string]string
	outer      *scope
}

// enter moves the element's namespace declarations into a new scope, or returns s if it has none.
func (s *scope) enter(e *Element) *scope {
	if !slices.ContainsFunc(e.tag.Attr, isDeclaration) {
		return s
	}
	tag := e.ownTag()
	inner := &scope{defaultURI: s.defaultURI, prefixes: map[string]string{}, outer: s}
	for _, attr := range tag.Attr {
		if attr.Space == "xmlns" {
			inner.prefixes[attr.Key] = attr.Value
		} else if isDeclaration(attr) {
			inner.defaultURI = attr.Value
		}
	}
	tag.Attr = slices.DeleteFunc(tag.Attr, isDeclaration)
	return inner
}

func isDeclaration(attr Attr) bool {
	return attr.Space == "xmlns" || attr.Space == "" && attr.Key == "xmlns"
}
