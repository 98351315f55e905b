package analysis

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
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
	return place + f.Severity() + ": " + strings.NewReplacer("?\n    ", "? ", "\n    ", "; ").Replace(unplaced.Error())
}

// Severity is "error" or "warning".
func (f Finding) Severity() string {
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
