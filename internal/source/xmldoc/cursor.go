package xmldoc

import (
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
)

// In returns the place as a position in the given file.
func (p Place) In(file string) beans.Position {
	return beans.Position{File: file, Line: int(p.Line), Column: int(p.Column)}
}

// cursor turns offsets into places. It counts from the last offset asked for, so that a file takes
// linear time even if it is all on one line.
type cursor struct {
	text   string
	offset int
	place  Place
}

func newCursor(text string) cursor { return cursor{text: text, place: Place{Line: 1, Column: 1}} }

func (c *cursor) placeOf(offset int) Place {
	if offset < c.offset {
		*c = newCursor(c.text)
	}
	passed := c.text[c.offset:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		c.place = Place{Line: c.place.Line + int32(strings.Count(passed, "\n")), Column: 1}
		passed = passed[last+1:]
	}
	c.offset = offset
	c.place.Column += int32(utf8.RuneCountInString(passed))
	return c.place
}
