package xmldoc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func parse(text string) *xmldoc.Document {
	return xmldoc.Parse("a.xml", text, map[string]string{"known": "urn:known"})
}

func children(t *testing.T, d *xmldoc.Document) (all []xmldoc.Element) {
	t.Helper()
	require.NotNil(t, d.Root, "%v", d.Errors)
	for _, batch := range d.Batches() {
		require.Nil(t, batch.Err)
		all = append(all, batch.Elements...)
	}
	return all
}

func TestTextAndValues(t *testing.T) {
	const dtd = `<!DOCTYPE r SYSTEM "r.dtd" [ <!-- ] --> <!ELEMENT r ANY> <!ENTITY in 'x&#9;"'> <!ENTITY out "(&in;&amp;)"> <!ENTITY in "late"> ]>`
	for _, c := range []struct{ written, text, value string }{
		{" ", " ", " "},
		{"a\r\nb\rc\td", "a\nb\nc\td", "a b c d"},
		{"&#10;&#13;&#x4e2d;", "\n\r中", "\n\r中"},
		{"&lt;&gt;&amp;lt;&quot;&apos;", `<>&lt;"'`, `<>&lt;"'`},
		{"]]> '", "]]> '", "]]> '"},
		{"&out;!", "(x\t\"&)!", `(x "&)!`},
	} {
		d := parse(dtd + `<r><e a="` + c.written + `">` + c.written + `</e></r>`)
		require.Empty(t, d.Errors)
		e := children(t, d)[0]
		assert.Equal(t, c.text, e.Text(), c.written)
		assert.Equal(t, c.value, e.Attrs()[0].Value, c.written)
	}
}

func TestCommentsAndSectionsInText(t *testing.T) {
	e := children(t, parse("<r><e> <!-- no --> <![CDATA[<a> &amp; ]]]]><![CDATA[>]]><?pi?> </e></r>"))[0]
	assert.Equal(t, "  <a> &amp; ]]> ", e.Text())
}

func TestPlaces(t *testing.T) {
	d := parse("\n<!DOCTYPE r [<!ENTITY two '<x/> <y/>'>]><r>\r\n\t<é/><!-- <no/>\n中 --><a\n><b/>\n  text</a> &two;\n</r>")
	all := children(t, d)
	require.Len(t, all, 4)
	assert.Equal(t, xmldoc.Place{Line: 2, Column: 41}, d.Root.Start())
	assert.Equal(t, xmldoc.Place{Line: 3, Column: 2}, all[0].Start())
	assert.Equal(t, xmldoc.Place{Line: 4, Column: 6}, all[1].Start())
	assert.Equal(t, xmldoc.Place{Line: 5, Column: 2}, all[1].Children[0].Start())
	assert.Equal(t, xmldoc.Place{Line: 6, Column: 12}, all[3].Start(), "an entity's elements are at the reference")
	text, _ := all[1].TextStart()
	assert.Equal(t, xmldoc.Place{Line: 6, Column: 3}, text)
	_, rootHasText := d.Root.TextStart()
	assert.False(t, rootHasText)
}

func TestNamespaces(t *testing.T) {
	all := children(t, parse(`<r xmlns="urn:r" xmlns:a="urn:a"><e xmlns="" xmlns:a="urn:b" a:k="v"/><e/></r>`))
	assert.Equal(t, []string{"", "urn:b", "urn:r", "urn:a", "urn:known", ""}, []string{
		all[0].Namespace(""), all[0].Namespace("a"),
		all[1].Namespace(""), all[1].Namespace("a"), all[1].Namespace("known"), all[1].Namespace("other"),
	})
	assert.Len(t, all[0].Attrs(), 1)
}

func largeFile(count int) string {
	var text strings.Builder
	text.WriteString("<r xmlns:a='urn:a'>\n")
	for i := range count {
		fmt.Fprintf(&text, "<e>\n<a:v>%d</a:v></e>\n", i)
	}
	return text.String() + "</r>"
}

func TestALargeFileKeepsItsOrderAndPlaces(t *testing.T) {
	all := children(t, parse(largeFile(20_000)))
	require.Len(t, all, 20_000)
	for i, e := range all {
		v := e.Children[0]
		require.Equal(t, fmt.Sprint(i, 2*i+3, "urn:a"), fmt.Sprint(v.Text(), " ", v.Start().Line, v.Namespace("a")))
	}
}

func TestBatchesMayBeLeftEarly(t *testing.T) {
	for _, batch := range parse(largeFile(20_000)).Batches() {
		assert.Less(t, len(batch.Elements), 20_000)
		break
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		declared, text string
		saved          encoding.Encoding
	}{
		{"UTF-8", "中", unicode.UTF8BOM},
		{"ISO-8859-1", "中", unicode.UTF8BOM},
		{"UTF-8", "中", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-16", "中", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-8", "中", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-16", "中", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"gb2312", "中文", simplifiedchinese.GBK},
		{"Shift_JIS", "表示", japanese.ShiftJIS},
		{"windows-1252", "€é", charmap.Windows1252},
	} {
		data, err := c.saved.NewEncoder().String("\r\n\r\n<?xml version='1.1' encoding = '" + c.declared + "'?><r><e>" + c.text + "</e></r>")
		require.NoError(t, err)
		d := parse(data)
		assert.Equal(t, c.text, children(t, d)[0].Text(), c.declared)
		assert.Empty(t, d.Warnings)
	}
}

func TestUTF8DeclaredAsLatin1IsWarnedOf(t *testing.T) {
	d := parse(`<?xml version="1.0" encoding="ISO-8859-1"?><r><e>é</e></r>`)
	assert.Equal(t, "Ã©", children(t, d)[0].Text())
	require.Len(t, d.Warnings, 1)
	assert.Contains(t, d.Warnings[0].Message, "looks like UTF-8")
}
