package xmldoc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

func TestACacheGivesWhatParseGives(t *testing.T) {
	spell := func(d *xmldoc.Document) string {
		out := []string{fmt.Sprint(d.Errors)}
		if d.Root == nil {
			return out[0]
		}
		for _, e := range children(t, d) {
			out = append(out, fmt.Sprint(e.Start(), e.Name(), e.Namespace("n"), len(e.Attrs()), e.Attrs()[0].Key, e.Attrs()[0].Value, e.Text()))
			e.Rename("changed") // which no other document may see
			e.RenameAttr(0, "", "changed")
		}
		return strings.Join(out, "\n")
	}
	many := strings.Repeat(`<e xmlns:n="urn:n" a="1">text</e>`+"\n", 3000)
	var cache xmldoc.Cache
	for _, inside := range []string{many, many, "\n\n" + many, many + `<f b="2"/>`, many + "<", `<f b="&"/>` + many, ""} {
		text := "<r>" + inside + "</r>"
		assert.Equal(t, spell(xmldoc.Parse("a.xml", text, xmldoc.ConventionalPrefixes())), spell(cache.Parse("a.xml", text)))
	}
}
