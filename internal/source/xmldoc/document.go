// Package xmldoc turns the bytes of an XML file into elements that know their place.
//
// etree builds the tree, but it keeps no positions, and encoding/xml beneath it is lax in some ways
// and knows no DTD. So one pass over the text comes first. It checks that the file is well formed,
// marks where each tag starts, expands entities, and writes out only what etree needs: no comments,
// and no white space between elements. It cuts that output between the root's children, so that a
// large file's chunks are parsed side by side and its whole tree is never in memory.
package xmldoc

import (
	"iter"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Document is a file that has been scanned.
type Document struct {
	// Root is nil if the file is too broken to read. Its children come from Batches.
	Root *Element
	// Errors are the ways in which the file is malformed. After some, such as a repeated attribute,
	// the rest can still be read.
	Errors   []*beans.Error
	Warnings []*beans.Error

	file  string
	first Batch
	rest  []chunk
}

// Batch is a run of the root's children.
type Batch struct {
	Elements []Element
	Err      *beans.Error
}

// chunk is well-formed XML for a run of elements, with a mark for each start tag.
type chunk struct {
	xml   []byte
	marks []mark
	tree  *etree.Element // set by a Cache, whose documents share it

	// Set if scanning the same text at the same place would give the same chunk, and nothing else.
	source string
	start  Place
}

// Parse reads the bytes of the named file. Prefixes that the file does not declare stand for the
// namespaces in predeclared.
func Parse(file, data string, predeclared map[string]string) *Document {
	d := scan(file, data, chunkSize, nil)
	d.begin(predeclared)
	return d
}

// scan returns a document that has only its chunks, or none if it is too broken. It takes the known
// chunks wherever they still hold.
func scan(file, data string, size int, known map[Place]chunk) *Document {
	d := &Document{file: file}
	text, ok := d.decode(data)
	if !ok {
		return d
	}
	s := newScanner(file, plainLines(strings.TrimLeft(text, byteOrderMark)), size)
	s.known = known
	err := s.document()
	if d.Errors = s.recovered; err != nil {
		d.Errors = append(d.Errors, err)
		return d
	}
	d.rest = s.chunks
	return d
}

// begin builds the root from the first chunk.
func (d *Document) begin(predeclared map[string]string) {
	if d.rest == nil {
		return
	}
	root := d.build(d.rest[0], &scope{prefixes: predeclared})
	if root.Err != nil {
		d.Errors, d.rest = append(slices.Clip(d.Errors), root.Err), nil
		return
	}
	d.Root, d.rest = &root.Elements[0], d.rest[1:]
	if len(d.rest) == 1 {
		d.first, d.rest = d.build(d.rest[0], d.Root.scope), nil
	}
}

// Batches yields the root's children in order. It may be used once.
func (d *Document) Batches() iter.Seq2[int, Batch] {
	if len(d.rest) == 0 {
		return func(yield func(int, Batch) bool) { yield(0, d.first) }
	}
	return Ahead(len(d.rest), func(i int) Batch {
		defer clear(d.rest[i : i+1])
		return d.build(d.rest[i], d.Root.scope)
	})
}

func (c chunk) parse() (*etree.Element, error) {
	if c.tree != nil {
		return c.tree, nil
	}
	tree := etree.NewDocument()
	tree.ReadSettings.PreserveDuplicateAttrs = true // there are none, so etree need not look
	if err := tree.ReadFromBytes(c.xml); err != nil {
		return nil, err
	}
	return &tree.Element, nil
}

func (d *Document) build(c chunk, outer *scope) Batch {
	tree, err := c.parse()
	if err != nil {
		problem := fault.New(fault.ErrBadDefinition, "malformed XML: %v", err).Because(err)
		return Batch{Err: locate.At(beans.Position{File: d.file}, "", "", problem)}
	}
	b := builder{marks: c.marks, free: make([]Element, len(c.marks))}
	all := b.free
	children := b.children(tree, outer)
	if c.tree == nil {
		packValues(all)
	}
	return Batch{Elements: children}
}

// packValues moves the attributes' values into one block, in document order. They live on in the
// definitions, and where etree left them, each among the tree's garbage, they would keep that in
// memory and cost a cache miss apiece.
func packValues(elements []Element) {
	size := 0
	for i := range elements {
		for _, attr := range elements[i].tag.Attr {
			size += len(attr.Value)
		}
	}
	var block strings.Builder
	block.Grow(size)
	for i := range elements {
		attrs := elements[i].tag.Attr
		for j := range attrs {
			start := block.Len()
			block.WriteString(attrs[j].Value)
			attrs[j].Value = block.String()[start:]
		}
	}
}

// builder pairs etree's elements with their marks, which are in document order.
type builder struct {
	marks []mark
	free  []Element
}

func (b *builder) children(parent *etree.Element, outer *scope) []Element {
	children := b.free[:0]
	for _, token := range parent.Child {
		if tag, ok := token.(*etree.Element); ok {
			children = append(children, Element{tag: tag})
		}
	}
	b.free = b.free[len(children):]
	for i := range children {
		child := &children[i]
		child.mark, b.marks = b.marks[0], b.marks[1:]
		child.scope = outer.enter(child)
		child.Children = b.children(child.tag, child.scope)
	}
	return children[:len(children):len(children)]
}
