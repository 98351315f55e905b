package settings

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/resource"
)

var declaredEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)`)
})

// decode returns a file's text. A byte-order mark names the encoding, or else an XML file's declaration
// or the argument does. Without those it is UTF-16 or UTF-8, or Latin-1 for a .properties file.
func (s *Set) decode(file string, format Format, data []byte, encoding string) (string, error) {
	if format == XML {
		encoding = ""
		if match := declaredEncoding().FindSubmatch(data); match != nil && !bytes.HasPrefix(bytes.ToUpper(match[1]), []byte("UTF")) {
			encoding = string(match[1])
		}
	}
	if marked, _ := resource.Marked(data); marked == "" && encoding == "" {
		if encoding = wideEncoding(data); encoding == "" && format == Properties && !utf8.Valid(data) {
			encoding = "ISO-8859-1"
			s.warnIfNotLatin1(file, data)
		}
	}
	text, err := resource.Decode(data, encoding)
	if err == nil {
		return text, nil
	}
	pos := beans.Position{File: file}
	if text != "" {
		pos.Line = keyval.LineAt(text, len(text))
	}
	return "", locate.At(pos, "", "", err)
}

// wideEncoding knows UTF-16 that lacks its mark by the zero byte in the first character.
func wideEncoding(data []byte) string {
	switch {
	case len(data) < 2 || len(data)%2 != 0 || (data[0] == 0) == (data[1] == 0):
		return ""
	case data[0] == 0:
		return "UTF-16BE"
	default:
		return "UTF-16LE"
	}
}

// warnIfNotLatin1 warns of a file that falls back to Latin-1 and has what Latin-1 text hardly ever does:
// some valid UTF-8, or control codes where other code pages have letters.
func (s *Set) warnIfNotLatin1(file string, data []byte) {
	var garbled string
	switch {
	case bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }):
		garbled = "the UTF-8 in it"
	case slices.ContainsFunc(data, func(b byte) bool { return 0x80 <= b && b < 0xa0 }):
		garbled = "the characters of another code page"
	default:
		return
	}
	valid, _ := resource.Decode(data, "UTF-8")
	problem := fault.New(fault.ErrBadDefinition,
		"this line does not fit the encoding UTF-8, so the whole file is read as Latin-1, which garbles %s", garbled).
		Hint("save the file as UTF-8, or name its encoding with file-encoding")
	s.Warnings = append(s.Warnings, locate.At(beans.Position{File: file, Line: keyval.LineAt(valid, len(valid))}, "", "", problem))
}
