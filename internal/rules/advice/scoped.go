package advice

import (
	"context"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// OutOfReach returns a warning for the methods of a request's bean that its scoped proxy cannot pass on,
// or nil. It leaves out setters and callbacks, which the container calls without the proxy.
func OutOfReach(t typedesc.Type, def *beans.Definition) *fault.Problem {
	if def.Scope != beans.ScopeRequest {
		return nil
	}
	var names []string
	for _, m := range t.Methods() {
		setter := strings.HasPrefix(m.Name, "Set") && len(m.In) == 1
		if !setter && m.Name != "Close" && !isCallback(m.Name, def) && !slices.ContainsFunc(m.In, mayCarryContext) {
			names = append(names, m.Name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	return fault.New(fault.ErrScopeInactive, "its scoped proxy finds no request in a call of %s, which has no context", strings.Join(names, " or ")).
		Hint("give the method a context.Context as its first parameter, or get the bean through a func(context.Context) (T, error)")
}

func mayCarryContext(t typedesc.Type) bool {
	_, has := t.Method("Context")
	return has || t.AssignableTo(typedesc.For[context.Context]())
}
