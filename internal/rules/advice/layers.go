package advice

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

// Nest joins the plan of a proxy with that of the proxy which is its target.
func Nest(outer, inner []Method) []Method {
	both := slices.Clone(outer)
	for _, method := range inner {
		if i := slices.IndexFunc(both, func(m Method) bool { return m.Name == method.Name }); i >= 0 {
			both[i].Links = slices.Concat(both[i].Links, method.Links)
		} else {
			both = append(both, method)
		}
	}
	slices.SortFunc(both, func(a, b Method) int { return cmp.Compare(a.Name, b.Name) })
	return both
}

// TooEarly is the warning for a selected bean that is built before the post-processor of <aop:config>.
func TooEarly() *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "it gets no advice, because a post-processor needs it before any proxy can be made").
		Hint("let the post-processor take a func() (T, error) in its place, which fetches the bean later")
}
