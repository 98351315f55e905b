package check

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/view/jsonout"
)

// Finding is a mistake or, as a warning, something that may be one.
type Finding struct {
	Problem *beans.Error
	Warning bool
}

// String returns one line: "file:line:column: error: message; hint".
func (f Finding) String() string {
	unplaced, place := *f.Problem, ""
	if unplaced.Pos, unplaced.Chain = (beans.Position{}), nil; f.Problem.Pos.File != "" {
		place = redact.Plain(f.Problem.Pos.String()) + ": "
	}
	return place + f.severity() + ": " + strings.NewReplacer("?\n    ", "? ", "\n    ", "; ").Replace(unplaced.Error())
}

func (f Finding) severity() string {
	if f.Warning {
		return "warning"
	}
	return "error"
}

// Findings are what one check found, in the order of their places.
type Findings []Finding

// Split returns the errors and the warnings.
func (all Findings) Split() (errs, warnings []*beans.Error) {
	for _, f := range all {
		if f.Warning {
			warnings = append(warnings, f.Problem)
		} else {
			errs = append(errs, f.Problem)
		}
	}
	return errs, warnings
}

// tidy sorts the findings and drops those that two stages both made.
func (all Findings) tidy() Findings {
	type identity struct {
		pos           beans.Position
		bean, message string
	}
	seen := map[identity]bool{}
	all = slices.DeleteFunc(all, func(f Finding) bool {
		id := identity{f.Problem.Pos, f.Problem.Bean, f.Problem.Message}
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
	slices.SortStableFunc(all, func(a, b Finding) int { return locate.ByPlace(a.Problem, b.Problem) })
	return all
}

// WriteText writes a line for each finding.
func (all Findings) WriteText(w io.Writer) error {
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
func (all Findings) WriteJSON(w io.Writer) error {
	errs, warnings := all.Split()
	report := struct {
		Errors      int           `json:"errors"`
		Warnings    int           `json:"warnings"`
		Diagnostics []jsonFinding `json:"diagnostics"`
	}{len(errs), len(warnings), make([]jsonFinding, len(all))}
	for i, f := range all {
		p := f.Problem
		entry := jsonFinding{f.severity(), KindName(p.Kind), p.Pos.File, p.Pos.Line, p.Pos.Column, p.Bean, redact.Passwords(p.Message), nil}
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
