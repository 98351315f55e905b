package settings_test

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/formats"
)

type values = map[string]string

func parse(file string, data []byte, encoding string) ([]keyval.Entry, error) {
	set := formats.NewSet()
	err := set.Parse(file, data, encoding)
	return set.Entries, err
}

func TestFormatOf(t *testing.T) {
	for file, want := range map[string]settings.Format{
		"a.YAML": settings.YAML, "a.yml": settings.YAML, "a.Toml": settings.TOML, "a.json": settings.JSON, "a.xml": settings.XML,
		"x/.env": settings.DotEnv, "prod.ENV": settings.DotEnv, ".env.local": settings.DotEnv, ".env.yaml": settings.YAML,
		"a.yaml/b": settings.Properties, "a.conf": settings.Properties, ".env.properties": settings.Properties,
	} {
		assert.Equal(t, want, settings.FormatOf(file), file)
		assert.Equal(t, want == settings.DotEnv, want.Private(), file)
	}
}

var samples = []struct {
	file, text string
	want       values
}{
	{"f.yaml", "# nothing\n", values{}},
	{"f.yaml", "a: 1.10\nb: 010\nc: no\nd: 2001-01-01\ne: 1e3\nf:\ng: ~\nh: 'null'\ni: $HOME ${x}\n404: !!str 1",
		values{"a": "1.10", "b": "010", "c": "no", "d": "2001-01-01", "e": "1e3", "f": "", "g": "", "h": "null", "i": "$HOME ${x}", "404": "1"}},
	{"f.yaml", "a: [{b: 1}, [x, y]]\nc: []\nd: {'[e.f]': 1}\ng: |\n  one\n  two\n",
		values{"a[0].b": "1", "a[1][0]": "x", "a[1][1]": "y", "a[1]": "x,y", "c": "", "d[e.f]": "1", "g": "one\ntwo\n"}},
	{"f.yaml", "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\nd: *b",
		values{"a.x": "1", "a.y": "1", "b.y": "2", "b.z": "2", "c.x": "3", "c.y": "1", "c.z": "2", "d.y": "2", "d.z": "2"}},
	{"f.yaml", "---\na: 1\nb: 1\n---\n---\na: 2\n", values{"a": "2", "b": "1"}},
	{"f.json", `{"a": {"b": 1.10, "c": 12345678901234567890, "d": null, "e": true}, "f": ["\ud83d\ude00", 1E3], "g": [{"h": ""}]}`,
		values{"a.b": "1.10", "a.c": "12345678901234567890", "a.d": "", "a.e": "true", "f[0]": "😀", "f[1]": "1E3", "f": "😀,1E3", "g[0].h": ""}},
	{"f.toml", "a = 1_000\nb = 0xff\nc = 1_0.50\nd = 1979-05-27 07:32:00Z\ne.f = {g = [1, 2]}\n'h i' = 'C:\\x'",
		values{"a": "1000", "b": "255", "c": "10.50", "d": "1979-05-27T07:32:00Z", "e.f.g": "1,2", "e.f.g[0]": "1", "e.f.g[1]": "2", "h i": `C:\x`}},
	{"f.toml", "[[a]]\nx = 1\n[a.b]\ny = 2\n[[a.c]]\nz = 3\n[[a]]\nx = 4\n[[a.c]]\nz = 5\n[d.e]\nf = 6\n[d]\ng = true",
		values{"a[0].x": "1", "a[0].b.y": "2", "a[0].c[0].z": "3", "a[1].x": "4", "a[1].c[0].z": "5", "d.e.f": "6", "d.g": "true"}},
	{"f.toml", "a = '''\r\none\r\ntwo'''\r\n", values{"a": "one\ntwo"}},
	{".env", "# c\r\n export A = one two # c # d\r\nB=a#b\nC= # c\nD=\nE=pa$SWORD${A}\\$x\nf.g=à\nH=a=b",
		values{"A": "one two", "B": "a#b", "C": "", "D": "", "E": `pa$SWORD${A}\$x`, "f.g": "à", "H": "a=b"}},
	{".env", `A="say \"hi\"" # c` + "\n" + `B="C:\dir\\"` + "\n" + `C='$A \n\'` + "\n" + `D="1\n2\t$A \$A #` + "\n3\"\nE=''",
		values{"A": `say "hi"`, "B": `C:\dir\`, "C": `$A \n\`, "D": "1\n2\t$A $A #\n3", "E": ""}},
	{"f.xml", `<properties><entry key="&#55357;&#56832;">&#xD83D;&#xde00;&#x1F600;<![CDATA[&#xd83d;]]></entry></properties>`,
		values{"😀": "😀😀&#xd83d;"}},
}

func TestAnotherFormatReadAsPropertiesIsWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"# c\r\nserver:\r\n  port: 1": "app.conf:2: this looks like YAML",
		"hosts:\n  - a":               "app.conf:1: this looks like YAML",
		"a=1\n[server]\nport=1":       "app.conf:2: this looks like TOML",
		"{\n  \"a\": 1}":              "app.conf:1: this looks like JSON",
		"a:\nb: 1\n  c: 2\nd[0]=1":    "",
		"a=\\\n[b]\nc=\\\n{\"d\": 1}": "",
	} {
		set := formats.NewSet()
		require.NoError(t, set.Parse("app.conf", []byte(text), ""))
		if want == "" {
			assert.Empty(t, set.Warnings, text)
		} else if assert.Len(t, set.Warnings, 1, text) {
			assert.ErrorContains(t, set.Warnings[0], want)
		}
	}
}

func TestValues(t *testing.T) {
	for _, c := range samples {
		for _, data := range []string{c.text, "\ufeff" + c.text} {
			entries, err := parse(c.file, []byte(data), "")
			require.NoError(t, err, c.text)
			assert.Equal(t, c.want, keyval.Map(entries), c.text)
		}
	}
}

func TestEachKeyHasItsPlace(t *testing.T) {
	for file, text := range map[string]string{
		"f.yaml": "x: 1\na:\n  b:\n    2\n", "f.json": "{\"x\": 1,\r\n\"a\": {\r\n\"b\":\r\n2}}", "f.toml": "x = 1\n[a]\nb = 2",
		".env": "X='1\n'\nA_B=2\n\n", "f.properties": "x=1\n\na.b=2",
	} {
		entries, err := parse(file, []byte(text), "")
		require.NoError(t, err, file)
		entry, _ := keyval.NewTable(entries).Find("a.b")
		assert.Equal(t, file+":3=2", fmt.Sprintf("%s:%d=%s", entry.File, entry.Line, entry.Value))
	}
}

func TestMistakesHaveTheirLineAndNoValue(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"f.yaml", "a: 1\nb: c: hunter2", "f.yaml:2: not valid YAML"},
		{"f.yaml", "a:\n\tb: hunter2", "f.yaml:2: not valid YAML"},
		{"f.yaml", "x: 1\na:\n  b:\n    c: 1\n    d: 1\n   e: 1\nf: 1\n", "f.yaml:6: not valid YAML"},
		{"f.yaml", "a: 1\nb: 1\nc: [1, 2\nd: 1\n", "f.yaml:3: not valid YAML"},
		{"f.yaml", "a: 1\nb: 'hunter2\nc: 1\n", "f.yaml:2: not valid YAML"},
		{"f.yaml", "a:\n  b:\u00a0hunter2", "f.yaml:2: a no-break space"},
		{"f.yaml", "a:\n\u00a0\u00a0b: hunter2", "f.yaml:2: a no-break space"},
		{"f.toml", "a = 1\nb =\u00a01", "line 2 has a no-break space"},
		{"f.yaml", "a: 1\nb: *hunter2", "f.yaml:2: not valid YAML: an alias"},
		{"f.yaml", "a: 1\nb: \x01", "f.yaml:2: not valid YAML"},
		{"f.yaml", "a: 1\nb: !hunter2", "f.yaml:2: a tag"},
		{"f.yaml", "a: 1\nb: &hunter2", "f.yaml:2: an anchor has no value"},
		{"f.yaml", "a: 1\nb: {{hunter2}}", "f.yaml:2: a key must be text"},
		{"f.yaml", "a: &a\n  b: *a", "f.yaml:2: an alias stands inside"},
		{"f.yaml", "a:\n  <<: 1", "f.yaml:2: << takes a mapping"},
		{"f.yaml", "a: 1\na: 2", `f.yaml:2: the key "a" is already on line 1`},
		{"f.yaml", "a=hunter2", "f.yaml:1: the top level"},
		{"f.yaml", "a: 1\n---\nspring.config.activate.on-profile: x", "f.yaml:3: a document cannot"},
		{"f.yaml", "a: 1\nb: \xe9", "f.yaml:2: line 2 has bytes"},
		{"f.json", "{\"a\": 1,\n\"b\": hunter2}", "f.json:2: not valid JSON"},
		{"f.json", "{}\n{}", "f.json:2: not valid JSON"},
		{"f.json", "{\"a\": 1,\n\"a\": 2}", "f.json:2: the key"},
		{"f.json", "// hunter2\n{}", "JSON has no comments"},
		{"f.json", "{\"a\": [1,\n]}", "no comma after the last item"},
		{"f.json", "{'a': 1}", "double quotes"},
		{"f.json", "[1]", "f.json:1: the top level"},
		{"f.toml", "a = 1\nb = hunter2", "f.toml:2: not valid TOML"},
		{"f.toml", "a = 1\na = 2", "f.toml:2: not valid TOML"},
		{"f.toml", "[a]\n[a]", "f.toml:2: not valid TOML"},
		{".env", "A=1\nhunter2", ".env:2: not a valid .env file"},
		{".env", "A=1\nB=\"hunter2\n", ".env:2: not a valid .env file: the value has no closing quote"},
		{".env", "A=1\nB='a'hunter2", ".env:2: not a valid .env file: text follows"},
		{"f.xml", "<properties>\n<entry key='a'>&#xd83d;x&#xde00;</entry></properties>", "f.xml:2: not a property file in XML: a character"},
	} {
		_, err := parse(c.file, []byte(c.text), "")
		require.ErrorIs(t, err, beans.ErrBadDefinition, c.text)
		assert.ErrorContains(t, err, c.want)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}

func TestLimits(t *testing.T) {
	laughs := "k0: &k0 [x, x]\n"
	for i := 1; i < 60; i++ {
		laughs += fmt.Sprintf("k%d: &k%[1]d [*k%d, *k%[2]d]\n", i, i-1)
	}
	deep := strings.Repeat("[", 500) + strings.Repeat("]", 500)
	for file, text := range map[string]string{
		"laughs.yaml": laughs, "deep.yaml": "a: " + deep, "deep.json": `{"a":` + deep + "}", "deep.toml": "a = " + deep,
		"dotted.toml": strings.Repeat("a.", 500) + "a = 1",
		"long.yaml":   "a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a, ", 100) + "]",
	} {
		_, err := parse(file, []byte(text), "")
		require.ErrorIs(t, err, beans.ErrLimit, file)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("f", []byte("a=1\\\r\n 2\n# c\n=\\uD83D\\uDE00\\"))
	for _, c := range samples {
		f.Add(c.file, []byte(c.text))
	}
	f.Fuzz(func(t *testing.T, file string, data []byte) {
		entries, err := parse(file, data, "")
		if err != nil {
			require.ErrorAs(t, err, new(*beans.Error))
		}
		for _, entry := range entries {
			require.True(t, utf8.ValidString(entry.Key+entry.Value))
			require.Positive(t, entry.Line)
		}
	})
}

func TestTOMLIsCountedBeforeItIsDecoded(t *testing.T) {
	for text, line := range map[string]string{
		strings.Repeat("a = 1\n", 20_001):                          "f.toml:20001:",
		strings.Repeat("[a]\n", 20_001):                            "f.toml:20001:",
		"\nb = [{" + strings.Repeat("a = 1, ", 20_000) + "a = 1}]": "f.toml:2:",
	} {
		_, err := parse("f.toml", []byte(text), "")
		require.ErrorIs(t, err, beans.ErrLimit)
		assert.ErrorContains(t, err, line)
	}
}
