package xmldoc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func TestMalformedFiles(t *testing.T) {
	for _, c := range []struct{ text, place, want string }{
		{"", "1:1", "no root element"},
		{"\n oops <r/>", "2:2", "text before the root"},
		{"<r/>\nx", "2:1", "text after the root"},
		{"<r/><r/>", "1:5", "after the end of the root"},
		{"<r>\n<a>\n  </r>", "3:3", "</r> does not match <a> of line 2"},
		{"<r>\n <a>", "2:2", "<a> is never closed"},
		{"<r><a <b/></r>", "1:4", `<a lacks its ">"`},
		{"<r></r", "1:4", `</r lacks its ">"`},
		{"<r>1 < 2</r>", "1:6", `"<" starts no tag`},
		{"<r a=1/>", "1:6", "must be in straight quotes"},
		{"<r a=“1”/>", "1:6", "must be in straight quotes"},
		{"<r a/>", "1:4", `"a" has no value`},
		{`<r a="1"b="2"/>`, "1:9", "a space is missing"},
		{`<r a="1`, "1:4", "lacks its closing quote"},
		{`<r a="<"/>`, "1:7", `"<" in the value of "a"`},
		{`<r a="1" , />`, "1:10", "unexpected ','"},
		{"<r\u00a0a='1'/>", "1:2", `"r\u00a0a" is not a valid name`},
		{"<a:b:c/>", "1:2", "not a valid name"},
		{"<r>中\x01</r>", "1:5", "U+0001 is not allowed"},
		{"<r><!-- a </r>", "1:4", "comment is never closed"},
		{"<r><!-- a <e/> <!-- b --></r>", "1:4", "comment is never closed"},
		{"<r><!-- a -- b --></r>", "1:11", `"--" is not allowed`},
		{"<r><![CDATA[</r>", "1:4", "CDATA section is never closed"},
		{`<!-- --><?xml version="1.0"?><r/>`, "1:9", "must come first"},
		{`<?xml version="1.0"><r/><?pi?>`, "1:1", "declaration is never closed"},
		{`<!DOCTYPE r <r/>`, "1:1", `DOCTYPE lacks its ">"`},
		{`<!DOCTYPE r [<!ENTITY e SYSTEM "e.txt">]><r>&e;</r>`, "1:14", `external entity "e"`},
		{`<!DOCTYPE r [<!ENTITY % e PUBLIC "x" "e.dtd"> %e;]><r/>`, "1:14", `external entity "e"`},
		{`<!DOCTYPE r [<!ENTITY % e "x"> %e;]><r/>`, "1:32", "parameter entities are not supported"},
		{`<!DOCTYPE r [<!ENTITY e "&e;">]><r>&e;</r>`, "1:36", "leads back to itself"},
		{`<!DOCTYPE r [<!ENTITY e "<a>">]><r>&e;</a></r>`, "1:36", "must close the elements"},
		{`<!DOCTYPE r [<!ENTITY e "</r>">]><r>&e;`, "1:37", "must close the elements"},
		{"<r>\r\ncaf\xE9</r>", "2:4", "do not fit the encoding UTF-8"},
		{"<?xml version='1.0' encoding='GBK'?>\n<r>\xD6 </r>", "2:4", "do not fit the encoding GBK"},
		{"<?xml version='1.0' encoding='UTF-16'?><r/>", "1:21", "declares the encoding UTF-16"},
		{"<?xml version='1.0' encoding='nope'?><r/>", "1:21", "unknown encoding"},
	} {
		d := parse(c.text)
		assert.Nil(t, d.Root, c.text)
		require.Len(t, d.Errors, 1, c.text)
		assert.Equal(t, "a.xml:"+c.place, d.Errors[0].Pos.String(), c.text)
		assert.Contains(t, d.Errors[0].Message, c.want)
		assert.ErrorIs(t, d.Errors[0], beans.ErrBadDefinition)
	}
}

func TestErrorsThatLeaveTheRestReadable(t *testing.T) {
	d := parse(`<!DOCTYPE r [<!ATTLIST e a CDATA "x">]><r>` + "\n" + `<e a="x?a=1&b=2" a="2">&nbsp;&#0;</e></r>`)
	var got []string
	for _, err := range d.Errors {
		got = append(got, err.Pos.String()+" "+err.Message)
	}
	assert.Equal(t, []string{
		"a.xml:1:14 default values from <!ATTLIST> are not supported",
		`a.xml:2:12 malformed XML: a bare "&" is not allowed`,
		`a.xml:2:18 malformed XML: the attribute "a" is repeated`,
		"a.xml:2:24 malformed XML: the entity &nbsp; is not declared",
		"a.xml:2:30 malformed XML: &#0; is no character that XML allows",
	}, got)
	attrs := children(t, d)[0].Attrs()
	require.Len(t, attrs, 1)
	assert.Equal(t, "x?a=1&b=2", attrs[0].Value)
}

// tower declares e0 as seed, and each further entity as so many of the one before.
func tower(seed string, levels, width int) string {
	dtd := `<!DOCTYPE r [<!ENTITY e0 "` + seed + `">`
	for i := 1; i <= levels; i++ {
		dtd += fmt.Sprintf(`<!ENTITY e%d "%s">`, i, strings.Repeat(fmt.Sprintf("&e%d;", i-1), width))
	}
	return dtd + "]>"
}

func TestLimits(t *testing.T) {
	var attributes strings.Builder
	for i := range 10_001 {
		fmt.Fprintf(&attributes, ` a%d=""`, i)
	}
	for name, text := range map[string]string{
		"depth":               strings.Repeat("<a>", 257),
		"laughs":              tower("lol", 9, 10) + "<r>&e9;</r>",
		"laughs in a value":   tower("lol", 9, 10) + `<r a="&e9;"/>`,
		"empty laughs":        tower("", 30, 10) + "<r>&e30;</r>",
		"chain of entities":   tower("x", 300, 1) + "<r>&e300;</r>",
		"one entity too many": tower(strings.Repeat("x", 1<<16), 0, 0) + "<r>" + strings.Repeat("&e0;", 1<<16) + "</r>",
		"attributes":          "<r" + attributes.String() + "/>",
	} {
		d := parse(text)
		require.Len(t, d.Errors, 1, name)
		require.ErrorIs(t, d.Errors[0], beans.ErrLimit, name)
		assert.Contains(t, d.Errors[0].Message, "limit")
	}
}

func TestInputAtTheLimitsIsRead(t *testing.T) {
	assert.Len(t, children(t, parse(strings.Repeat("<a>", 256)+strings.Repeat("</a>", 256))), 1)
	e := children(t, parse(tower(strings.Repeat("x", 1<<10), 2, 32)+"<r><e>&e2;</e></r>"))[0]
	assert.Len(t, e.Text(), 1<<20)
}
