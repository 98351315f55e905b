package xmlconfig

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
)

const (
	aopURI               = springURIs + "aop"
	autoProxyCreatorName = "beanrun.autoProxyCreator"
	scopedProxyClass     = "org.springframework.aop.scope.ScopedProxyFactoryBean"
)

var (
	aopElements = []string{"config", "scoped-proxy", "aspectj-autoproxy"}
	adviceKinds = []string{"before", "after", "after-returning", "after-throwing", "around"}
)

// aopHandler is the aop namespace. Each pointcut and each piece of advice becomes a definition, which
// one post-processor reads and nothing needs to build.
type aopHandler struct{ BaseHandler }

func (h aopHandler) ReadDefinition(e Element) error {
	switch e.among(aopElements...) {
	case "config":
		e.aopConfig()
	case "aspectj-autoproxy":
		e.unsupported(badDefinition("<%s> is not supported: Go has no @Aspect", e.node.FullName()).
			Hint("declare each aspect in <aop:config>, with <aop:aspect ref>"))
	case "scoped-proxy":
		return h.BaseHandler.ReadDefinition(e)
	}
	return nil
}

// DecorateByElement only checks <aop:scoped-proxy/>: behindScopedProxy needs the finished definition.
func (h aopHandler) DecorateByElement(def *beans.Definition, e Element) error {
	switch e.among(aopElements...) {
	case "":
		return nil
	case "scoped-proxy":
		e.checkEmpty("proxy-target-class")
		e.flag("proxy-target-class", true)
		if def.Abstract {
			return badDefinition("an abstract bean cannot have <%s>, which is not inherited", e.node.FullName())
		}
		return nil
	}
	return h.BaseHandler.DecorateByElement(def, e)
}

// behindScopedProxy moves the definition of a <bean> with <aop:scoped-proxy/> to a name of its own,
// and returns that of the proxy, which takes its place. It returns any other definition as it is.
func (e Element) behindScopedProxy(name string, def *beans.Definition) *beans.Definition {
	for child := range e.children {
		if child.Name() != "scoped-proxy" || child.Namespace() != aopURI || def.Abstract || e.block.handlers[aopURI] != nil {
			continue
		}
		target := "scopedTarget." + name
		if name == "" {
			target = e.block.generateName(target + definition.NameStem(def))
		}
		h := child.helper(scopedProxyClass)
		h.set("targetBeanName", beans.IDRef{Name: target, Pos: child.Position()})
		h.def.Primary, h.def.NotAutowireCandidate, h.def.Qualifiers = def.Primary, def.NotAutowireCandidate, def.Qualifiers
		def.Primary, def.NotAutowireCandidate = false, true
		e.register(target, def, nil)
		return h.def
	}
	return def
}

func (e Element) aopConfig() {
	e.check("proxy-target-class", "expose-proxy")
	e.flag("proxy-target-class", false)
	if e.flag("expose-proxy", false) {
		e.unsupported(badDefinition(`expose-proxy="true" is not supported`).Hint("give the bean a property that refers to itself: it gets the proxy"))
	}
	e.autoProxyCreator()
	for child := range e.children {
		switch e.childIn(aopURI, child, "pointcut", "advisor", "aspect") {
		case "pointcut":
			child.aopPointcut()
		case "advisor":
			child.checkEmpty("id", "advice-ref", "pointcut", "pointcut-ref", "order")
			if ref, ok := child.required("advice-ref"); ok {
				child.registerAdvisor(child.advisor(child.Name(), ref, child))
			}
		case "aspect":
			child.aspect()
		}
	}
}

func (e Element) autoProxyCreator() {
	if e.block.registry.Definition(autoProxyCreatorName) == nil {
		e.Register(autoProxyCreatorName, &beans.Definition{Class: "beanrun.AutoProxyCreator", NotAutowireCandidate: true})
	}
}

// childIn returns which of a namespace's known elements a child is, or "" after an error.
func (e Element) childIn(uri string, child Element, known ...string) string {
	if child.Namespace() != uri {
		child.invalid(badDefinition("<%s> is not allowed in <%s>", child.node.FullName(), e.node.FullName()).Hint(choices(known) + ", of the " + strings.TrimPrefix(uri, springURIs) + " namespace"))
		return ""
	}
	return child.among(known...)
}

func (e Element) aopPointcut() {
	e.checkEmpty("id", "expression")
	h := e.helper("org.springframework.aop.aspectj.AspectJExpressionPointcut")
	h.def.NotAutowireCandidate, h.def.Lazy = true, true
	h.setPointcut("expression")
	e.Register(trim(e.attr("id")), h.def)
}

// setPointcut copies an expression. One that has been reported is left empty.
func (h helper) setPointcut(attribute string) {
	text, ok := h.e.required(attribute)
	if ok && !strings.Contains(text, "${") {
		_, err := pointcut.Parse(text)
		h.e.Report(err)
		ok = err == nil
	}
	if !ok {
		text = ""
	}
	h.set(attribute, h.e.text(text))
}

func (e Element) aspect() {
	e.check("id", "ref", "order")
	for child := range e.children {
		if child.Name() == "declare-parents" {
			child.unsupported(badDefinition("<%s> is not supported: a proxy has the methods of its target alone", child.node.FullName()))
			continue
		}
		switch kind := e.childIn(aopURI, child, slices.Concat(adviceKinds, []string{"pointcut"})...); kind {
		case "":
		case "pointcut":
			child.aopPointcut()
		default:
			child.advice(e, map[string]string{"after-returning": "returning", "after-throwing": "throwing"}[kind])
		}
	}
}

// advice reads one child of an aspect. Binding is its attribute for the result or the error, if it has one.
func (e Element) advice(aspect Element, binding string) {
	e.checkEmpty(slices.DeleteFunc([]string{"method", "pointcut", "pointcut-ref", "arg-names", binding}, func(name string) bool { return name == "" })...)
	ref, hasRef := aspect.required("ref")
	_, hasMethod := e.required("method")
	h := e.advisor(e.Name(), ref, aspect)
	h.setText("method", "method")
	if trim(e.attr(binding)) != "" {
		h.set("binds", e.text("true"))
	}
	if hasRef && hasMethod {
		e.registerAdvisor(h)
	}
}

// advisor reads what all advice has. Ordered is the element with the attribute "order".
func (e Element) advisor(kind, bean string, ordered Element) helper {
	h := e.helper("beanrun.Advisor")
	h.def.NotAutowireCandidate, h.def.Lazy = true, true
	h.set("kind", e.text(kind))
	h.set("bean", beans.IDRef{Name: trim(bean), Pos: ordered.Position()})
	if order := trim(ordered.attr("order")); order != "" {
		if _, err := wholeNumber("order", order); err != nil && !strings.Contains(order, "${") {
			ordered.Report(err)
		} else {
			h.set("order", ordered.text(order))
		}
	}
	return h
}

func (e Element) registerAdvisor(h helper) {
	switch {
	case e.has("pointcut") == e.has("pointcut-ref"):
		e.Report(badDefinition(`<%s> needs one of the attributes "pointcut" and "pointcut-ref"`, e.node.FullName()))
		return
	case e.has("pointcut"):
		h.setPointcut("pointcut")
	default:
		ref, ok := e.required("pointcut-ref")
		if !ok {
			return
		}
		h.set("pointcutRef", beans.IDRef{Name: trim(ref), Pos: e.Position()})
	}
	e.Register(trim(e.attr("id")), h.def)
}
