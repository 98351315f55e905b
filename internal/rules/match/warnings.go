package match

import (
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Useless returns the warning for a bean that the chosen one of the makers leaves of no use, or nil.
func (m Makers) Useless(chosen *catalog.Func) error {
	if len(m.MadeBy) == 0 || chosen.Name != New {
		return nil
	}
	pkg, name := catalog.Split(m.MadeBy[0])
	problem := fault.New(fault.ErrNoConstructor, "new(%s) is of no use: make it with %s", typedesc.Indirect(chosen.Out[0]), name).
		Hint(fmt.Sprintf(`write class=%q factory-method=%q, or factory-method="new" if the zero value is meant`, pkg, name))
	if len(m.MadeBy) > 1 {
		problem = problem.Hint("it is also made by " + suggest.List(m.MadeBy[1:]))
	}
	return problem
}

// NotCalled is the warning for a method that the container passes over for its signature.
func NotCalled(t typedesc.Type, method *typedesc.Method) *fault.Problem {
	return fault.New(fault.ErrNoSuchMethod, "the method %s of %s has a callback's name and the wrong signature, so it is not called", Spell(method), t)
}

// Spell gives a method's name and whole signature.
func Spell(method *typedesc.Method) string {
	list := func(types []typedesc.Type) string {
		names := make([]string, len(types))
		for i, t := range types {
			names[i] = t.String()
		}
		return strings.Join(names, ", ")
	}
	out := list(method.Out)
	if len(method.Out) > 1 {
		out = "(" + out + ")"
	}
	return strings.ReplaceAll(strings.TrimSpace(method.Name+"("+list(method.In)+") "+out), "interface {}", "any")
}
