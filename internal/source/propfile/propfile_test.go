package propfile_test

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/propfile"
)

type values = map[string]string

// The wanted values are those that java.util.Properties gives.
func TestSyntax(t *testing.T) {
	for text, want := range map[string]values{
		"":                             {},
		"# a=1\n  ! b=2\n\n":           {},
		"a=1\nb:2\nc 3\nd\n":           {"a": "1", "b": "2", "c": "3", "d": ""},
		" \t\fa \t= \f1 ":              {"a": "1 "},
		"a = = 1\nb :: 2":              {"a": "= 1", "b": ": 2"},
		"a=1\rb=2\r\nc=3":              {"a": "1", "b": "2", "c": "3"},
		"a=1\na=2":                     {"a": "2"},
		"=1":                           {"": "1"},
		"1.2.a=${b} # c":               {"1.2.a": "${b} # c"},
		"a=one \\\r\n   two\r\nb=2":    {"a": "one two", "b": "2"},
		"lo\\\n  ng=1":                 {"long": "1"},
		"a \\\n = 1":                   {"a": "1"},
		"a=1\\\n\nb=2":                 {"a": "1", "b": "2"},
		"a=1\\\n# 2":                   {"a": "1# 2"},
		"# comment \\\na=1":            {"a": "1"},
		"a=1\\":                        {"a": "1"},
		"a=C:\\\\\nb=2":                {"a": `C:\`, "b": "2"},
		`\#a\ b\=\:=\ \t\n\r\f\q`:      {"#a b=:": " \t\n\r\fq"},
		`a=\u00e9\u4F60 \\u0041`:       {"a": `é你 \u0041`},
		`\uD83D\uDE00=\ud83d\ude00!`:   {"😀": "😀!"},
		"a=\\uD83D\\\n  \\uDE\\\n  00": {"a": "😀"},
		`a\u003Db=1`:                   {"a=b": "1"},
	} {
		entries, err := propfile.Parse("f", text)
		require.NoError(t, err, "%q", text)
		assert.Equal(t, want, propfile.Map(entries), "%q", text)
	}
}

func TestPositions(t *testing.T) {
	entries, err := propfile.Parse("f", "# c\r\na=1\\\r\n 2\r\rb=3\na=4")
	require.NoError(t, err)
	at := func(line int) beans.Position { return beans.Position{File: "f", Line: line} }
	assert.Equal(t, []propfile.Entry{
		{Key: "a", Value: "12", Pos: at(2)}, {Key: "b", Value: "3", Pos: at(5)}, {Key: "a", Value: "4", Pos: at(6)},
	}, entries)
}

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
		entries, err := propfile.Load("f.properties", []byte(c.data), c.encoding)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, propfile.Map(entries)["k"], name)
	}
}

func TestXML(t *testing.T) {
	const text = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE properties SYSTEM "http://java.sun.com/dtd/properties.dtd">
<properties><comment>c</comment>
  <entry key="a"> 1 &amp; <![CDATA[<2>]]></entry>
  <entry key="b"/><entry key="c">` + "\xe9" + `</entry>
</properties>`
	entries, err := propfile.Load("app.XML", []byte(text), "UTF-8")
	require.NoError(t, err)
	assert.Equal(t, values{"a": " 1 & <2>", "b": "", "c": "é"}, propfile.Map(entries))
	assert.Equal(t, "app.XML:4", entries[0].Pos.String())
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
		_, err := propfile.Load(c.file, []byte(c.data), c.encoding)
		require.ErrorIs(t, err, beans.ErrBadDefinition, c.data)
		assert.ErrorContains(t, err, c.want)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add([]byte("a=1\\\r\n 2\n# c\n=\\uD83D\\uDE00\\"), false)
	f.Add([]byte(`<properties><entry key="a">1</entry></properties>`), true)
	f.Fuzz(func(t *testing.T, data []byte, isXML bool) {
		file := map[bool]string{true: "f.xml", false: "f"}[isXML]
		entries, err := propfile.Load(file, data, "")
		if err != nil {
			require.ErrorIs(t, err, beans.ErrBadDefinition)
		}
		for _, entry := range entries {
			require.True(t, utf8.ValidString(entry.Key+entry.Value))
			require.Positive(t, entry.Pos.Line)
		}
	})
}
