// Package text converts between the three ways of naming a place in a file: the server's byte
// offsets, the protocol's UTF-16 columns and the analysis's columns of characters.
package text

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/beans"
)

// Span is a stretch of bytes.
type Span struct{ Start, End int }

// Touches reports whether a cursor at the offset is in the span or at one of its ends.
func (s Span) Touches(offset int) bool { return s.Start <= offset && offset <= s.End }

// File is a text and its lines, which end with LF, CRLF or CR. It is immutable.
type File struct {
	Path  string // absolute
	Text  string
	lines []int // where each starts
}

// NewFile finds the lines of a text.
func NewFile(path, text string) *File {
	lines := make([]int, 1, strings.Count(text, "\n")+1)
	for _, ending := range []byte("\n\r") {
		for at := 0; ; {
			n := strings.IndexByte(text[at:], ending)
			if n < 0 {
				break
			}
			if at += n + 1; !strings.HasPrefix(text[at-1:], "\r\n") {
				lines = append(lines, at)
			}
		}
	}
	slices.Sort(lines)
	return &File{Path: path, Text: text, lines: lines}
}

// URI is the file's name in the protocol.
func (f *File) URI() uri.URI { return uri.File(f.Path) }

// Slice returns the text of a span.
func (f *File) Slice(s Span) string { return f.Text[s.Start:s.End] }

// Line returns a line, counted from 0, without its ending. Past the last it is empty.
func (f *File) Line(n int) Span {
	if n >= len(f.lines) {
		return Span{len(f.Text), len(f.Text)}
	}
	line := Span{f.lines[n], len(f.Text)}
	if n+1 < len(f.lines) {
		line.End = line.Start + len(strings.TrimRight(f.Text[line.Start:f.lines[n+1]], "\r\n"))
	}
	return line
}

// LineOf returns the number of the line that has an offset, from 0.
func (f *File) LineOf(offset int) int {
	n, starts := slices.BinarySearch(f.lines, offset)
	if starts {
		return n
	}
	return n - 1
}

// Indent returns the white space with which the line of an offset starts.
func (f *File) Indent(offset int) string {
	line := f.Slice(f.Line(f.LineOf(offset)))
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// Newline returns the ending of the first line, or LF.
func (f *File) Newline() string {
	if len(f.lines) == 1 {
		return "\n"
	}
	return f.Text[f.Line(0).End:f.lines[1]]
}

// Offset reads a position of the protocol. One past the end of its line stands for that end.
func (f *File) Offset(p protocol.Position) int {
	line, units := f.Line(int(p.Line)), 0
	for i, r := range f.Slice(line) {
		if units += utf16.RuneLen(r); units > int(p.Character) {
			return line.Start + i
		}
	}
	return line.End
}

// Position is the reverse of Offset.
func (f *File) Position(offset int) protocol.Position {
	n, units := f.LineOf(offset), 0
	for _, r := range f.Text[f.lines[n]:offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: uint32(n), Character: uint32(units)}
}

// Range returns a span as the protocol has it.
func (f *File) Range(s Span) protocol.Range {
	return protocol.Range{Start: f.Position(s.Start), End: f.Position(s.End)}
}

// Location returns a span with its file.
func (f *File) Location(s Span) protocol.Location {
	return protocol.Location{URI: f.URI(), Range: f.Range(s)}
}

// Edit replaces a span.
func (f *File) Edit(s Span, text string) protocol.TextEdit {
	return protocol.TextEdit{Range: f.Range(s), NewText: text}
}

// Apply returns the file after an edit.
func (f *File) Apply(r protocol.Range, text string) *File {
	start, end := f.Offset(r.Start), f.Offset(r.End)
	return NewFile(f.Path, f.Text[:min(start, end)]+text+f.Text[max(start, end):])
}

// OffsetOf reads a position of the analysis, which does not count a byte-order mark.
func (f *File) OffsetOf(p beans.Position) int {
	line, column := f.Line(max(p.Line-1, 0)), 1
	if line.Start == 0 && strings.HasPrefix(f.Text, "\uFEFF") {
		line.Start = len("\uFEFF")
	}
	for i := range f.Slice(line) {
		if column >= p.Column {
			return line.Start + i
		}
		column++
	}
	return line.End
}

// Find returns where a word stands on a line, counted from 0, or else the line without its indent.
func (f *File) Find(line int, word string) Span {
	span := f.Line(max(line, 0))
	if at := IndexWord(f.Slice(span), word); at >= 0 {
		return Span{span.Start + at, span.Start + at + len(word)}
	}
	return Span{span.End - len(strings.TrimLeft(f.Slice(span), " \t")), span.End}
}

// IndexWord is strings.Index for a word that is no part of a longer one.
func IndexWord(text, word string) int {
	for from := 0; word != ""; {
		at := strings.Index(text[from:], word)
		if at < 0 {
			break
		}
		at += from
		if end := at + len(word); (at == 0 || !IsWordByte(text[at-1])) && (end == len(text) || !IsWordByte(text[end])) {
			return at
		}
		from = at + 1
	}
	return -1
}

// IsWordByte reports whether a byte may be part of an identifier.
func IsWordByte(c byte) bool {
	return c >= 0x80 || c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// Matches reports whether a name has the letters of a query in their order, ignoring case.
func Matches(name, query string) bool {
	wanted := []rune(strings.ToLower(query))
	for _, r := range name {
		if len(wanted) > 0 && unicode.ToLower(r) == wanted[0] {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}
