package beans

import "strconv"

// Position is a place in a file. The zero value means that the place is unknown, as it is for a
// definition made in code.
type Position struct {
	File   string
	Line   int // from 1; 0 if only the file is known
	Column int // from 1, in characters; 0 if only the line is known
}

// String returns "file:line:column", or as much of it as is known.
func (p Position) String() string {
	text := p.File
	if p.Line > 0 {
		text += ":" + strconv.Itoa(p.Line)
		if p.Column > 0 {
			text += ":" + strconv.Itoa(p.Column)
		}
	}
	return text
}
