package advice

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// IdleComments returns a warning for each method that has a //beans:transactional comment, and is
// yet called without a transaction. The bean's proxy has the methods of proxied. Def may be nil.
func IdleComments(m *pointcut.Matcher, advisors []*Advisor, bean pointcut.Bean, proxied typedesc.Type, def *beans.Definition) (warnings []*fault.Problem) {
	const otherBean = "move the work to a method of another bean, and call that"
	for _, method := range bean.Type.Methods() {
		if _, marked := m.Mark(bean, method); !marked {
			continue
		}
		own := m.HasOwnMark(bean, method) // one on the type is not meant for its callbacks
		switch _, offered := proxied.Method(method.Name); {
		case isCallback(method.Name, def):
			if own {
				warnings = append(warnings, noTransaction(method.Name, "the container calls it without the proxy").Hint(otherBean))
			}
		case IsAdvice(advisors, bean.Names) || IsExempt(bean.Type):
			return append(warnings, noTransaction(method.Name, "advice, post-processors and factory beans get no proxy").Hint(otherBean))
		case !offered && (own || method.Name == "OnApplicationEvent"):
			warnings = append(warnings, NotInInterface(proxied, method.Name))
		}
	}
	return warnings
}

func noTransaction(method, why string) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "its method %s gets no transaction from the %s comment: %s", method, pointcut.Transactional, why)
}

// isCallback reports whether the container calls a method on the bean itself.
func isCallback(method string, def *beans.Definition) bool {
	names := slices.Concat(callbacks, hooks)
	if def != nil {
		names = append(names, def.Init.Name, def.Destroy.Name)
		for _, call := range def.Calls {
			names = append(names, call.Method)
		}
		if s := def.Service; s != nil {
			if names = append(names, s.StartMethod, s.RunMethod, s.StopMethod, s.HealthMethod); s.Run != nil {
				names = append(names, s.Run.Method)
			}
		}
	}
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, method) })
}

// Beyond lists the methods of t that advice could be on, if an interface did not lack them.
func Beyond(declared, t typedesc.Type) []typedesc.Method {
	return slices.DeleteFunc(Methods(t), func(m typedesc.Method) bool { _, offered := declared.Method(m.Name); return offered })
}

// NotInInterface is the warning for a selected method that the proxy of an interface does not have.
func NotInInterface(declared typedesc.Type, method string) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "its method %s gets no advice: the bean is made as %s, which lacks that method", method, typedesc.WithArticle(declared)).
		Hint("add the method to the interface, or let the function return the type itself")
}
