package link

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Problem is a name that could not be linked. Whether that matters depends on where it is used,
// which can change from run to run of one binary.
type Problem struct {
	Want want
	locate.Note
	// Fatal is set if a boot should not be tried with it: the code does not compile, or no lookup
	// would fail and tell of it.
	Fatal bool
	// Broken is the package whose failure to compile is the cause, if that is so.
	Broken string
	// Absent is set if the go command could not load a package that the name may be in.
	Absent bool
}

// Problems are all the names of a request that could not be linked.
type Problems []Problem

// Notes returns the explanations for the failures that looking these names up will give.
func (problems Problems) Notes() locate.Notes {
	var notes locate.Notes
	for _, p := range problems {
		if len(p.Symptoms) > 0 {
			notes = append(notes, p.Note)
		}
	}
	return notes
}

// concern reports whether a boot of the request's files will meet one of the problems, or may meet
// one of the go command's, whose cure could be anywhere.
func (problems Problems) concern(r *Request) bool {
	return slices.ContainsFunc(problems, func(p Problem) bool {
		urgency := r.active[p.Want].urgency
		return urgency == certain || urgency == dormant && (p.Broken != "" || p.Absent)
	})
}

// Repeats returns a function that is shown errors in turn, and reports each that tells of a package
// that does not compile, if an earlier one has.
func (problems Problems) Repeats() func(*beans.Error) bool {
	told := map[string]bool{}
	return func(failure *beans.Error) bool {
		for _, p := range problems {
			if p.Broken != "" && strings.Contains(failure.Message, p.Message) {
				repeat := told[p.Broken]
				told[p.Broken] = true
				return repeat
			}
		}
		return false
	}
}

// Fatal returns the errors that should keep the request's files from being booted, joined.
func (problems Problems) Fatal(r *Request) error {
	errs := problems.place(r, func(p Problem, u use) bool { return p.Fatal && u.urgency == certain })
	return locate.Join(slices.DeleteFunc(errs, problems.Repeats()))
}

// Unannounced returns the errors that no lookup in the catalog will give, for a checker to add to
// its own: those of <go:import> and <context:component-scan> in the active profiles.
func (problems Problems) Unannounced(r *Request) []*beans.Error {
	return problems.place(r, func(p Problem, u use) bool { return len(p.Symptoms) == 0 && u.urgency == certain })
}

// Sort parts the problems for a command that boots nothing, and so has no later chance to fail: a
// name that a boot will need is an error, unless it is excused, and any other is a warning.
func (problems Problems) Sort(r *Request, excused func(Problem) bool) (warnings []*beans.Error, err error) {
	fails := func(p Problem, u use) bool { return u.urgency == certain && !excused(p) }
	warnings = problems.place(r, func(p Problem, u use) bool { return u.urgency != guessed && !fails(p, u) })
	repeats := problems.Repeats()
	err = locate.Join(slices.DeleteFunc(problems.place(r, fails), repeats))
	return slices.DeleteFunc(warnings, repeats), err
}

// place returns the chosen problems as errors at their uses, in the order of the files.
func (problems Problems) place(r *Request, choose func(Problem, use) bool) []*beans.Error {
	var placed []*beans.Error
	for _, p := range problems {
		if u, ok := r.uses[p.Want]; ok && choose(p, u) {
			message := p.Message
			if message == "" {
				message = p.Symptoms[0]
			}
			placed = append(placed, &beans.Error{Kind: beans.ErrNoSuchClass, Pos: u.pos, Bean: u.bean, Message: message, Hints: p.Hints})
		}
	}
	slices.SortStableFunc(placed, locate.ByPlace)
	return placed
}
