package analysis

import (
	"database/sql"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/tx"
)

// transactionAdvisors returns the advice that a TransactionProxyFactoryBean puts on its target.
func (c *analyzer) transactionAdvisors(b *bean) []*advice.Advisor {
	own := &advice.Advisor{Name: b.Name, Pos: b.raw.Pos, Kind: advice.Interceptor, Bean: b.Name}
	var err error
	if own.Pick, own.Pointcut, err = proxy.TransactionFactory(mergedBeans{c}, c.Classes, b.def); err != nil {
		c.reportAdvice(b.at(b.raw.Pos, ""), err)
		return nil
	}
	all := slices.Concat(c.listedInterceptors(b, "preInterceptors"), []*advice.Advisor{own}, c.listedInterceptors(b, "postInterceptors"))
	for i, a := range all {
		a.Order = i
	}
	return all
}

func (c *analyzer) listedInterceptors(b *bean, property string) (advisors []*advice.Advisor) {
	items := []beans.Value{proxy.Property(b.def, property)}
	if list, ok := items[0].(beans.List); ok {
		items = list.Items
	}
	for _, item := range items {
		name := ""
		if ref, ok := item.(beans.Ref); ok && c.isInterceptor(ref.Name) {
			name = ref.Name
		} else if inner, ok := item.(beans.Inner); ok && inner.Definition != nil {
			if made := c.innerBean(b, inner); made != nil && implements[aop.Interceptor](c.instanceType(made)) {
				name = made.Name
			}
		}
		if name != "" {
			advisors = append(advisors, &advice.Advisor{Name: name, Pos: item.Position(), Kind: advice.Interceptor, Bean: name})
		} else if item != nil {
			b.lacks(OfAdvice, item.Position(), "its interceptors are not all known")
		}
	}
	return advisors
}

func (c *analyzer) reportAdvice(s site, err error) {
	for _, mistake := range locate.Split(err) {
		if c.isSure(mistake) {
			c.report(s, mistake)
		}
	}
}

// isSure is false for a mistake in transaction attributes that may only come from not knowing the
// types, or a setting.
func (c *analyzer) isSure(mistake *beans.Error) bool {
	return (c.typed() || !mistake.Is(beans.ErrNoSuchClass)) && !slices.ContainsFunc(slices.Concat(c.beans, c.innerList), func(b *bean) bool {
		return b.def != nil && proxy.IsTransactional(b.def) && slices.Contains(c.unsettledAttributes(b), mistake.Pos)
	})
}

func (c *analyzer) unsettledAttributes(b *bean) (places []beans.Position) {
	for _, text := range proxy.TransactionAttributes(mergedBeans{c}, b.def) {
		if c.isUnsettled(text.Value) {
			places = append(places, text.Pos)
		}
	}
	return places
}

// checkTransactions looks for what would leave work outside a transaction, in silence.
func (c *analyzer) checkTransactions() {
	all := slices.DeleteFunc(slices.Concat(c.beans, c.innerList), func(b *bean) bool { return b.visited == notStarted })
	declared, heeded := false, false
	for _, b := range all {
		if proxy.IsTransactional(b.def) {
			_, comments := proxy.TransactionNeeds(mergedBeans{c}, b.def)
			declared, heeded = true, heeded || comments
			if name, err := proxy.DefaultManager(mergedBeans{c}, b.def); err == nil && c.byName[c.CanonicalName(name)] != nil {
				b.Manager = c.byName[c.CanonicalName(name)].Bean
			}
			if places := c.unsettledAttributes(b); len(places) > 0 {
				b.lacks(OfAdvice, places[0], "a setting decides a transaction's attributes")
			}
		}
	}
	marked := len(c.Classes.Marks()) > 0
	if !c.typed() || !declared && !marked {
		return
	}
	managed := managedPools(all)
	for _, b := range all {
		if marked {
			c.checkComments(b, heeded)
		}
		if b.def.Class == proxy.TransactionAdviceClass && c.doubts.adds+c.doubts.unread == "" && !c.isNamedElsewhere(b, all) {
			c.warn(b.at(b.raw.Pos, ""), fault.New(fault.ErrBadDefinition, "no advisor uses this transaction advice").
				Hint(`name it in <aop:config><aop:advisor advice-ref="..." pointcut="..."/></aop:config>`))
		}
		if isTransactional(b.Bean) {
			c.warnOfPools(b.Bean, managed)
		}
	}
}

func isTransactional(b *Bean) bool {
	return b.Proxy != nil && slices.ContainsFunc(b.Proxy.Methods, func(m advice.Method) bool {
		return slices.ContainsFunc(m.Links, func(link advice.Link) bool { _, ok := link.Attribute.(*transaction.Attribute); return ok })
	})
}

func (c *analyzer) checkComments(b *bean, heeded bool) {
	t := c.valueOfBean(b, false).Type
	if t == nil || b.def.Class == proxy.ScopedClass {
		return
	}
	if heeded {
		for _, problem := range advice.IdleComments(c.matcher(), c.weaving.advisors, pointcut.Bean{Names: proxy.Names(c.Sandbox, b.Name), Type: t}, t, b.def) {
			c.warn(b.at(b.raw.Pos, "").about(problem.Message), problem)
		}
	}
	if advice.IsExempt(t) {
		return
	}
	for _, method := range advice.Methods(t) {
		if _, marked := c.matcher().Mark(pointcut.Bean{Type: t}, method); marked && !heeded && !isTransactional(b.Bean) {
			c.warn(b.at(b.raw.Pos, ""), fault.New(fault.ErrBadDefinition, "the %s comment for its method %s has no effect", pointcut.Transactional, method.Name).
				Hint("add <tx:annotation-driven/>"))
			return
		}
		if heeded && c.matcher().MayHideMark(t, method) {
			b.lacks(OfAdvice, b.raw.Pos, "its own type may have a "+pointcut.Transactional+" comment: put that on the interface, or return the type itself")
			return
		}
	}
}

// isNamedElsewhere reports whether some definition refers to a bean, or may have it among its interceptorNames.
func (c *analyzer) isNamedElsewhere(b *bean, all []*bean) bool {
	names := proxy.Names(c.Sandbox, b.Name)
	return slices.ContainsFunc(all, func(other *bean) bool {
		listed := proxy.Texts(other.def, "interceptorNames")
		return proxy.IsNamed(listed, names) || slices.ContainsFunc(listed, c.isUnsettled) ||
			slices.ContainsFunc(definition.Needs(other.def), func(need definition.Need) bool { return slices.Contains(names, need.Name) })
	})
}

// managedPools returns the beans that are the dataSource of a manager.
func managedPools(all []*bean) map[*Bean]bool {
	managed := map[*Bean]bool{}
	for _, b := range all {
		for _, need := range b.Needs {
			if implements[*tx.Manager](b.instance) && need.Bean != nil && implements[*sql.DB](need.Bean.Type) {
				managed[need.Bean] = true
			}
		}
	}
	return managed
}

// warnOfPools finds the beans whose statements miss the transactions, among a transactional bean and all
// that it uses: those that get a manager's pool itself, and a tx.DB on a pool that no manager has.
func (c *analyzer) warnOfPools(b *Bean, managed map[*Bean]bool) {
	type searched struct{ *Bean }
	for queue := []*Bean{b}; len(queue) > 0; queue = queue[1:] {
		user := queue[0]
		if user == nil || implements[*tx.Manager](user.Type) || !c.isFirst(searched{user}) {
			continue
		}
		for _, need := range user.Needs {
			switch {
			case need.Kind == definition.ByDependsOn:
			case implements[*tx.DB](user.Type):
				if pool := need.Bean; pool != nil && implements[*sql.DB](pool.Type) && len(managed) > 0 &&
					(!managed[pool] || pool.Definition != nil && pool.Definition.Scope == beans.ScopePrototype) {
					c.add(true, locate.At(need.Pos, user.Name, "", fault.New(fault.ErrBadDefinition,
						"no transaction manager has the same pool, so its statements do not join the transactions of %q", b.Name).
						Hint("let its targetDataSource and the manager's dataSource refer to one singleton")))
				}
			case !managed[need.Bean]:
				queue = append(queue, need.Bean)
			case user.Definition.FactoryBean == "":
				c.add(true, locate.At(need.Pos, user.Name, "", fault.New(fault.ErrBadDefinition,
					"it gets the pool %q itself, whose statements do not join the transactions of %q", need.Bean.Name, b.Name).
					Hint("give it a bean of the class "+typedesc.For[tx.DB]().PkgPath()+".DB, with that pool as targetDataSource")))
			}
		}
	}
}
