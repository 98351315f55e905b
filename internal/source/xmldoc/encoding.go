package xmldoc

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/resource"
)

const (
	spaces        = " \t\r\n"
	byteOrderMark = "\uFEFF"
)

// decode returns the file as UTF-8. What the first bytes show beats what the
// declaration says, because editors convert a file without touching its declaration.
func (d *Document) decode(data string) (text string, ok bool) {
	name, declaredAt := evidentEncoding(data), 0
	if name == "" {
		name, declaredAt = declaredEncoding(data)
	}
	if (name == "" || strings.EqualFold(name, "UTF-8")) && utf8.ValidString(data) {
		return data, true
	}
	declaration := d.endOf(data[:declaredAt])
	if upper := strings.ToUpper(name); declaredAt > 0 && (strings.Contains(upper, "UTF-16") || strings.Contains(upper, "UTF-32")) {
		problem := fault.New(fault.ErrBadDefinition, "the file declares the encoding %s but is not saved in it", name).
			Hint(`declare the encoding that it was saved in, such as encoding="UTF-8"`)
		d.Errors = append(d.Errors, locate.At(declaration, "", "", problem))
		return "", false
	}

	text, err := resource.Decode([]byte(data), name)
	if err != nil {
		pos := d.endOf(text)
		if text == "" {
			pos = declaration
		}
		if problem, isProblem := errors.AsType[*fault.Problem](err); isProblem && name == "" {
			problem.Hints = []string{`save it as UTF-8, or start it with its encoding: <?xml version="1.0" encoding="windows-1252"?>`}
		}
		d.Errors = append(d.Errors, locate.At(pos, "", "", err))
		return "", false
	}
	if declaredAt > 0 && text != data && utf8.ValidString(data) && !isASCII(data) {
		problem := fault.New(fault.ErrBadDefinition, "the file is read in its declared encoding %s, but it looks like UTF-8", name).
			Hint(`if its text comes out garbled, declare encoding="UTF-8"`)
		d.Warnings = append(d.Warnings, locate.At(declaration, "", "", problem))
	}
	return text, true
}

// evidentEncoding goes by a byte-order mark, or by the zeros beside a first character that is ASCII.
func evidentEncoding(data string) string {
	if name, _ := resource.Marked([]byte(data[:min(len(data), 4)])); name != "" || len(data) < 4 {
		return name
	}
	switch [4]bool{data[0] == 0, data[1] == 0, data[2] == 0, data[3] == 0} {
	case [4]bool{true, true, true, false}:
		return "UTF-32BE"
	case [4]bool{false, true, true, true}:
		return "UTF-32LE"
	case [4]bool{true, false, true, false}:
		return "UTF-16BE"
	case [4]bool{false, true, false, true}:
		return "UTF-16LE"
	}
	return ""
}

// declaredEncoding returns the encoding that the XML declaration names and its offset, or "" and 0.
func declaredEncoding(data string) (name string, offset int) {
	if !strings.HasPrefix(strings.TrimLeft(data, spaces), "<?xml") {
		return "", 0
	}
	declaration, _, _ := strings.Cut(data, ">")
	before, rest, found := strings.Cut(declaration, "encoding")
	if rest = strings.TrimLeft(rest, spaces+"="); !found || len(rest) == 0 || rest[0] != '"' && rest[0] != '\'' {
		return "", 0
	}
	value, _, _ := strings.Cut(rest[1:], rest[:1])
	return value, len(before)
}

func isASCII(data string) bool {
	return strings.IndexFunc(data, func(r rune) bool { return r >= utf8.RuneSelf }) < 0
}

func plainLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// endOf returns the position that follows the first part of the file.
func (d *Document) endOf(text string) beans.Position {
	c := newCursor(plainLines(text))
	return c.placeOf(len(c.text)).In(d.file)
}
