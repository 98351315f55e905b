package transaction

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/tx"
)

// Pick is an advice.Advisor's Pick. Its attributes are of type *Attribute.
type Pick = func(bean pointcut.Bean, method typedesc.Method) (advice.Attribute, error)

// ByName picks among resolved attributes, which may be nil, by patterns for a method's name. The
// very name wins, and else the longest pattern.
func ByName(attributes map[string]*Attribute) Pick {
	patterns := slices.Sorted(maps.Keys(attributes))
	return func(bean pointcut.Bean, method typedesc.Method) (advice.Attribute, error) {
		matching := slices.DeleteFunc(slices.Clone(patterns), func(pattern string) bool { return !pointcut.MatchesMethod(pattern, method.Name) })
		if len(matching) == 0 {
			return nil, nil
		}
		closeness := func(pattern string) int {
			if strings.Contains(pattern, "*") {
				return len(pattern)
			}
			return 1<<20 + map[bool]int{true: 1}[catalog.Capitalize(pattern) == method.Name]
		}
		best := slices.MaxFunc(matching, func(a, b string) int { return cmp.Compare(closeness(a), closeness(b)) })
		for _, other := range matching {
			if closeness(other) == closeness(best) && fmt.Sprint(attributes[other]) != fmt.Sprint(attributes[best]) {
				return nil, mistake("the patterns %q and %q match the method %s of %s equally well, and give it different transactions", best, other, method.Name, bean.Type).
					Hint("add an entry with the method's own name")
			}
		}
		return attributes[best].on(bean, method, fmt.Sprintf("narrow the pointcut or the pattern %q", best))
	}
}

// ByComment picks by //beans:transactional comments. Complete gets each attribute as it is written.
func ByComment(m *pointcut.Matcher, complete func(*Attribute) error) Pick {
	return func(bean pointcut.Bean, method typedesc.Method) (advice.Attribute, error) {
		options, marked := m.Mark(bean, method)
		if !marked {
			return nil, nil
		}
		a, err := ParseOptions(options)
		if err == nil {
			err = complete(a)
		}
		if err != nil {
			return nil, InComment(fmt.Sprintf(" for the method %s of %s", method.Name, bean.Type), err)
		}
		return a.on(bean, method, "put the comment on the other methods alone")
	}
}

// InComment says that a problem is in a comment.
func InComment(where string, err error) error {
	problem, ok := err.(*fault.Problem) //nolint:errorlint // it is copied, so it must be the error itself
	if !ok {
		return fmt.Errorf("%s%s: %w", pointcut.Transactional, where, err)
	}
	told := *problem
	told.Message = pointcut.Transactional + where + ": " + told.Message
	return &told
}

// on checks that a method can have the attribute.
func (a *Attribute) on(bean pointcut.Bean, method typedesc.Method, cure string) (advice.Attribute, error) {
	switch {
	case a == nil, !method.TakesContext() && a.Propagation == tx.NotSupported:
		return nil, nil
	case !method.TakesContext():
		return nil, mistake("the method %s of %s is transactional, but takes no context.Context to carry the transaction", method.Name, bean.Type).
			Hint("give it one as its first parameter; if it needs no transaction, " + cure + ", or give it the propagation NOT_SUPPORTED")
	default:
		return a, nil
	}
}
