// Package xmlfile reads the XML form of Java's property files.
package xmlfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Parse reads <properties><entry key="k">v</entry></properties>. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	text, err := joinReferences(text)
	if err != nil {
		return nil, err
	}
	r := xmlReader{Decoder: xml.NewDecoder(strings.NewReader(text))}
	r.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := r.read(); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			r.line, err = syntax.Line, errors.New(syntax.Msg)
		}
		return nil, keyval.Mistake(r.line, notXML+err.Error())
	}
	return r.entries, nil
}

const notXML = "not a property file in XML: "

// references matches a character reference, and the parts of a document in which there are none.
var references = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)<!\[CDATA\[.*?(?:]]>|$)|<!--.*?(?:-->|$)|&#(?:x[[:xdigit:]]+|\d+);`)
})

// joinReferences makes one reference of the two that Java writes for a character beyond U+FFFF.
func joinReferences(text string) (string, error) {
	var joined []byte
	done, matches := 0, references().FindAllStringIndex(text, -1)
	for i := 0; i < len(matches); i++ {
		from, to := matches[i][0], matches[i][1]
		high, low := referenced(text[from:to]), rune(0)
		if !utf16.IsSurrogate(high) {
			continue
		}
		if i++; i < len(matches) && matches[i][0] == to {
			low, to = referenced(text[to:matches[i][1]]), matches[i][1]
		}
		r := utf16.DecodeRune(high, low)
		if r == utf8.RuneError {
			return "", keyval.Mistake(keyval.LineAt(text, from), notXML+"a character reference is half of a surrogate pair")
		}
		joined, done = fmt.Appendf(joined, "%s&#%d;", text[done:from], r), to
	}
	return string(joined) + text[done:], nil
}

// referenced returns the code of a character reference, and 0 for other text.
func referenced(reference string) rune {
	digits, base := strings.Trim(reference, "&#;"), 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, _ := strconv.ParseInt(digits, base, 32)
	return rune(code)
}

type xmlReader struct {
	*xml.Decoder
	line    int      // of the latest token
	open    []string // the elements that it is in
	rooted  bool
	content []byte // the text since the latest start tag
	entries []keyval.Entry
}

func (r *xmlReader) read() error {
	for {
		r.line, _ = r.InputPos()
		token, err := r.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token)
		case xml.CharData:
			r.content = append(r.content, token...)
		case xml.EndElement:
			if r.open = r.open[:len(r.open)-1]; token.Name.Local == "entry" {
				r.entries[len(r.entries)-1].Value = string(r.content)
			}
		}
		switch {
		case errors.Is(err, io.EOF) && r.rooted:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("there is no <properties> element")
		case err != nil:
			return err
		}
	}
}

func (r *xmlReader) start(element xml.StartElement) error {
	parent := strings.Join(r.open, "/")
	r.open, r.content, r.rooted = append(r.open, element.Name.Local), r.content[:0], true
	switch strings.Join(r.open, "/") {
	case "properties", "properties/comment":
		return nil
	case "properties/entry":
		i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "key" })
		if i < 0 {
			return errors.New("<entry> has no key")
		}
		r.entries = append(r.entries, keyval.Entry{Key: element.Attr[i].Value, Line: r.line})
		return nil
	default:
		return errors.New("<" + element.Name.Local + "> may not stand in " + cmp.Or(parent, "place of <properties>"))
	}
}
