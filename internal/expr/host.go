package expr

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// Host is what an expression can reach. The zero value has no beans and no registered members.
type Host struct {
	Runtime     *dynamic.Runtime
	Environment beans.Environment
	// HasBean and Bean take a name or an alias, with "&" before it for a FactoryBean itself.
	HasBean func(name string) bool
	Bean    func(name string) (any, error)
	// BeanNames, if set, supplies the suggestions for a misspelt name.
	BeanNames func() []string
	// Absence, if set, supplies hints on why there is no bean of a name.
	Absence func(name string) []string
	// Secret says that the text holds a secret. Errors then name nothing but their column, since
	// any name in the expression may be a part of it.
	Secret bool
	// Conceal, if set, is given the texts that an evaluation has met and yielded, if the text holds a
	// secret or an expression names one, as #{environment['db.password']} does. They must not be shown.
	Conceal func(secrets []string)
	// Warn, if set, is told of what is allowed but may be a mistake.
	Warn func(problem error)
}

func (e *evaluator) runtime() *dynamic.Runtime {
	if e.host.Runtime == nil {
		e.host.Runtime = dynamic.New(nil)
	}
	return e.host.Runtime
}

// reference is a bean or, if there is none of that name, one of builtInNames.
type reference struct {
	pos  int
	name string
}

func (n reference) eval(e *evaluator) (any, error) {
	if e.host.HasBean != nil && e.host.HasBean(n.name) {
		bean, err := e.host.Bean(n.name)
		return nullable(bean), err
	}
	if isBuiltIn(n.name) {
		return e.builtIn(n.name), nil
	}
	known := builtInNames[:]
	if e.host.BeanNames != nil {
		known = slices.Concat(known, e.host.BeanNames())
	}
	hint := suggest.Hint(n.name, known)
	if hint == "" {
		hint = "text needs quotes, 'like this', and so does a bean whose name has dots or dashes: @'my-bean'"
	}
	problem := failure("no bean is named %s", quote(n.name))
	if e.host.Absence != nil {
		problem = problem.Hint(e.host.Absence(n.name)...)
	}
	return nil, e.at(n.pos, problem.Hint(hint))
}

// bareKey is an index that is a name alone. It is text to a map, and a reference to all else.
type bareKey struct{ reference }

// static is T(owner).name, called or not.
type static struct {
	pos   int
	owner string
	selector
}

func (n static) eval(e *evaluator) (any, error) {
	args, err := e.all(n.args)
	if err != nil {
		return nil, err
	}
	var value any
	switch {
	case n.called && n.owner == "java.lang.System" && n.name == "getProperty":
		// The registered function knows neither this host's properties nor Java's own.
		value, err = e.callBuiltIn(nil, environmentMethods[n.name], n.name, args)
	case n.called && n.owner == "java.lang.Math":
		value, err = e.callFunc(n.owner, n.name, widened(args))
	case n.called:
		value, err = e.callFunc(n.owner, n.name, args)
	default:
		value, err = e.runtime().Symbol(n.owner, n.name)
	}
	return nullable(value), e.at(n.pos, err)
}

func (e *evaluator) callFunc(owner, name string, args []any) (any, error) {
	funcs, err := e.runtime().Rules.Classes.Funcs(owner, name)
	if err != nil {
		return nil, err
	}
	return e.invoke(funcs, args)
}

func (e *evaluator) callMethod(target any, name string, args []any) (any, error) {
	method, err := e.runtime().BoundMethod(target, name)
	if err != nil {
		return nil, err
	}
	return e.invoke([]*catalog.Func{method}, args)
}

// invoke returns the first result, or nil if there is none. Nothing that an expression makes is destroyed.
func (e *evaluator) invoke(funcs []*catalog.Func, args []any) (any, error) {
	choice, err := e.runtime().Choose(funcs, args)
	if err != nil {
		return nil, err
	}
	if problem := match.DroppedCleanup(choice.Func); problem != nil && e.host.Warn != nil {
		e.host.Warn(problem)
	}
	return dynamic.Invoke(e.ctx, choice.Func, choice.Values, choice.Packed)
}

// nullable turns a nil pointer or func into null. A nil slice or map stays an empty collection.
func nullable(value any) any {
	if identity.IsNil(value) {
		return nil
	}
	return value
}
