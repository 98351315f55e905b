package xmldoc_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

func TestACacheGivesWhatParseGives(t *testing.T) {
	spell := func(d *xmldoc.Document) string {
		out := []string{fmt.Sprint(d.Errors)}
		if d.Root == nil {
			return out[0]
		}
		out = append(out, fmt.Sprint(d.Root.TextStart()))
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

	random := rand.New(rand.NewPCG(1, 2))
	for _, prolog := range []string{"", `<!DOCTYPE r [<!ENTITY x "y">]>`} {
		text := prolog + "<r>" + many[:len(many)/3] + "</r>"
		for range 40 {
			key := []string{"", "x", "\n", "é", " ", "<", "&x;", `<f b="1" b="2"/>`, "<!--", `<f b="2"/>`}[random.IntN(10)]
			at := random.IntN(len(text) - 100)
			if random.IntN(2) == 0 {
				at += strings.Index(text[at:], "</e>") + len("</e>")
			}
			edited := text[:at] + key + text[at+random.IntN(2):]
			want := xmldoc.Parse("a.xml", edited, xmldoc.ConventionalPrefixes())
			if want.Errors == nil && random.IntN(8) == 0 {
				text = edited
			}
			require.Equal(t, spell(want), spell(cache.Parse("a.xml", edited)), "%q at %d", key, at)
		}
	}
}
