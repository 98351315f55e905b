package xmldoc

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// prolog reads what comes before the root element, and stops at its "<".
func (s *scanner) prolog() *beans.Error {
	if s.skipSpace(); s.atDeclaration() {
		if err := s.skipPast("?>", "the XML declaration"); err != nil {
			return err
		}
	}
	if err := s.skipMisc(); err != nil {
		return err
	}
	if s.has("<!DOCTYPE") {
		if err := s.doctype(); err != nil {
			return err
		}
		if err := s.skipMisc(); err != nil {
			return err
		}
	}
	switch {
	case s.at == len(s.src):
		return s.fail(s.at, malformed("the file has no root element"))
	case !s.has("<"):
		return s.fail(s.at, malformed("text before the root element"))
	}
	return nil
}

func (s *scanner) atDeclaration() bool {
	const start = "<?xml"
	return s.has(start) && s.at+len(start) < len(s.src) && s.src[s.at+len(start)] <= ' '
}

// skipMisc passes over white space, comments and processing instructions.
func (s *scanner) skipMisc() (err *beans.Error) {
	for err == nil {
		switch s.skipSpace(); {
		case s.has("<!--"):
			err = s.comment()
		case s.has("<?"):
			err = s.instruction()
		default:
			return nil
		}
	}
	return err
}

func (s *scanner) comment() *beans.Error {
	start := s.at
	text, rest, _ := strings.Cut(s.src[start+len("<!--"):], "--")
	s.at += len("<!--") + len(text)
	switch {
	case s.accept("-->"):
		return nil
	case rest == "" || strings.HasSuffix(text, "<!"):
		return s.fail(start, malformed(`the comment is never closed by "-->"`).Hint("comments do not nest"))
	}
	return s.fail(s.at, malformed(`"--" is not allowed inside a comment`))
}

func (s *scanner) instruction() *beans.Error {
	if s.atDeclaration() {
		return s.fail(s.at, malformed("the XML declaration must come first in the file"))
	}
	return s.skipPast("?>", "the processing instruction")
}

// skipPast passes over a processing instruction. One that runs into a tag has lost its end, and would
// otherwise swallow all up to the end of the next.
func (s *scanner) skipPast(end, what string) *beans.Error {
	text, _, closed := strings.Cut(s.src[s.at+1:], end)
	if !closed || s.atDeclaration() && strings.ContainsAny(text, "<>") {
		return s.fail(s.at, malformed("%s is never closed by %q", what, end))
	}
	s.at += 1 + len(text) + len(end)
	return nil
}

// doctype takes the entities from the DTD inside the file. The DTD that it names is not read.
func (s *scanner) doctype() *beans.Error {
	start := s.at
	s.at++
	if s.skipTo("[<>"); s.accept("[") {
		if err := s.declarations(); err != nil {
			return err
		}
	}
	if s.skipSpace(); !s.accept(">") {
		return s.fail(start, malformed(`<!DOCTYPE lacks its ">"`))
	}
	return nil
}

func (s *scanner) declarations() *beans.Error {
	for {
		err := s.skipMisc()
		switch {
		case err != nil, s.accept("]"):
			return err
		case s.has("<!ENTITY"):
			err = s.entityDeclaration()
		case s.has("<!ELEMENT"), s.has("<!NOTATION"), s.has("<!ATTLIST"):
			err = s.otherDeclaration()
		case s.has("%"):
			err = s.fail(s.at, fault.New(fault.ErrBadDefinition, "parameter entities are not supported"))
		default:
			err = s.fail(s.at, malformed(`a declaration or "]" must come here in the DOCTYPE`))
		}
		if err != nil {
			return err
		}
	}
}

func (s *scanner) otherDeclaration() *beans.Error {
	start, listsAttributes := s.at, s.has("<!ATTLIST")
	s.at++
	if s.skipTo("<>"); !s.accept(">") {
		return s.fail(start, malformed(`the declaration lacks its ">"`))
	}
	if listsAttributes && strings.ContainsAny(s.src[start:s.at], `"'`) {
		return s.goOn(start, fault.New(fault.ErrBadDefinition, "default values from <!ATTLIST> are not supported").
			Hint("write the attribute on the elements themselves"))
	}
	return nil
}

// skipTo stops at the first of the marks that is not in quotes, or at the end.
func (s *scanner) skipTo(marks string) {
	for s.at < len(s.src) && strings.IndexByte(marks, s.src[s.at]) < 0 {
		if _, ok := s.quoted(); !ok {
			s.at++
		}
	}
}

// quoted reads text in quotes, if that comes next.
func (s *scanner) quoted() (text string, ok bool) {
	if !s.has(`"`) && !s.has("'") {
		return "", false
	}
	if text, _, ok = strings.Cut(s.src[s.at+1:], s.src[s.at:s.at+1]); ok {
		s.at += len(text) + 2
	}
	return text, ok
}
