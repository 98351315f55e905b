package xmlconfig_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/beanrun/beanrun/beans"
)

// author writes random values in random spellings, and keeps track of where it is.
type author struct {
	*rapid.T
	out strings.Builder
}

func (a *author) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(a.T, "choice")
}

// open writes some filler and the start of a tag, and returns the tag's position.
func (a *author) open(tag string) beans.Position {
	a.out.WriteString(a.pick("", " ", "\n\t", "<!-- <中>\n -->", "<?note?>"))
	text := a.out.String()
	a.out.WriteString("<" + tag)
	return at(1+strings.Count(text, "\n"), 1+utf8.RuneCountInString(text[strings.LastIndex(text, "\n")+1:]))
}

func (a *author) text(inAttribute bool) string {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("a <>&\"']\n\r\té中😀")), 0, 6, -1).Draw(a.T, "text")
	for _, r := range text {
		spellings := []string{fmt.Sprintf("&#%d;", r), fmt.Sprintf("&#x%X;", r)}
		if !strings.ContainsRune("<&\r", r) && (!inAttribute || !strings.ContainsRune("\"\n\t", r)) {
			spellings = append(spellings, string(r))
		}
		if !inAttribute && r != '\r' {
			spellings = append(spellings, "<![CDATA["+string(r)+"]]><!---->")
		}
		a.out.WriteString(a.pick(spellings...))
	}
	return text
}

func (a *author) value(depth int) beans.Value {
	switch kind := a.pick("value", "null", "list", "bean"); {
	case kind == "null":
		return beans.Null{Pos: a.open(a.pick("null/>", "null\n></null >"))}
	case kind == "list" && depth > 0:
		list := beans.List{Pos: a.open("list>")}
		for range rapid.IntRange(0, 3).Draw(a.T, "items") {
			list.Items = append(list.Items, a.value(depth-1))
		}
		a.open("/list>")
		return list
	case kind == "bean" && depth > 0:
		return beans.Inner{Definition: a.bean("", depth-1)}
	}
	text := beans.Text{Pos: a.open("value>")}
	text.Value = a.text(false)
	a.out.WriteString("</value>")
	return text
}

func (a *author) bean(attributes string, depth int) *beans.Definition {
	def := &beans.Definition{Class: "A", Pos: a.open("bean class = 'A'" + attributes + ">")}
	arg := beans.Arg{Pos: a.open(`constructor-arg value="`)}
	arg.Value = beans.Text{Value: a.text(true), Pos: arg.Pos}
	a.out.WriteString(`"/>`)
	p := beans.Property{Name: "p", Pos: a.open(`property name="p">`)}
	p.Value = a.value(depth)
	a.open("/property></bean>")
	def.Args, def.Properties = []beans.Arg{arg}, []beans.Property{p}
	return def
}

func TestAnySpellingOfAFileReadsTheSame(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		require.NoError(t, flag.Set("rapid.seed", "1"))
	}
	rapid.Check(t, func(t *rapid.T) {
		a := &author{T: t}
		a.out.WriteString(a.pick("", "\n\n") + `<?xml version="1.0" encoding="GB18030"?><beans>`)
		want := a.bean(` id="a"`, 3)
		text := strings.ReplaceAll(a.out.String()+"</beans>", "\n", a.pick("\n", "\r\n", "\r"))
		saved := []encoding.Encoding{simplifiedchinese.GB18030, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}
		data, err := saved[rapid.IntRange(0, len(saved)-1).Draw(t, "encoding")].NewEncoder().String(text)
		require.NoError(t, err)

		o := readFiles(files{"app.xml": data})
		require.NoError(t, o.err)
		require.Equal(t, want, o.Definition("a"))
	})
}
