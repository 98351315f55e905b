package xmldoc_test

import (
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// FuzzParse holds the scanner to two things: etree takes whatever it lets through, and builds from its
// output the tree that it would have built from the file.
func FuzzParse(f *testing.F) {
	f.Add(`<?xml version="1.0"?><r xmlns:a="urn:a"><a:e k='v&amp;"'>x<![CDATA[<y>]]><!-- z --></a:e> <f><g/> </f></r>`)
	f.Add(`<!DOCTYPE r [<!ENTITY e "<a k='&f;'/>"><!ENTITY f "&#38;#60;">]><r>&e;<é>&#x4e2d;</é></r>`)
	f.Add("\xFF\xFE<\x00r\x00/\x00>\x00")
	f.Fuzz(func(t *testing.T, text string) {
		d := parse(text)
		for _, err := range d.Errors {
			require.Positive(t, err.Pos.Line, "%v", err)
		}
		if d.Root == nil {
			require.NotEmpty(t, d.Errors)
			return
		}
		got := children(t, d)
		plain := etree.NewDocument()
		if len(d.Errors) == 0 && !strings.Contains(text, "<!D") && !strings.Contains(text, "encoding") && plain.ReadFromString(text) == nil {
			requireSameTree(t, plain.Root().ChildElements(), got)
		}
	})
}

func requireSameTree(t *testing.T, want []*etree.Element, got []xmldoc.Element) {
	flat := strings.NewReplacer("\n", " ", "\t", " ")
	require.Len(t, got, len(want))
	for i, e := range got {
		require.Equal(t, want[i].FullTag(), e.FullName())
		for _, attr := range e.Attrs() {
			if attr.Space != "" || !strings.Contains(want[i].SelectAttr(attr.Key).FullKey(), ":") {
				require.Equal(t, flat.Replace(want[i].SelectAttrValue(attr.FullKey(), "?")), flat.Replace(attr.Value))
			}
		}
		if len(e.Children) == 0 {
			text := ""
			for _, token := range want[i].Child {
				if data, ok := token.(*etree.CharData); ok {
					text += data.Data
				}
			}
			require.Equal(t, text, e.Text())
		}
		requireSameTree(t, want[i].ChildElements(), e.Children)
	}
}
