// Package findings writes the findings of an analysis as "beanrun check" prints them.
package findings

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/view/jsonout"
)

// WriteText writes a line for each finding.
func WriteText(w io.Writer, all analysis.Findings) error {
	var text strings.Builder
	for _, f := range all {
		fmt.Fprintln(&text, f)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

type jsonFinding struct {
	Severity string   `json:"severity"`
	Kind     string   `json:"kind"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	Bean     string   `json:"bean,omitempty"`
	Message  string   `json:"message"`
	Hints    []string `json:"hints,omitempty"`
}

// WriteJSON writes one object with the findings and their counts.
func WriteJSON(w io.Writer, all analysis.Findings) error {
	errs, warnings := all.Split()
	report := struct {
		Errors      int           `json:"errors"`
		Warnings    int           `json:"warnings"`
		Diagnostics []jsonFinding `json:"diagnostics"`
	}{len(errs), len(warnings), make([]jsonFinding, len(all))}
	for i, f := range all {
		p := f.Problem
		entry := jsonFinding{f.Severity(), KindName(p.Kind), p.Pos.File, p.Pos.Line, p.Pos.Column, p.Bean, redact.Passwords(p.Message), nil}
		for _, hint := range p.Hints {
			entry.Hints = append(entry.Hints, redact.Passwords(hint))
		}
		report.Diagnostics[i] = entry
	}
	return jsonout.Write(w, report)
}

// KindName returns the word for one of the kinds of failure, which tools may rely on.
func KindName(kind error) string {
	return cmp.Or(map[error]string{
		beans.ErrBeanFailed:     "bean-failed",
		beans.ErrInCreation:     "in-creation",
		beans.ErrDependsOnCycle: "depends-on-cycle",
		beans.ErrNoSuchBean:     "no-such-bean",
		beans.ErrNotUnique:      "not-unique",
		beans.ErrAbstract:       "abstract",
		beans.ErrNotAFactory:    "not-a-factory",
		beans.ErrWrongType:      "wrong-type",
		beans.ErrNoSuchScope:    "no-such-scope",
		beans.ErrScopeInactive:  "scope-inactive",
		beans.ErrNoSuchClass:    "no-such-class",
		beans.ErrNoSuchProperty: "no-such-property",
		beans.ErrNoSuchMethod:   "no-such-method",
		beans.ErrNoConstructor:  "no-constructor",
		beans.ErrConversion:     "conversion",
		beans.ErrPlaceholder:    "placeholder",
		beans.ErrExpression:     "expression",
		beans.ErrNoSuchResource: "no-such-resource",
		beans.ErrLimit:          "limit",
	}[kind], "bad-definition")
}
