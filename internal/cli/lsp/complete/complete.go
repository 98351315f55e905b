// Package complete proposes what may be typed at the cursor.
package complete

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

// mostItems bounds an answer. The editor asks again as the word grows.
const mostItems = 200

// candidate is a proposal.
type candidate struct {
	label, detail string
	kind          protocol.CompletionItemKind
	rank          int    // lower comes first
	insert        string // if it is not the label; "$1" is where the cursor goes
	extra         []protocol.TextEdit
}

// request is one place, and the proposals for it so far.
type request struct {
	lookup.View
	cursor  int
	element *syntax.Element
	word    text.Span // what a proposal replaces
	found   []candidate
	// partial is set if a longer word may get proposals that this one does not.
	partial bool
}

// At returns the proposals, best first. Snippets says that the editor can place the cursor in one.
func At(v lookup.View, cursor int, snippets bool) *protocol.CompletionList {
	r := &request{View: v, cursor: cursor, element: v.Doc.At(cursor)}
	if r.element != nil && !v.Doc.InComment(cursor) {
		r.propose()
	}
	typed := strings.ToLower(r.typed())
	for i, c := range r.found { // what has the word in one piece beats any rank, and what is or starts with it breaks ties
		at := strings.Index(strings.ToLower(c.label), typed)
		r.found[i].rank = 100*late(at >= 0) + 3*c.rank + late(at == 0) + late(strings.EqualFold(c.label, typed))
	}
	slices.SortStableFunc(r.found, func(a, b candidate) int { return a.rank - b.rank })

	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}, IsIncomplete: r.partial || len(r.found) > mostItems}
	seen, replaced := map[string]bool{}, v.Doc.Range(r.word)
	for _, c := range r.found {
		if !seen[c.label] && len(list.Items) < mostItems {
			list.Items, seen[c.label] = append(list.Items, c.item(len(list.Items), replaced, snippets)), true
		}
	}
	return list
}

// late is a rank: 0 for what is preferred, and 1 for the rest.
func late(preferred bool) int {
	if preferred {
		return 0
	}
	return 1
}

func (c candidate) item(place int, replaced protocol.Range, snippets bool) protocol.CompletionItem {
	edit := &protocol.TextEdit{Range: replaced, NewText: syntax.Escape(c.label)}
	item := protocol.CompletionItem{Label: c.label, Kind: c.kind, TextEdit: edit, AdditionalTextEdits: c.extra}
	if item.SortText.Set(fmt.Sprintf("%03d", place)); c.detail != "" {
		item.Detail.Set(c.detail)
	}
	if strings.Contains(c.insert, "$1") && snippets {
		edit.NewText, item.InsertTextFormat = c.insert, protocol.InsertTextFormatSnippet
	} else if c.insert != "" {
		edit.NewText = strings.Replace(c.insert, "$1", "", 1)
	}
	return item
}

// typed is the word up to the cursor.
func (r *request) typed() string {
	if r.word.End == 0 {
		return ""
	}
	return r.Doc.Text[r.word.Start:r.cursor]
}

func (r *request) add(c candidate) {
	if text.Matches(c.label, r.typed()) {
		r.found = append(r.found, c)
	}
}

func (r *request) addAll(kind protocol.CompletionItemKind, labels ...string) {
	for _, label := range labels {
		r.add(candidate{label: label, kind: kind})
	}
}

func (r *request) propose() {
	e := r.element
	if !e.InTag(r.cursor) {
		r.content()
		return
	}
	if r.word = e.NameSpan(); r.word.Touches(r.cursor) {
		r.elements(e.Parent, "")
		return
	}
	for i := range e.Attrs {
		switch attr := &e.Attrs[i]; {
		case attr.Quote != 0 && attr.ValueSpan.Touches(r.cursor):
			r.value(attr, attr.ValueSpan)
			return
		case attr.NameSpan.Touches(r.cursor):
			r.word = attr.NameSpan
			r.attributes(attr)
			return
		}
	}
	if r.word = (text.Span{Start: r.cursor, End: r.cursor}); r.Doc.Text[r.cursor-1] <= ' ' {
		r.attributes(nil)
	}
}

// Reusable reports whether the snapshot of an older text serves as well: all that has changed since
// is the name or attribute at the cursor. So a keystroke's completion need not wait for its analysis.
func Reusable(old, doc *workspace.Document, cursor int) bool {
	e := doc.At(cursor)
	if !old.IsBeanFile() || e == nil || !e.InTag(cursor) {
		return false
	}
	typing := text.Span{Start: cursor, End: cursor}
	if e.NameSpan().Touches(cursor) {
		typing = text.Span{Start: e.Start, End: e.NameSpan().End}
	}
	for _, attr := range e.Attrs {
		if whole := (text.Span{Start: attr.NameSpan.Start, End: min(max(attr.NameSpan.End, attr.ValueSpan.End+1), len(doc.Text))}); whole.Touches(cursor) {
			typing = whole
		}
	}
	before, after := strings.TrimRight(doc.Text[:typing.Start], " \t"), doc.Text[typing.End:]
	if len(old.Text) < len(before)+len(after) || !strings.HasPrefix(old.Text, before) || !strings.HasSuffix(old.Text, after) {
		return false
	}
	was := old.Text[len(before) : len(old.Text)-len(after)] // at most the same name or attribute, in an earlier form
	now := strings.TrimSpace(doc.Slice(typing))
	name, _, _ := strings.Cut(strings.TrimSpace(was), "=")
	return strings.HasPrefix(now, name) && strings.Count(was, "=") <= 1 && !strings.Contains(was, ">")
}
