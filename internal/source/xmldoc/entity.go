package xmldoc

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

const (
	// allExpansions bounds what a file's entities come to together. Each use counts for useCost bytes
	// more than its text, so that a flood of empty ones ends too.
	allExpansions = 8 << 20
	useCost       = 16
)

// entities holds a file's internal entities and the state of their expansion.
type entities struct {
	declared map[string]*entity
	depth    int
	usedAt   Place // of the outermost reference
	size     int   // of the outermost reference's expansion so far
	spent    int   // of allExpansions
}

type entity struct {
	text      string
	cost      int // of one use
	expanding bool
}

// startsWithDeclared reports whether text starts with a reference to a declared entity.
func (e *entities) startsWithDeclared(text string) bool {
	return e.declared[referenceName(text)] != nil
}

// referenceName returns the x of the "&x;" that text starts with, or "".
func referenceName(text string) string {
	end := 1
	for end < len(text) && (byteClass[text[end]]&inName != 0 || end == 1 && text[end] == '#') {
		end++
	}
	if !strings.HasPrefix(text[end:], ";") {
		return ""
	}
	return text[1:end]
}

func (s *scanner) entityDeclaration() *beans.Error {
	start := s.at
	s.at += len("<!ENTITY")
	s.skipSpace()
	parameter := s.accept("%")
	s.skipSpace()
	name, err := s.name()
	if err != nil {
		return err
	}
	if s.skipSpace(); s.has("SYSTEM") || s.has("PUBLIC") {
		return s.fail(start, fault.New(fault.ErrBadDefinition, "the external entity %q is refused: it is never read", name).
			Hint("use <import> for another bean file, or a placeholder for a value"))
	}
	text, quoted := s.quoted()
	if s.skipSpace(); name == "" || !quoted || !s.accept(">") {
		return s.fail(start, malformed(`an entity is declared as <!ENTITY name "text">`))
	}
	if s.entities.declared == nil {
		s.entities.declared = map[string]*entity{}
	}
	if !parameter && s.entities.declared[name] == nil && predefined(name) == 0 { // the first declaration binds
		s.entities.declared[name] = newEntity(replaceCharacterReferences(text))
	}
	return nil
}

// newEntity counts the text as it will be written for etree, with its escapes.
func newEntity(text string) *entity {
	e := &entity{text: text, cost: len(text) + useCost}
	for _, b := range []byte(text) {
		if b == '>' || b == '"' || b == '\'' || b == '\r' {
			e.cost += len("#00;")
		}
	}
	return e
}

// replaceCharacterReferences leaves the faulty ones, to be reported where the entity is used.
func replaceCharacterReferences(text string) string {
	var out strings.Builder
	for {
		i := strings.Index(text, "&#")
		if i < 0 {
			return out.String() + text
		}
		out.WriteString(text[:i])
		name := referenceName(text[i:])
		if r, ok := characterNamed(name); ok {
			out.WriteRune(r)
			text = text[i+len(name)+len("&;"):]
		} else {
			out.WriteByte('&')
			text = text[i+1:]
		}
	}
}

// reference reads what starts with "&". For a declared entity it calls scan with that as the text.
func (s *scanner) reference(scan func() *beans.Error) *beans.Error {
	start, name := s.at, referenceName(s.src[s.at:])
	if name == "" {
		s.at++
		s.writeCharacter('&')
		return s.goOn(start, malformed(`a bare "&" is not allowed`).Hint(`write it as "&amp;"`))
	}
	s.at += len(name) + len("&;")
	if r, ok := characterNamed(name); ok {
		s.writeCharacter(r)
		return nil
	}
	if declared := s.entities.declared[name]; declared != nil {
		return s.expand(name, declared, start, scan)
	}
	s.writeEscaped(s.src[start:s.at])
	if name[0] == '#' {
		return s.goOn(start, malformed("&%s; is no character that XML allows", name))
	}
	known := slices.AppendSeq([]string{"amp", "lt", "gt", "quot", "apos"}, maps.Keys(s.entities.declared))
	return s.goOn(start, malformed("the entity &%s; is not declared", name).
		Hint(suggest.Hint(name, known), `write a character as itself or by its number, such as "&#160;", and "&" as "&amp;"`))
}

func (s *scanner) expand(name string, e *entity, start int, scan func() *beans.Error) *beans.Error {
	state := &s.entities
	if state.depth == 0 {
		state.usedAt, state.size = s.placeOf(start), 0
	} else {
		state.size -= s.at - start
	}
	state.size += len(e.text)
	state.spent += e.cost
	switch {
	case e.expanding:
		return s.fail(start, malformed("the entity &%s; leads back to itself", name))
	case state.size > limit.Expansion:
		return s.fail(start, fault.New(fault.ErrLimit, "an entity expands to more than the limit of %d MiB", limit.Expansion>>20))
	case state.spent > allExpansions:
		return s.fail(start, fault.New(fault.ErrLimit, "the file's entities expand to more than the limit of %d MiB in all", allExpansions>>20))
	case state.depth == limit.ElementDepth:
		return s.fail(start, fault.New(fault.ErrLimit, "entities nest deeper than the limit of %d levels", limit.ElementDepth))
	}

	src, at := s.src, s.at
	s.src, s.at, e.expanding = e.text, 0, true
	state.depth++
	err := scan()
	state.depth--
	s.src, s.at, e.expanding = src, at, false
	return err
}

// entityContent reads an entity that stands between tags, and may hold whole elements.
func (s *scanner) entityContent() *beans.Error {
	depth := len(s.open)
	if err := s.content(depth - 1); err != nil {
		return err
	}
	if len(s.open) != depth {
		return s.fail(0, malformed("an entity must close the elements that it opens, and no others"))
	}
	return nil
}

// characterNamed knows "amp" and its kin, "#38" and "#x26".
func characterNamed(name string) (rune, bool) {
	digits, numbered := strings.CutPrefix(name, "#")
	if !numbered {
		r := predefined(name)
		return r, r != 0
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	return rune(code), err == nil && isCharacter(rune(code))
}

func predefined(name string) rune {
	switch name {
	case "amp":
		return '&'
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	return 0
}

// writeCharacter writes r so that etree takes it as it is, in text and in a value alike.
func (s *scanner) writeCharacter(r rune) {
	if r >= utf8.RuneSelf || byteClass[r]&endsValue == 0 {
		s.chunk.xml = utf8.AppendRune(s.chunk.xml, r)
		return
	}
	s.write("&#")
	s.chunk.xml = strconv.AppendInt(s.chunk.xml, int64(r), 10)
	s.write(";")
}
