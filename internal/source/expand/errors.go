package expand

import (
	"fmt"
	"slices"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// mostMissing is how many of one text's keys without a value are named.
const mostMissing = 8

// missingKey is a key without a value.
type missingKey struct {
	key
	via string // the keys whose values led to it
}

func (e *expansion) miss(k key) {
	if len(e.missing) == mostMissing || slices.ContainsFunc(e.missing, func(m missingKey) bool { return m.key == k }) {
		return
	}
	missing := missingKey{key: k}
	if len(e.path) > 0 {
		missing.via = suggest.Path(append(slices.Clip(e.path), k.String()))
	}
	e.missing = append(e.missing, missing)
}

func (e *expansion) unresolved() error {
	var names, hints, known []string
	if e.Keys != nil {
		known = e.Keys()
	}
	for _, m := range e.missing {
		names = append(names, e.Prefix+m.String()+e.Suffix)
		if m.via != "" {
			hints = append(hints, "reached through: "+m.via)
		}
		if !m.hidden {
			hints = append(hints, suggest.Hint(m.name, known))
		}
	}
	format := "the placeholder %s has no value"
	if len(names) > 1 {
		format = "the placeholders %s have no value"
	}
	problem := fault.New(fault.ErrPlaceholder, format, suggest.List(names)).Hint(hints...)
	if len(problem.Hints) == 0 {
		problem = problem.Hint(e.cure(e.missing[0].key))
	}
	return problem
}

func (e *expansion) cure(k key) string {
	if k.hidden || e.Separator == "" {
		return ""
	}
	return fmt.Sprintf("set the property, or give a default: %s%s%sdefault%s", e.Prefix, k, e.Separator, e.Suffix)
}

func loop(path []string) error {
	return fault.New(fault.ErrPlaceholder, "placeholders form a loop: %s", suggest.Path(append(slices.Clip(path), path[0])))
}

func (e *expansion) tooLong() error {
	problem := fault.New(fault.ErrLimit, "placeholders expand past the limit of %d MiB", limit.Expansion>>20)
	if len(e.path) > 0 {
		problem = problem.Hint("while expanding: " + suggest.Path(e.path))
	}
	return problem
}

func tooDeep() error {
	return fault.New(fault.ErrLimit, "placeholders nest past the limit of %d levels", deepest)
}

func tooMuchWork() error {
	return fault.New(fault.ErrLimit, "placeholders and their keys expand past the limit of %d MiB in all", mostWork>>20)
}
