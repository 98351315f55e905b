package workspace

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// Document is one version of a file. It is immutable.
type Document struct {
	*syntax.Tree       // without elements if the file is no bean file
	Version      int32 // the editor's, of an open file

	imports []imported
	cache   *xmldoc.Cache // shared by the versions of an open file
	reading func() reading
}

// reading is a file as the analysis gets it.
type reading struct {
	syntax.Repaired                // without origins if the file needs no repair
	malformed       []*beans.Error // why it does
}

var encodingDeclaration = regexp.MustCompile(`^(\s*<\?xml[^>]*?)(encoding\s*=\s*["'][^"'>]*["'])`)

// withoutEncoding blanks the declared encoding of a text that the editor has decoded already.
func withoutEncoding(data string) string {
	if at := encodingDeclaration.FindStringSubmatchIndex(data); at != nil {
		return data[:at[4]] + strings.Repeat(" ", at[5]-at[4]) + data[at[5]:]
	}
	return data
}

// closedDocument counts columns as an editor will. Without a mark, text that is not UTF-8 is taken to
// have one byte a character.
func closedDocument(path, data string) *Document {
	decoded := data
	if !utf8.ValidString(data) {
		encoding, _ := resource.Marked([]byte(data))
		if encoding == "" {
			encoding = "ISO-8859-1"
		}
		decoded, _ = resource.Decode([]byte(data), encoding) // the analysis reports a failure
	}
	return newDocument(text.NewFile(path, strings.TrimPrefix(decoded, "\uFEFF")), data, new(xmldoc.Cache))
}

func newDocument(file *text.File, data string, cache *xmldoc.Cache) *Document {
	d := &Document{Tree: &syntax.Tree{File: file}, cache: cache}
	if strings.Contains(file.Text, "beans") && !strings.HasSuffix(file.Path, ".go") {
		if tree := syntax.Parse(file); vocabulary.IsBeanFile(tree) && isMarkup(file) {
			d.Tree = tree
			d.imports = importsOf(d)
		}
	}
	d.reading = sync.OnceValue(func() reading {
		if d.IsBeanFile() {
			if parsed := cache.Parse(file.Path, data); parsed.Root == nil {
				repaired := d.Repair(false)
				if cache.Parse(file.Path, repaired.Text).Errors != nil {
					repaired = d.Repair(true)
				}
				return reading{repaired, parsed.Errors}
			}
		}
		return reading{Repaired: syntax.Repaired{Text: data}}
	})
	return d
}

// isMarkup tells XML from a page that quotes some.
func isMarkup(file *text.File) bool {
	return strings.HasSuffix(file.Path, ".xml") || strings.HasPrefix(strings.TrimLeft(file.Text, "\uFEFF \t\r\n"), "<")
}

// IsBeanFile reports whether the document, which may be nil, is one.
func (d *Document) IsBeanFile() bool { return d != nil && d.Root != nil }

// Malformed returns the reader's errors if it cannot read the text, which the analysis then gets repaired.
// Their places are for Document.OffsetOf.
func (d *Document) Malformed() []*beans.Error { return d.reading().malformed }

// Locate returns the offset of a place that the analysis names.
func (d *Document) Locate(pos beans.Position) int {
	if offset, ok := d.reading().Origin(pos); ok {
		return offset
	}
	return d.OffsetOf(pos)
}
