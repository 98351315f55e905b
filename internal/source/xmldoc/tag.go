package xmldoc

import (
	"encoding/xml"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// mostAttributes bounds the work for one tag. It is the bound of Java's parser too.
const mostAttributes = 10_000

type openTag struct {
	name  string
	mark  mark
	index int // of its mark in its chunk
}

func (s *scanner) startTag() *beans.Error {
	place := s.placeOf(s.at)
	s.at++
	name, err := s.name()
	switch {
	case err != nil:
		return err
	case name == "":
		return s.errorAt(place, malformed(`"<" starts no tag`).Hint(`write "&lt;" for the character itself`))
	case len(s.open) == limit.ElementDepth:
		return s.errorAt(place, fault.New(fault.ErrLimit, "elements nest deeper than the limit of %d levels", limit.ElementDepth))
	}
	s.endText(false)
	s.open = append(s.open, openTag{name: name, mark: mark{start: place}, index: len(s.chunk.marks)})
	s.chunk.marks = append(s.chunk.marks, mark{start: place})
	s.write("<")
	s.write(name)
	if err := s.attributes(name, place); err != nil {
		return err
	}

	empty := s.accept("/")
	s.at++
	if empty || len(s.open) == 1 {
		s.write("/>")
	} else {
		s.write(">")
	}
	if len(s.open) == 1 {
		s.cut()
	}
	s.textFrom, s.afterStart = len(s.chunk.xml), true
	if empty {
		s.closeElement()
	}
	return nil
}

func (s *scanner) endTag() *beans.Error {
	start, top := s.at, &s.open[len(s.open)-1]
	s.at += len("</")
	name, err := s.name()
	if err != nil {
		return err
	}
	if name != top.name {
		problem := malformed("</%s> does not match <%s> of line %d", name, top.name, top.mark.start.Line)
		if slices.ContainsFunc(s.open, func(tag openTag) bool { return tag.name == name }) {
			problem = problem.Hint("close <" + top.name + "> first, with </" + top.name + `> or "/>"`)
		}
		return s.fail(start, problem)
	}
	if s.skipSpace(); !s.accept(">") {
		return s.fail(start, malformed(`</%s lacks its ">"`, name))
	}
	if s.endText(s.afterStart); len(s.open) > 1 {
		s.write("</")
		s.write(name)
		s.write(">")
	}
	s.closeElement()
	return nil
}

// endText drops the text since the last tag if it is only white space, unless it is all of a leaf.
func (s *scanner) endText(leaf bool) {
	if !s.hasText && !leaf {
		s.chunk.xml = s.chunk.xml[:s.textFrom]
	}
	s.hasText = false
}

func (s *scanner) closeElement() {
	top := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	if len(s.open) == 0 {
		s.chunks[0].marks[0] = top.mark
	} else {
		s.chunk.marks[top.index] = top.mark
	}
	if len(s.open) == 0 || len(s.open) == 1 && len(s.chunk.xml) >= s.size {
		s.cut()
		s.skipKnown()
	}
	s.textFrom, s.afterStart = len(s.chunk.xml), false
}

// cut ends the chunk, and makes room for one like it.
func (s *scanner) cut() {
	slack := s.size / 8
	s.chunks = append(s.chunks, s.chunk)
	left := len(s.src) - s.at
	s.chunk = chunk{
		xml:   make([]byte, 0, min(left, s.size+slack)),
		marks: make([]mark, 0, min(left, len(s.chunk.marks)*9/8, slack)),
	}
}

// attributes stops at the ">" or "/>" that ends the tag.
func (s *scanner) attributes(tag string, place Place) *beans.Error {
	s.names = s.names[:0]
	for {
		spaced := s.skipSpace()
		if s.has(">") || s.has("/>") {
			return nil
		}
		start := s.at
		name, err := s.name()
		switch {
		case err != nil:
			return err
		case name == "" && (s.at == len(s.src) || s.has("<")):
			return s.errorAt(place, malformed(`<%s lacks its ">"`, tag))
		case name == "":
			return s.fail(start, malformed("unexpected %q in the tag <%s>", s.src[start], tag))
		case !spaced:
			return s.fail(start, malformed("a space is missing before the attribute %q", name).
				Hint(`if the quote before it belongs to the value, write it as "&quot;"`))
		case len(s.names) == mostAttributes:
			return s.errorAt(place, fault.New(fault.ErrLimit, "<%s> has more attributes than the limit of %d", tag, mostAttributes))
		}
		if err := s.attribute(name, start); err != nil {
			return err
		}
	}
}

func (s *scanner) attribute(name string, start int) *beans.Error {
	repeated := slices.Contains(s.names, name)
	if repeated {
		if err := s.goOn(start, malformed("the attribute %q is repeated", name)); err != nil {
			return err
		}
	}
	s.names = append(s.names, name)
	if s.skipSpace(); !s.accept("=") {
		return s.fail(start, malformed("the attribute %q has no value", name))
	}
	if s.skipSpace(); !s.accept(`"`) && !s.accept("'") {
		return s.fail(s.at, malformed(`the value of %q must be in straight quotes, " or '`, name))
	}

	before := len(s.chunk.xml)
	s.write(" ")
	s.write(name)
	s.write(`="`)
	quote := s.src[s.at-1]
	if err := s.value(quote); err != nil {
		return err
	}
	if s.at == len(s.src) {
		return s.fail(start, malformed("the value of %q lacks its closing quote", name))
	}
	s.at++
	if s.write(`"`); repeated {
		s.chunk.xml = s.chunk.xml[:before]
	}
	return nil
}

// value writes an attribute's value, up to the quote or the end of the text.
func (s *scanner) value(quote byte) *beans.Error {
	for {
		src, from, at := s.src, s.at, s.at
		for at < len(src) && byteClass[src[at]]&endsValue == 0 {
			at++
		}
		s.write(src[from:at])
		if s.at = at; at == len(src) || src[at] == quote {
			return nil
		}
		switch src[at] {
		case '<':
			return s.fail(at, malformed(`"<" in the value of %q`, s.names[len(s.names)-1]).
				Hint(`write it as "&lt;", or add the value's closing quote if that is missing`))
		case '&':
			if err := s.reference(func() *beans.Error { return s.value(0) }); err != nil {
				return err
			}
			continue
		case '\t', '\n', '\r':
			s.write(" ")
		default:
			s.writeCharacter(rune(src[at]))
		}
		s.at++
	}
}

// name reads a name, or nothing if none starts here.
func (s *scanner) name() (string, *beans.Error) {
	src, from, at := s.src, s.at, s.at
	if at == len(src) || byteClass[src[at]]&startsName == 0 {
		return "", nil
	}
	var seen uint8
	for ; at < len(src) && byteClass[src[at]]&inName != 0; at++ {
		seen |= byteClass[src[at]]
	}
	name := src[from:at]
	if s.at = at; seen&needsCheck != 0 && !isName(name) {
		return "", s.fail(from, malformed("%+q is not a valid name", name))
	}
	return name, nil
}

// isName leaves the letters beyond ASCII to encoding/xml, which must accept the name later on.
func isName(name string) bool {
	if strings.Count(name, ":") > 1 || strings.HasSuffix(name, ":") {
		return false
	}
	if utf8.RuneCountInString(name) == len(name) {
		return true
	}
	_, err := xml.NewDecoder(strings.NewReader("<" + name + "/>")).RawToken()
	return err == nil
}

// The classes of byteClass.
const (
	startsName = 1 << iota
	inName
	needsCheck // whether it is valid depends on the rest of the name
	endsValue  // in an attribute's value, it cannot just be copied
)

var byteClass = func() (class [256]uint8) {
	for b := range class {
		switch {
		case b >= utf8.RuneSelf:
			class[b] = startsName | inName | needsCheck
		case b >= 'a' && b <= 'z', b >= 'A' && b <= 'Z', b == '_':
			class[b] = startsName | inName
		case b >= '0' && b <= '9', b == '-', b == '.':
			class[b] = inName
		case b == ':':
			class[b] = inName | needsCheck
		case strings.ContainsRune("\"'<>&\t\n\r", rune(b)):
			class[b] = endsValue
		}
	}
	return class
}()
