package report

import (
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

// element is an XML element on its way to being shown.
type element struct {
	tag      string
	attrs    [][2]string
	text     string
	children []*element
}

// newElement takes attributes as pairs of a name and a value, and leaves out the empty ones.
func newElement(tag string, attrs ...string) *element {
	e := &element{tag: tag}
	for i := 0; i < len(attrs); i += 2 {
		if attrs[i+1] != "" {
			e.set(attrs[i], attrs[i+1])
		}
	}
	return e
}

func (e *element) set(name, value string) *element {
	e.attrs = append(e.attrs, [2]string{name, value})
	return e
}

func (e *element) add(children ...*element) *element {
	e.children = append(e.children, children...)
	return e
}

func (e *element) withText(text string) *element {
	e.text = text
	return e
}

func (e *element) String() string {
	var out strings.Builder
	e.write(&out, "")
	return strings.TrimSuffix(out.String(), "\n")
}

func (e *element) write(out *strings.Builder, indent string) {
	const narrow = 44 // about the width of the page's side panel
	out.WriteString(indent + "<" + e.tag)
	column := len(indent) + len(e.tag)
	for i, attr := range e.attrs {
		text := " " + attr[0] + `="` + escapeXML(attr[1]) + `"`
		if column += len(text); i > 0 && column > narrow {
			out.WriteString("\n" + indent + "   ")
			column = len(indent) + len(text)
		}
		out.WriteString(text)
	}
	switch {
	case len(e.children) > 0:
		out.WriteString(">\n")
		for _, child := range e.children {
			child.write(out, indent+"  ")
		}
		out.WriteString(indent + "</" + e.tag + ">\n")
	case e.text != "":
		out.WriteString(">" + escapeXML(e.text) + "</" + e.tag + ">\n")
	default:
		out.WriteString("/>\n")
	}
}

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\n", "&#10;", "\t", "&#9;")

func escapeXML(text string) string {
	const longest = 4000
	return redact.Plain(xmlEscapes.Replace(redact.Shorten(redact.Passwords(text), longest)))
}
