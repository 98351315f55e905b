package complete

import (
	"strconv"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// content proposes between tags: an end tag, a value, or a child.
func (r *request) content() {
	e, before := r.element, r.Doc.Text[:r.cursor]
	r.word = r.around(text.Span{Start: e.Tag.End, End: len(r.Doc.Text)}, " \t\r\n<>/")
	switch kind := vocabulary.Kind(e); {
	case strings.HasSuffix(before[:r.word.Start], "</"):
		if !strings.HasPrefix(r.Doc.Text[r.word.End:], ">") {
			r.add(candidate{label: e.Name, kind: protocol.CompletionItemKindKeyword, insert: e.Name + ">"})
		}
	case kind == "value", kind == "prop":
		inside := text.Span{Start: e.Tag.End + strings.LastIndexByte(before[e.Tag.End:], '>') + 1, End: len(r.Doc.Text)}
		if end := strings.IndexByte(r.Doc.Text[r.cursor:], '<'); end >= 0 {
			inside.End = r.cursor + end
		}
		r.value(nil, inside)
	default:
		r.elements(e, "<")
	}
}

// elements proposes the children of parent, after an opening that is still to be typed.
func (r *request) elements(parent *syntax.Element, opening string) {
	if parent == nil {
		return
	}
	for _, kind := range vocabulary.Children(parent) {
		prefix, local := syntax.SplitName(kind)
		if prefix == "" {
			prefix = "beans"
		}
		name := vocabulary.Prefix(parent, prefix, true) + local
		r.add(candidate{
			label: name, kind: protocol.CompletionItemKindKeyword, rank: late(prefix == "beans"), insert: opening + name,
			extra: vocabulary.Declare(r.Doc.Tree, parent, name),
		})
	}
}

// attributes proposes those that the element lacks. Current is the one at the cursor, if any.
func (r *request) attributes(current *syntax.Attr) {
	e := r.element
	add := func(c candidate) {
		if taken := e.Attr(c.label); taken != nil && taken != current {
			return
		}
		if prefix, local := syntax.SplitName(c.label); prefix != "" && prefix != "xmlns" {
			c.label = vocabulary.Prefix(e, prefix, false) + local
		}
		if current != nil && current.Quote != 0 {
			c.insert = ""
		} else if c.insert == "" {
			c.insert = c.label + `="$1"`
		}
		if e != r.Doc.Root {
			c.extra = vocabulary.Declare(r.Doc.Tree, e, c.label)
		}
		r.add(c)
	}
	for _, name := range vocabulary.Attributes(e) {
		add(candidate{label: name, kind: protocol.CompletionItemKindKeyword})
	}
	if vocabulary.Kind(e) == "bean" {
		for _, c := range r.shortcuts(current) {
			add(c)
			c.label += "-ref"
			add(c)
		}
	}
	for _, prefix := range vocabulary.Prefixes() {
		if name := "xmlns:" + prefix; e == r.Doc.Root && prefix != "xml" {
			add(candidate{label: name, kind: protocol.CompletionItemKindModule, rank: 1, insert: name + `="` + vocabulary.URI(prefix) + `"`})
		}
	}
}

// shortcuts lists a bean's p: and c: attributes, without "-ref".
func (r *request) shortcuts(current *syntax.Attr) (all []candidate) {
	if t := r.TypeOf(r.element); t != nil {
		given := r.given(r.element, vocabulary.Property, current)
		for _, m := range match.ShapeOf(t).Properties() {
			if !given[strings.ToLower(m.Name)] {
				all = append(all, candidate{label: "p:" + m.Property(), detail: m.Type.String(), kind: protocol.CompletionItemKindProperty, rank: 1})
			}
		}
	}
	given := r.given(r.element, vocabulary.Parameter, current)
	for _, maker := range r.Makers(r.element) {
		for i, t := range maker.Params() {
			name := "_" + strconv.Itoa(i)
			if maker.ParamNames != nil {
				name = maker.ParamNames[i]
			}
			if !given[strings.ToLower(name)] {
				all = append(all, candidate{label: "c:" + name, detail: t.String(), kind: protocol.CompletionItemKindVariable, rank: 1})
			}
		}
	}
	return all
}

// given has, in lower case, the properties or parameters that a bean names, but for in one attribute.
func (r *request) given(bean *syntax.Element, role vocabulary.Role, except *syntax.Attr) map[string]bool {
	names := map[string]bool{}
	for _, e := range append([]*syntax.Element{bean}, bean.Children...) {
		for _, w := range vocabulary.Words(r.Doc.Tree, e) {
			if w.Role == role && w.Attr != except {
				names[strings.ToLower(w.Name)] = true
			}
		}
	}
	return names
}
