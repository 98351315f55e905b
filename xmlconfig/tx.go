package xmlconfig

import (
	"cmp"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
)

const (
	txURI                = springURIs + "tx"
	commentsAdviceName   = "beanrun.transactionInterceptor"
	springTransactionAOP = "org.springframework.transaction.interceptor."
)

// txHandler is the tx namespace. Both of its elements abbreviate a TransactionInterceptor.
type txHandler struct{ BaseHandler }

func (txHandler) ReadDefinition(e Element) error {
	switch e.among("advice", "annotation-driven", "jta-transaction-manager") {
	case "advice":
		e.Register(trim(e.attr("id")), e.txAdvice())
	case "annotation-driven":
		e.txAnnotationDriven()
	case "jta-transaction-manager":
		e.unsupported(badDefinition("<%s> is not supported: Go has no JTA", e.node.FullName()).Hint("declare a DataSourceTransactionManager"))
	}
	return nil
}

func (e Element) txInterceptor() helper {
	h := e.helper(springTransactionAOP + "TransactionInterceptor")
	h.set("transactionManager", beans.Ref{Name: e.txManager(), Pos: e.Position()})
	return h
}

func (e Element) txManager() string {
	return cmp.Or(trim(e.attr("transaction-manager")), "transactionManager")
}

// txAdvice goes by comments if it has no <tx:attributes>, as in Spring.
func (e Element) txAdvice() *beans.Definition {
	e.check("id", "transaction-manager")
	h := e.txInterceptor()
	for attributes := range e.children {
		if e.childIn(txURI, attributes, "attributes") == "" {
			continue
		}
		if len(h.def.Properties) > 1 {
			attributes.invalid(badDefinition("<%s> is allowed only once in <%s>", attributes.node.FullName(), e.node.FullName()))
			continue
		}
		attributes.check()
		h.set("transactionAttributes", attributes.txMethods())
	}
	if len(h.def.Properties) == 1 {
		h.setCommentSource()
	}
	return h.def
}

func (h helper) setCommentSource() {
	source := h.e.helper("org.springframework.transaction.annotation.AnnotationTransactionAttributeSource")
	h.set("transactionAttributeSource", beans.Inner{Definition: source.def})
}

func (e Element) txMethods() beans.Map {
	methods, seen := beans.Map{Props: true, Pos: e.Position()}, map[string]bool{}
	for method := range e.children {
		if e.childIn(txURI, method, "method") == "" {
			continue
		}
		method.checkEmpty(append([]string{"name"}, transaction.Options...)...)
		name, ok := method.required("name")
		says := method.txAttribute()
		if name = trim(name); ok && seen[name] {
			method.Report(badDefinition("there is already a <%s> with the name %q", method.node.FullName(), name))
		} else if ok {
			seen[name] = true
			methods.Entries = append(methods.Entries, beans.Entry{Key: method.text(name), Value: method.text(says)})
		}
	}
	if len(e.node.Children) == 0 {
		e.invalid(badDefinition("<%s> needs a <tx:method>", e.node.FullName()).Hint(`<tx:method name="*"/> makes every selected method transactional`))
	}
	return methods
}

// txAttribute returns what a <tx:method> says, in the text form.
func (e Element) txAttribute() string {
	var a transaction.Attribute
	var later string
	for _, option := range transaction.Options {
		switch value := trim(e.attr(option)); {
		case value == "":
		case !strings.Contains(value, "${"):
			e.Report(a.Set(option, value))
		case option == "timeout":
			later = ",timeout_" + value
		default:
			e.Report(badDefinition("the attribute %q cannot have a placeholder", option).Hint(`only "timeout" can; choose between two <tx:advice> with profiles`))
		}
	}
	return a.Text() + later
}

func (e Element) txAnnotationDriven() {
	e.checkEmpty("transaction-manager", "order", "mode", "proxy-target-class")
	e.flag("proxy-target-class", false)
	if mode := trim(e.attr("mode")); mode != "" && mode != "proxy" {
		e.unsupported(badDefinition("mode=%q is not supported: a transaction begins only in a call through a proxy", mode))
	}
	h := e.txInterceptor()
	if first := e.block.registry.Definition(commentsAdviceName); first != nil {
		if manager, ok := first.Properties[0].Value.(beans.Ref); ok && manager.Name != e.txManager() {
			e.warn(badDefinition("this <%s> has no effect: the one at %s comes first, with the manager %q", e.node.FullName(), first.Pos, manager.Name).
				Hint("a comment chooses another with manager=" + e.txManager()))
		}
		return
	}
	h.setCommentSource()
	h.def.NotAutowireCandidate = true
	e.Register(commentsAdviceName, h.def)
	e.autoProxyCreator()
	advisor := e.advisor("advisor", commentsAdviceName, e)
	advisor.set("pointcut", e.text(pointcut.Transactional))
	e.Register("", advisor.def)
}
