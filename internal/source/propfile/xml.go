package propfile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

var declaredEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)`)
})

// loadXML reads <properties><entry key="k">v</entry></properties>.
func loadXML(file string, data []byte) ([]Entry, error) {
	var encoding string
	if match := declaredEncoding().FindSubmatch(data); match != nil && !bytes.HasPrefix(bytes.ToUpper(match[1]), []byte("UTF")) {
		encoding = string(match[1])
	} else if guess := guessEncoding(data); strings.HasPrefix(guess, "UTF-16") {
		encoding = guess
	}
	text, err := decode(file, data, encoding)
	if err != nil {
		return nil, err
	}
	r := xmlReader{Decoder: xml.NewDecoder(strings.NewReader(text)), pos: beans.Position{File: file}}
	r.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := r.read(); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			r.pos.Line, err = syntax.Line, errors.New(syntax.Msg)
		}
		return nil, locate.At(r.pos, "", "", fault.New(fault.ErrBadDefinition, "not a property file in XML: %v", err))
	}
	return r.entries, nil
}

type xmlReader struct {
	*xml.Decoder
	pos     beans.Position // of the latest token
	open    []string       // the elements that it is in
	rooted  bool
	content []byte // the text since the latest start tag
	entries []Entry
}

func (r *xmlReader) read() error {
	for {
		r.pos.Line, _ = r.InputPos()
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
		r.entries = append(r.entries, Entry{Key: element.Attr[i].Value, Pos: r.pos})
		return nil
	default:
		return errors.New("<" + element.Name.Local + "> may not stand in " + cmp.Or(parent, "place of <properties>"))
	}
}
