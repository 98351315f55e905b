// Package proxy holds the built-in beans that put proxies in place: the post-processor behind
// <aop:config>, BeanNameAutoProxyCreator, ProxyFactoryBean, the FactoryBean behind
// <aop:scoped-proxy/>, and those of transactions. It also reads what their definitions say, for the
// linker and the analysis.
package proxy

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// The class names.
const (
	CreatorClass     = "beanrun.AutoProxyCreator"
	AdvisorClass     = "beanrun.Advisor"
	PointcutClass    = "org.springframework.aop.aspectj.AspectJExpressionPointcut"
	NameCreatorClass = "org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator"
	FactoryClass     = "org.springframework.aop.framework.ProxyFactoryBean"
	ScopedClass      = "org.springframework.aop.scope.ScopedProxyFactoryBean"
)

// scopedPrefix starts the name of the bean behind a scoped proxy.
const scopedPrefix = "scopedTarget."

// Register adds the beans to the built-in classes.
func Register(classes *catalog.Catalog) {
	types, w := (*beans.TypeRegistry)(classes), func() weaver { return weaver{builtIn: classes} }
	beans.Register[advisorBean](types, beans.Named(AdvisorClass), beans.ExactName())
	beans.Register[pointcutBean](types, beans.Named(PointcutClass), beans.ExactName())
	register(types, CreatorClass, func() *autoCreator { return &autoCreator{creator: creator{weaver: w()}} })
	register(types, NameCreatorClass, func() *nameCreator { return &nameCreator{creator: creator{weaver: w()}, Order: lowestPriority} })
	register(types, FactoryClass, func() *Factory { return &Factory{weaver: w()} })
	register(types, ScopedClass, func() *scopedFactory { return &scopedFactory{weaver: w()} })
	registerTransactions(types, w)
}

func register[T any](types *beans.TypeRegistry, name string, constructor func() *T) {
	beans.Register[T](types, beans.Named(name), beans.ExactName(), beans.Constructor(constructor))
}

// advisorBean and pointcutBean only give their definitions a class. [Advisors] reads the definitions.
type (
	advisorBean struct {
		Kind, Bean, Method    string
		Pointcut, PointcutRef string
		Binds                 bool
		Order                 int
	}
	pointcutBean struct{ Expression string }
)

// Options are the properties of Spring's ProxyConfig. They choose among Java's ways of making a
// proxy, and Go has one way.
type Options struct {
	ProxyTargetClass, Optimize, Opaque, Frozen bool
}

// SetExposeProxy refuses what would need a thread-local.
func (*Options) SetExposeProxy(expose bool) error {
	if expose {
		return mistake("a proxy cannot be exposed to its target").Hint("give the bean a property that refers to itself: it gets the proxy")
	}
	return nil
}

// Names returns what a pointcut's bean(...) compares with: the name as it is written, and its aliases.
// The bean behind a scoped proxy goes by the proxy's names too.
func Names(defs Definitions, name string) []string {
	if !defs.ContainsBean(name) {
		name, _, _ = strings.Cut(name, "#") // an inner bean's is made unique
		return []string{name}
	}
	if proxy, scoped := strings.CutPrefix(name, scopedPrefix); scoped {
		return append([]string{proxy, name}, defs.Aliases(proxy)...)
	}
	return append([]string{name}, defs.Aliases(name)...)
}

func mistake(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, format, args...)
}
