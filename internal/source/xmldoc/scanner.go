package xmldoc

import (
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

const (
	// chunkSize is small enough for a chunk's tree to stay in the processor's cache.
	chunkSize = 32 << 10
	// editedChunkSize is how much of a file a Cache parses again after a small change.
	editedChunkSize = 8 << 10
	// mostRecovered is how many errors the scanner keeps of those that it reads past.
	mostRecovered = 100
)

// scanner is the pass that comes before etree. Its methods return the error that ends the scan.
type scanner struct {
	file   string
	cursor cursor
	src    string // the file, or the text of the entity being expanded
	at     int

	size   int             // at which a chunk is cut
	chunk  chunk           // being written
	chunks []chunk         // the root's tag alone, then its children
	known  map[Place]chunk // of an earlier text, by their start
	from   int             // the offset at which the chunk starts
	open   []openTag
	names  []string // of the current tag's attributes

	// The text since the last tag: where it starts in the chunk, whether it is more than white
	// space, and whether that tag was a start tag.
	textFrom   int
	hasText    bool
	afterStart bool

	entities  entities
	recovered []*beans.Error
}

func newScanner(file, text string, size int) *scanner {
	return &scanner{file: file, src: text, size: size, cursor: newCursor(text)}
}

func (s *scanner) document() *beans.Error {
	if err := s.characters(); err != nil {
		return err
	}
	if err := s.prolog(); err != nil {
		return err
	}
	if err := s.startTag(); err != nil {
		return err
	}
	if err := s.content(0); err != nil {
		return err
	}
	if len(s.open) > 0 {
		last := s.open[len(s.open)-1]
		return s.errorAt(last.mark.start, malformed("<%s> is never closed", last.name).Hint("the file ends before </"+last.name+">"))
	}
	if err := s.skipMisc(); err != nil || s.at == len(s.src) {
		return err
	}
	if s.src[s.at] == '<' {
		return s.fail(s.at, malformed("markup after the end of the root element"))
	}
	return s.fail(s.at, malformed("text after the root element"))
}

// characters refuses the characters that XML does not allow anywhere.
func (s *scanner) characters() *beans.Error {
	for i, b := range []byte(s.src) {
		if b-' ' < 0xEF-' ' || b == '\n' || b == '\t' {
			continue
		}
		if r, _ := utf8.DecodeRuneInString(s.src[i:]); !isCharacter(r) {
			problem := malformed("the character %U is not allowed", r)
			if r == 0 {
				problem = problem.Hint("the file may not be text, or may be in another encoding than it declares")
			}
			return s.fail(i, problem)
		}
	}
	return nil
}

func isCharacter(r rune) bool {
	return r >= ' ' && utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF || r == '\t' || r == '\n' || r == '\r'
}

// content reads on until the element at the given depth closes or the text ends.
func (s *scanner) content(depth int) (err *beans.Error) {
	for err == nil && len(s.open) > depth && s.at < len(s.src) {
		switch {
		case s.src[s.at] == '&':
			s.noteText(s.at, !s.entities.startsWithDeclared(s.src[s.at:]))
			err = s.reference(s.entityContent)
		case s.src[s.at] != '<':
			s.text()
		case s.has("</"):
			err = s.endTag()
		case s.has("<!--"):
			err = s.comment()
		case s.has("<![CDATA["):
			err = s.cdata()
		case s.has("<?"):
			err = s.instruction()
		default:
			err = s.startTag()
		}
	}
	return err
}

func (s *scanner) text() {
	from := s.at
	if s.skipSpace(); s.at == len(s.src) || s.src[s.at] == '<' {
		s.write(s.src[from:s.at])
		return
	}
	s.noteText(s.at, s.src[s.at] != '&')
	for s.at < len(s.src) && s.src[s.at] != '<' && s.src[s.at] != '&' {
		s.at++
	}
	s.writeEscaped(s.src[from:s.at])
}

func (s *scanner) cdata() *beans.Error {
	start := s.at
	text, _, closed := strings.Cut(s.src[start+len("<![CDATA["):], "]]>")
	if !closed {
		return s.fail(start, malformed(`the CDATA section is never closed by "]]>"`))
	}
	s.noteText(start, strings.TrimLeft(text, spaces) != "")
	s.writeEscaped(text)
	s.at += len("<![CDATA[") + len(text) + len("]]>")
	return nil
}

// noteText records text at the offset, if it is more than white space.
func (s *scanner) noteText(offset int, solid bool) {
	if !solid {
		return
	}
	s.hasText = true
	if m := &s.open[len(s.open)-1].mark; m.text == (Place{}) {
		m.text = s.placeOf(offset)
	}
}

func (s *scanner) has(prefix string) bool { return strings.HasPrefix(s.src[s.at:], prefix) }

// accept passes over prefix if it comes next.
func (s *scanner) accept(prefix string) bool {
	found := s.has(prefix)
	if found {
		s.at += len(prefix)
	}
	return found
}

func (s *scanner) skipSpace() (skipped bool) {
	src, at := s.src, s.at
	for at < len(src) && src[at] <= ' ' { // the other control characters have been refused
		at++
	}
	skipped, s.at = at > s.at, at
	return skipped
}

func (s *scanner) write(xml string) { s.chunk.xml = append(s.chunk.xml, xml...) }

func (s *scanner) writeEscaped(text string) {
	for {
		i := strings.IndexAny(text, "<>&\r")
		if i < 0 {
			s.write(text)
			return
		}
		s.write(text[:i])
		s.writeCharacter(rune(text[i]))
		text = text[i+1:]
	}
}

// placeOf puts whatever lies inside an entity at the reference to it.
func (s *scanner) placeOf(offset int) Place {
	if s.entities.depth > 0 {
		return s.entities.usedAt
	}
	return s.cursor.placeOf(offset)
}

func (s *scanner) fail(offset int, problem *fault.Problem) *beans.Error {
	return s.errorAt(s.placeOf(offset), problem)
}

func (s *scanner) errorAt(place Place, problem *fault.Problem) *beans.Error {
	return locate.At(place.In(s.file), "", "", problem)
}

// goOn records an error that leaves no doubt about how the file goes on.
func (s *scanner) goOn(offset int, problem *fault.Problem) *beans.Error {
	err := s.fail(offset, problem)
	if len(s.recovered) == mostRecovered {
		return err
	}
	s.recovered = append(s.recovered, err)
	return nil
}

func malformed(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "malformed XML: "+format, args...)
}
