package settings

import (
	"bytes"
	"regexp"
	"strings"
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
			s.warnIfMixed(file, string(data))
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

// warnIfMixed warns of a file that is not valid UTF-8 but has some: Latin-1 hardly ever looks like that.
func (s *Set) warnIfMixed(file, data string) {
	if !strings.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
		return
	}
	valid, _ := resource.Decode([]byte(data), "UTF-8")
	problem := fault.New(fault.ErrBadDefinition,
		"this line does not fit the encoding UTF-8, so the whole file is read as Latin-1, which garbles the UTF-8 in it").
		Hint("save the file as UTF-8, or name its encoding with file-encoding")
	s.Warnings = append(s.Warnings, locate.At(beans.Position{File: file, Line: keyval.LineAt(data, len(valid))}, "", "", problem))
}
