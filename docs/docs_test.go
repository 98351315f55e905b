// Package docs_test keeps the pages true.
package docs_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// block is a fenced block of a page.
type block struct {
	place    string
	caption  string // the last line of text before it
	language string
	text     string
}

var fenced = regexp.MustCompile("(?m)^(.*)\n+ *```(\\w*)\n((?s).*?)^ *```$")

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func glob(t *testing.T, patterns ...string) (files []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, found, pattern)
		files = append(files, found...)
	}
	return files
}

func blocksOf(t *testing.T, pages ...string) (blocks []block) {
	t.Helper()
	for _, page := range glob(t, pages...) {
		text := read(t, page)
		for _, at := range fenced.FindAllStringSubmatchIndex(text, -1) {
			place := fmt.Sprintf("%s:%d", page, 1+strings.Count(text[:at[6]], "\n"))
			blocks = append(blocks, block{place, text[at[2]:at[3]], text[at[4]:at[5]], text[at[6]:at[7]]})
		}
	}
	return blocks
}

func allBlocks(t *testing.T) []block {
	return blocksOf(t, "../README.md", "*.md", "../examples/*/README.md")
}

// beanrun knows the usual prefixes undeclared, but editors and xmllint do not.
func TestAWholeBeanFileDeclaresItsNamespaces(t *testing.T) {
	whole := regexp.MustCompile(`(?s)^\s*(<\?xml.*?\?>\s*)?(<!--.*?-->\s*)*<beans\b`)
	nested := regexp.MustCompile(`^\s*<beans profile=`)
	seen := 0
	for _, b := range allBlocks(t) {
		if whole.MatchString(b.text) && !nested.MatchString(b.text) {
			assert.NoError(t, checkDocument(b.text), b.place)
			seen++
		}
	}
	assert.NotZero(t, seen)
	for _, file := range glob(t, "../examples/*/*.xml", "../testdata/*.xml", "../testdata/lessons/*.xml") {
		assert.NoError(t, checkDocument(read(t, file)), file)
	}
}

func TestCheckDocument(t *testing.T) {
	const root = `<beans xmlns="urn:beans">`
	assert.NoError(t, checkDocument(root+`<bean xmlns:p="urn:p" p:a="1" xml:lang="en"/></beans>`))
	for _, wrong := range []string{
		`<beans/>`, root, root + `<go:run/></beans>`, root + `<bean p:a="1"/></beans>`, root + `<bean a="1" a="2"/></beans>`,
		root + `<bean xmlns:p="urn:p"/><bean p:a="1"/></beans>`, root + `</beans>` + root + `</beans>`, root + `&nbsp;</beans>`,
	} {
		assert.Error(t, checkDocument(wrong), wrong)
	}
}

// checkDocument asks for well-formed XML with one root, and every element in a declared namespace.
func checkDocument(text string) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	for depth, roots := 0, 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if depth++; depth == 1 {
				if roots++; roots > 1 {
					return errors.New("a second root element")
				}
			}
			if err := checkNames(element); err != nil {
				return err
			}
		}
	}
}

// checkNames relies on the decoder, which leaves an undeclared prefix where a URI belongs.
func checkNames(element xml.StartElement) error {
	isURI := func(space string) bool { return strings.Contains(space, ":") }
	if !isURI(element.Name.Space) {
		return fmt.Errorf("the namespace of <%s> is not declared", element.Name.Local)
	}
	for i, attr := range element.Attr {
		if space := attr.Name.Space; space != "" && space != "xmlns" && !isURI(space) {
			return fmt.Errorf("the prefix %s is not declared", space)
		}
		if slices.ContainsFunc(element.Attr[:i], func(other xml.Attr) bool { return other.Name == attr.Name }) {
			return fmt.Errorf("the attribute %s is repeated", attr.Name.Local)
		}
	}
	return nil
}

// A block under a comment that names a file of the examples is cut from that file. What stands between
// two blank lines is one piece of it, at any indentation.
func TestASnippetIsCutFromItsExample(t *testing.T) {
	source, indentation := regexp.MustCompile(`^<!-- (examples/\S+) -->$`), regexp.MustCompile(`(?m)^[ \t]+`)
	seen := 0
	for _, b := range allBlocks(t) {
		if name := source.FindStringSubmatch(b.caption); name != nil {
			file := indentation.ReplaceAllString(read(t, filepath.Join("..", name[1])), "")
			for piece := range strings.SplitSeq(indentation.ReplaceAllString(b.text, ""), "\n\n") {
				assert.True(t, strings.Contains(file, piece), "%s: %s lacks\n%s", b.place, name[1], piece)
			}
			seen++
		}
	}
	assert.NotZero(t, seen)
}
