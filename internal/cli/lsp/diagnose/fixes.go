package diagnose

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

var didYouMean = regexp.MustCompile(`did you mean (ref=|the package |)("(?:[^"\\]|\\.)*")\?`)

// suggestion is a "did you mean" of a hint.
type suggestion struct{ lead, meant string }

func suggestions(err *beans.Error) (all []suggestion) {
	for _, match := range didYouMean.FindAllStringSubmatch(err.Error(), -1) {
		for _, meant := range quoted(match[2]) {
			all = append(all, suggestion{match[1], meant})
		}
	}
	return all
}

// fix is a quick fix. One without edits is not offered.
type fix struct {
	title string
	edits []protocol.TextEdit
}

// Fixes lists the quick fixes for the problems in a span or, if it has none, on its lines.
func Fixes(s *workspace.Snapshot, doc *workspace.Document, span text.Span) []protocol.CodeAction {
	lines := text.Span{Start: doc.Line(doc.LineOf(span.Start)).Start, End: doc.Line(doc.LineOf(span.End)).End}
	actions := []protocol.CodeAction{}
	offer := func(f fix, cures ...protocol.Diagnostic) {
		if len(f.edits) > 0 {
			edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{doc.URI(): f.edits}}
			actions = append(actions, protocol.CodeAction{Title: f.title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: cures, Edit: edit})
		}
	}
	problems := slices.DeleteFunc(Problems(s, doc), func(p Problem) bool { return p.Doc.Path != doc.Path || !overlap(p.Span, lines) })
	if within := slices.DeleteFunc(slices.Clone(problems), func(p Problem) bool { return !overlap(p.Span, span) }); len(within) > 0 {
		problems = within
	}
	for _, p := range problems {
		for _, one := range suggestions(p.Problem) {
			offer(p.follow(one), p.Diagnostic())
		}
		offer(p.valueForRef(), p.Diagnostic())
		offer(p.addConfigurer(), p.Diagnostic())
	}
	for _, f := range declarations(doc.Tree, lines) {
		offer(f)
	}
	return actions
}

func overlap(a, b text.Span) bool { return a.Start <= b.End && b.Start <= a.End }

func (p Problem) follow(s suggestion) fix {
	if s.lead == "ref=" {
		return p.refForValue(s.meant)
	}
	span, ok := p.misspelt(s)
	if !ok {
		return fix{}
	}
	f := fix{title: fmt.Sprintf("Change to %q", s.meant), edits: []protocol.TextEdit{p.Doc.Edit(span, syntax.Escape(s.meant))}}
	switch e := p.element; {
	case e == nil:
	case e.NameSpan().Touches(span.Start) && e.EndName.End > 0:
		shift := e.EndName.Start - e.NameSpan().Start
		f.edits = append(f.edits, p.Doc.Edit(text.Span{Start: span.Start + shift, End: span.End + shift}, s.meant))
	case strings.HasPrefix(s.meant, "go:"):
		f.edits[0].NewText = vocabulary.Prefix(e, "go", false) + s.meant[len("go:"):]
		f.edits = append(f.edits, vocabulary.Declare(p.Doc.Tree, e, f.edits[0].NewText)...)
	}
	return f
}

// misspelt returns what a suggestion is to replace: the word at fault, a part of it, or another near it.
func (p Problem) misspelt(s suggestion) (text.Span, bool) {
	span, written := p.Span, p.Doc.Slice(p.Span)
	switch {
	case errors.Is(p.Problem.Kind, beans.ErrNoSuchResource):
		span.Start += strings.LastIndexAny(written, `/\:`) + 1
		return span, p.element != nil && !strings.Contains(p.Doc.Slice(span), "${")
	case s.lead == "the package ":
		if dot := strings.LastIndexByte(written, '.'); dot > strings.LastIndexByte(written, '/') && !p.isPackage() {
			span.End = span.Start + dot
		}
		return span, true
	case strings.HasPrefix(s.meant, "go:"):
		return span, true
	}
	var nearest text.Span
	for _, candidate := range p.candidates() {
		have := []string{p.Doc.Slice(nearest), p.Doc.Slice(candidate)}
		if have[0] != have[1] && isNearer(have[1], have[0], s.meant) {
			nearest = candidate
		}
	}
	if nearest.End > 0 {
		return nearest, true
	}
	// A class may be suggested from another package, and a key or a name with its dashes put right.
	return span, slices.Contains(quoted(p.Problem.Message), written)
}

// isNearer reports whether a word could be a misspelling of meant, and is the likelier one.
func isNearer(word, than, meant string) bool {
	return suggest.Closest(word, []string{meant}) != "" && (than == "" || suggest.Closest(meant, []string{word, than}) == word)
}

func (p Problem) isPackage() bool {
	word, _ := vocabulary.WordAt(p.Doc.Tree, p.Span.Start)
	return word.Role == vocabulary.Package
}

// candidates lists the word at fault with its parts, and what else the message names in the element.
func (p Problem) candidates() []text.Span {
	written := p.Doc.Slice(p.Span)
	all := []text.Span{p.Span}
	if colon := strings.IndexAny(written, ":&"); colon >= 0 {
		all = append(all, text.Span{Start: p.Span.Start, End: p.Span.Start + colon},
			text.Span{Start: p.Span.Start + colon + 1, End: p.Span.Start + len(strings.TrimSuffix(written, ";"))})
	}
	if p.element == nil {
		return all
	}
	for _, w := range vocabulary.Words(p.Doc.Tree, p.element) {
		if w.Role == vocabulary.Key && strings.Contains(p.Problem.Message, "${"+w.Name+"}") {
			all = append(all, w.Span)
		}
	}
	for e := p.element; e != nil; e = e.Parent {
		for _, attr := range e.Attrs {
			if _, ok := attr.Declares(); ok && slices.Contains(quoted(p.Problem.Message), attr.Value) {
				all = append(all, attr.ValueSpan)
			}
		}
	}
	return all
}

// attribute returns the one whose value is at fault, or nil.
func (p Problem) attribute() *syntax.Attr {
	for i := 0; p.element != nil && i < len(p.element.Attrs); i++ {
		if attr := &p.element.Attrs[i]; attr.ValueSpan == p.Span {
			return attr
		}
	}
	return nil
}

func (p Problem) refForValue(bean string) fix {
	f, attr := fix{title: fmt.Sprintf("Refer to the bean %q", bean)}, p.attribute()
	switch kind := vocabulary.Kind(p.element); {
	case kind == "value":
		ref := strings.TrimSuffix(p.element.Name, "value") + `ref bean="` + syntax.Escape(bean) + `"`
		f.edits = append(f.edits, p.Doc.Edit(p.element.Span, "<"+ref+"/>"))
	case attr == nil:
	case attr.Name == "value" && kind != "entry":
		f.edits = append(f.edits, p.Doc.Edit(attr.NameSpan, "ref"))
	default:
		f.edits = append(f.edits, p.Doc.Edit(attr.NameSpan, attr.Name+"-ref"))
	}
	return f
}

// valueForRef is for a reference to no bean, which may have been meant as text.
func (p Problem) valueForRef() fix {
	attr := p.attribute()
	if attr == nil || !errors.Is(p.Problem.Kind, beans.ErrNoSuchBean) {
		return fix{}
	}
	role, _ := vocabulary.Shortcut(p.element, attr.Name)
	name, isRef := strings.CutSuffix(attr.Name, "-ref")
	switch kind := vocabulary.Kind(p.element); {
	case attr.Name == "ref" && (kind == "property" || kind == "constructor-arg"):
		name = "value"
	case !isRef || role == vocabulary.Plain && kind != "entry":
		return fix{}
	}
	return fix{fmt.Sprintf("Give %q as a value", attr.Value), []protocol.TextEdit{p.Doc.Edit(attr.NameSpan, name)}}
}

func (p Problem) addConfigurer() fix {
	if !p.Doc.IsBeanFile() || !strings.Contains(p.Problem.Error(), "<context:property-placeholder/>") {
		return fix{}
	}
	root := p.Doc.Root
	first := slices.IndexFunc(root.Children, func(e *syntax.Element) bool { return vocabulary.Kind(e) != "description" })
	if first < 0 {
		return fix{}
	}
	name, at := vocabulary.Prefix(root, "context", true)+"property-placeholder", root.Children[first].Start
	added := p.Doc.Edit(text.Span{Start: at, End: at}, "<"+name+"/>"+p.Doc.Newline()+p.Doc.Indent(at))
	return fix{"Add <" + name + "/>", append(vocabulary.Declare(p.Doc.Tree, root, name), added)}
}

// declarations offers to declare each prefix that some lines use without a declaration.
func declarations(tree *syntax.Tree, lines text.Span) (all []fix) {
	offered := map[string]bool{}
	for _, e := range tree.Elements {
		if !overlap(e.Tag, lines) {
			continue
		}
		names := []string{e.Name}
		for _, attr := range e.Attrs {
			names = append(names, attr.Name)
		}
		for _, name := range names {
			if prefix, _ := syntax.SplitName(name); !offered[prefix] {
				all, offered[prefix] = append(all, fix{"Declare xmlns:" + prefix, vocabulary.Declare(tree, e, name)}), true
			}
		}
	}
	return all
}
