// Package diagnose turns the findings of a snapshot into diagnostics and quick fixes.
package diagnose

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/view/findings"
)

// Problem is a finding with the word at fault.
type Problem struct {
	analysis.Finding
	Doc     *workspace.Document
	Span    text.Span
	element *syntax.Element // may be nil
}

// Diagnostic returns the problem as the protocol has it.
func (p Problem) Diagnostic() protocol.Diagnostic {
	unplaced := *p.Problem
	unplaced.Pos, unplaced.Bean, unplaced.Chain = beans.Position{}, "", nil
	severity := protocol.DiagnosticSeverityError
	if p.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	return protocol.Diagnostic{
		Range: p.Doc.Range(p.Span), Severity: severity, Source: protocol.NewOptional("beanrun"),
		Code:    protocol.String(findings.KindName(p.Problem.Kind)),
		Message: protocol.String(strings.ReplaceAll(unplaced.Error(), "\n    ", "\n")),
	}
}

// Problems lists those of all the application's files. One without a file of its own is shown on the
// root element of the given one.
func Problems(s *workspace.Snapshot, fallback *workspace.Document) []Problem {
	var all []Problem
	for _, doc := range s.Files {
		all = append(all, malformed(doc)...)
	}
	if root := s.Root(); root.IsBeanFile() {
		fallback = root
	}
	onRoot := func(f analysis.Finding) Problem {
		return Problem{Finding: f, Doc: fallback, Span: fallback.Root.NameSpan()}
	}
	if s.GoFailure != nil {
		lines := strings.Split(s.GoFailure.Error(), "\n    ")
		failure := &beans.Error{Kind: beans.ErrNoSuchClass, Message: "Go types are not checked: " + lines[0], Hints: lines[1:]}
		all = append(all, onRoot(analysis.Finding{Problem: failure, Warning: true}))
	}
	for _, f := range withoutModule(s) {
		path, _ := filepath.Abs(f.Problem.Pos.File) // that of a Go file may be relative
		doc := s.Document(path)
		if doc == nil {
			all = append(all, onRoot(f))
		} else if p := place(s, f, doc); !isFallout(p.element) {
			all = append(all, p)
		}
	}
	slices.SortStableFunc(all, func(a, b Problem) int { return a.Span.Start - b.Span.Start })
	return all
}

// isFallout reports whether a finding about an element may only follow from its being half typed.
func isFallout(e *syntax.Element) bool {
	if e == nil {
		return false
	}
	isBroken := func(e *syntax.Element) bool { return e.Broken }
	return e.Broken || e.Parent != nil && (e.Parent.Parent != nil && e.Parent.Broken || slices.ContainsFunc(e.Children, isBroken))
}

// withoutModule says once, as a warning, that a class is unknown for want of a module.
func withoutModule(s *workspace.Snapshot) analysis.Findings {
	if s.InModule {
		return s.Findings
	}
	var kept analysis.Findings
	told := false
	for _, f := range s.Findings {
		if !errors.Is(f.Problem.Kind, beans.ErrNoSuchClass) || suggestions(f.Problem) != nil {
			kept = append(kept, f)
		} else if !told {
			first := *f.Problem
			first.Hints = []string{"no go.mod is above this file, so only the standard library's types are checked"}
			kept, told = append(kept, analysis.Finding{Problem: &first, Warning: true}), true
		}
	}
	return kept
}

// malformed returns the reader's errors, which end at the first that it cannot pass, and the later
// mistakes that the tree has.
func malformed(doc *workspace.Document) (all []Problem) {
	last := 0
	for _, err := range doc.Malformed() {
		last = doc.OffsetOf(err.Pos)
		all = append(all, Problem{Finding: analysis.Finding{Problem: err}, Doc: doc, Span: tokenAt(doc.File, last)})
	}
	if all == nil || len(doc.Mistakes) == 0 {
		return all
	}
	// The reader may notice lines later what the tree has at the tag that is being typed.
	if first := doc.Mistakes[0]; doc.LineOf(first.Start) < doc.LineOf(last) {
		all[len(all)-1] = mistake(doc, first)
	}
	for _, m := range doc.Mistakes[1:] {
		if doc.LineOf(m.Start) > doc.LineOf(last) {
			all = append(all, mistake(doc, m))
		}
	}
	return all
}

func mistake(doc *workspace.Document, m syntax.Mistake) Problem {
	err := &beans.Error{Kind: beans.ErrBadDefinition, Message: "malformed XML: " + m.Message}
	return Problem{Finding: analysis.Finding{Problem: err}, Doc: doc, Span: m.Span}
}
