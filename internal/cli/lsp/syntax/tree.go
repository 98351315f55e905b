// Package syntax reads XML that is being typed. Any text gives a tree, in which every name and value
// knows its place, and from which a well-formed text can be made for the reader of bean files.
//
// The tree only says where things stand. What a file means is for the reader and the analysis to say.
package syntax

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/text"
)

// Tree is a file and its elements. It is immutable.
type Tree struct {
	*text.File
	Root     *Element   // nil if there is none
	Elements []*Element // in the order of their start tags
	Mistakes []Mistake  // in the order in which they were found

	doctype  text.Span
	comments []text.Span // processing instructions too
}

// Mistake is a place where the text is not well formed.
type Mistake struct {
	text.Span
	Message string
}

// Element reaches from its "<" to the end of its end tag or, without one, to what follows it.
type Element struct {
	text.Span
	Name     string // with its prefix; empty after a bare "<"
	Tag      text.Span
	EndName  text.Span // the name in the end tag; zero if there is none
	Attrs    []Attr
	Texts    []Text
	Parent   *Element
	Children []*Element

	Unfinished bool // its start tag has no ">"
	Unclosed   bool // it has no end tag, and needs one
	Broken     bool // its start tag has a mistake, so what it says may not be what is meant
}

// Attr is an attribute. Value is as it is written, with its entities.
type Attr struct {
	Name, Value         string
	NameSpan, ValueSpan text.Span
	Quote               byte // 0 if there is no value in quotes
}

// Text is a run of characters between tags that is more than white space, or the inside of a CDATA section.
type Text struct {
	text.Span
	CDATA bool
}

// NameSpan is where the name stands in the start tag.
func (e *Element) NameSpan() text.Span {
	return text.Span{Start: e.Start + 1, End: e.Start + 1 + len(e.Name)}
}

// Attr returns the attribute of that name, or nil.
func (e *Element) Attr(name string) *Attr {
	for i := range e.Attrs {
		if e.Attrs[i].Name == name {
			return &e.Attrs[i]
		}
	}
	return nil
}

// Get returns an attribute's value, decoded and trimmed, or "".
func (e *Element) Get(name string) string {
	if attr := e.Attr(name); attr != nil {
		return strings.TrimSpace(Decode(attr.Value))
	}
	return ""
}

// Declared returns the namespace that the element or an ancestor gives to a prefix, which may be empty.
func (e *Element) Declared(prefix string) (uri string, ok bool) {
	for ; e != nil; e = e.Parent {
		for i := range e.Attrs {
			if declared, ok := e.Attrs[i].Declares(); ok && declared == prefix {
				return e.Attrs[i].Value, true
			}
		}
	}
	return "", false
}

// Declares returns the prefix that an xmlns attribute declares.
func (a *Attr) Declares() (prefix string, ok bool) {
	if a.Name == "xmlns" {
		return "", true
	}
	return strings.CutPrefix(a.Name, "xmlns:")
}

// InTag reports whether a cursor at the offset is inside the start tag.
func (e *Element) InTag(offset int) bool {
	return e.Start < offset && (offset < e.Tag.End || offset == e.Tag.End && e.Unfinished)
}

// SplitName cuts the prefix off a name.
func SplitName(name string) (prefix, local string) {
	if prefix, local, ok := strings.Cut(name, ":"); ok {
		return prefix, local
	}
	return "", name
}

// StartingAt returns the element whose "<" is at the offset, or nil.
func (t *Tree) StartingAt(offset int) *Element {
	if i, found := t.search(offset); found {
		return t.Elements[i]
	}
	return nil
}

// At returns the innermost element around a cursor, or nil.
func (t *Tree) At(offset int) *Element {
	i, _ := t.search(offset)
	if i == 0 {
		return nil
	}
	e := t.Elements[i-1]
	for e != nil && offset >= e.End && (offset > e.End || !e.Unfinished && !e.Unclosed) {
		e = e.Parent
	}
	return e
}

func (t *Tree) search(offset int) (int, bool) {
	return slices.BinarySearchFunc(t.Elements, offset, func(e *Element, offset int) int { return e.Start - offset })
}

// InComment reports whether a cursor is inside a comment or a processing instruction.
func (t *Tree) InComment(offset int) bool {
	return slices.ContainsFunc(t.comments, func(c text.Span) bool { return c.Start < offset && offset < c.End })
}
