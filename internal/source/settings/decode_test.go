package settings_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/settings/formats"
)

func TestEncodings(t *testing.T) {
	for name, c := range map[string]struct{ data, encoding, want string }{
		"UTF-8":            {"k=é", "", "é"},
		"Latin-1":          {"k=\xe9", "", "é"},
		"stated Latin-1":   {"k=é", "ISO-8859-1", "Ã©"},
		"GBK":              {"k=\xc4\xe3\xba\xc3", "GBK", "你好"},
		"Shift_JIS":        {"k=\x95\x5c\nx=1", "Shift_JIS", "表"},
		"UTF-8 mark":       {"\xef\xbb\xbfk=é", "", "é"},
		"mark overrules":   {"\xef\xbb\xbfk=é", "ISO-8859-1", "é"},
		"UTF-16LE":         {"\xff\xfek\x00=\x00\xe9\x00", "", "é"},
		"UTF-16BE":         {"\xfe\xff\x00k\x00=\x00\xe9", "UTF-8", "é"},
		"UTF-16LE, no BOM": {"k\x00=\x00v\x00", "", "v"},
		"UTF-16BE, no BOM": {"\x00k\x00=\x00v", "", "v"},
	} {
		entries, err := parse("f.properties", []byte(c.data), c.encoding)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, keyval.Map(entries)["k"], name)
	}
}

func TestXML(t *testing.T) {
	const text = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE properties SYSTEM "http://java.sun.com/dtd/properties.dtd">
<properties><comment>c</comment>
  <entry key="a"> 1 &amp; <![CDATA[<2>]]></entry>
  <entry key="b"/><entry key="c">` + "\xe9" + `</entry>
</properties>`
	entries, err := parse("app.XML", []byte(text), "UTF-8")
	require.NoError(t, err)
	assert.Equal(t, values{"a": " 1 & <2>", "b": "", "c": "é"}, keyval.Map(entries))
	assert.Equal(t, 4, entries[0].Line)
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ file, data, encoding, want string }{
		{"f", "a=1\npassword=C:\\users", "", "f:2: \\u must be followed by four hexadecimal digits\n    write a backslash as \\\\"},
		{"f", `a=\u12`, "", `f:1: \u must be followed`},
		{"f", `a=\u+123`, "", `f:1: \u must be followed`},
		{"f", "a=1\r\nb=\xe9", "UTF-8", "f:2: line 2 has bytes that do not fit the encoding UTF-8"},
		{"f", "a=1", "klingon", `f: unknown encoding "klingon"`},
		{"f.xml", "<properties>\n<entry>", "", "f.xml:2: not a property file in XML: <entry> has no key"},
		{"f.xml", "<beans/>", "", "f.xml:1: not a property file in XML: <beans> may not stand in place of <properties>"},
		{"f.xml", "<properties>\n\n<entry key='a'>", "", "f.xml:3: not a property file in XML: unexpected EOF"},
		{"f.xml", "a=1", "", "there is no <properties> element"},
	} {
		_, err := parse(c.file, []byte(c.data), c.encoding)
		require.ErrorIs(t, err, beans.ErrBadDefinition, c.data)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestMixedEncodingIsWarnedOf(t *testing.T) {
	for _, c := range []struct{ data, encoding, want string }{
		{"name=Zoë\r\n\r\n# caf\xe9\n", "", "f:3"},
		{"# caf\xe9\nname=Zoë", "", "f:1"},
		{"a=1\nprice=5 \x80", "", "f:2"},
		{"name=Zo\xeb\n# caf\xe9\n", "", ""},
		{"name=Zoë\n# caf\xe9\n", "ISO-8859-1", ""},
	} {
		set := formats.NewSet()
		require.NoError(t, set.Parse("f", []byte(c.data), c.encoding))
		places := ""
		for _, warning := range set.Warnings {
			places += warning.Pos.String()
		}
		assert.Equal(t, c.want, places, "%q", c.data)
	}
}
