package propfile

import (
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// Load reads the bytes of a property file, which is in the XML form if its name ends in ".xml".
// A byte-order mark names the encoding, or else the argument does. Without either, the file is UTF-8
// if that is valid, and Latin-1 if not.
func Load(file string, data []byte, encoding string) ([]Entry, error) {
	if strings.HasSuffix(strings.ToLower(file), ".xml") {
		return loadXML(file, data)
	}
	if encoding == "" {
		encoding = guessEncoding(data)
	}
	text, err := decode(file, data, encoding)
	if err != nil {
		return nil, err
	}
	return Parse(file, text)
}

// guessEncoding knows UTF-16 that lacks its mark by the zero byte in the first character.
func guessEncoding(data []byte) string {
	wide := len(data) >= 2 && len(data)%2 == 0
	switch {
	case wide && data[0] == 0 && data[1] != 0:
		return "UTF-16BE"
	case wide && data[0] != 0 && data[1] == 0:
		return "UTF-16LE"
	case utf8.Valid(data):
		return "UTF-8"
	default:
		return "ISO-8859-1"
	}
}

func decode(file string, data []byte, encoding string) (string, error) {
	text, err := resource.Decode(data, encoding)
	if err == nil {
		return text, nil
	}
	pos := beans.Position{File: file}
	if text != "" {
		pos.Line = 1 + strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
	}
	return "", locate.At(pos, "", "", err)
}
