package analysis

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// weaving is what the files say of advice.
type weaving struct {
	matcher  *pointcut.Matcher // nil until it is needed
	advisors []*advice.Advisor // of every <aop:config>
	mistakes []*beans.Error    // in those
	used     map[*advice.Advisor]bool
	byName   []nameCreator
	// tooEarly has the beans that are built before any proxy can be made.
	tooEarly map[*bean]bool
}

func (w *weaving) inUse() []*advice.Advisor {
	return slices.DeleteFunc(slices.Clone(w.advisors), func(a *advice.Advisor) bool { return !w.used[a] })
}

// nameCreator is a BeanNameAutoProxyCreator.
type nameCreator struct {
	patterns []string
	advisors []*advice.Advisor
}

// mergedBeans spares package proxy merging every definition again.
type mergedBeans struct{ *analyzer }

func (m mergedBeans) MergedDefinition(name string) (*beans.Definition, error) {
	if b := m.byName[m.CanonicalName(name)]; b != nil {
		return cmp.Or(b.def, b.raw), nil
	}
	return m.Sandbox.MergedDefinition(name)
}

func (c *analyzer) matcher() *pointcut.Matcher {
	if c.weaving.matcher == nil {
		c.weaving.matcher = pointcut.NewMatcher(c.Classes)
	}
	return c.weaving.matcher
}

// readAdvice does what the post-processors that make proxies do when they are initialized.
func (c *analyzer) readAdvice() {
	w := &c.weaving
	w.advisors, w.mistakes = proxy.Advisors(mergedBeans{c}, c.Classes)
	w.advisors = slices.DeleteFunc(w.advisors, func(a *advice.Advisor) bool { return !c.bindAdvice(a) })
	for _, b := range c.beans {
		if !b.raw.Abstract && b.def.Class == proxy.NameCreatorClass {
			w.byName = append(w.byName, nameCreator{proxy.Texts(b.def, "beanNames"), c.interceptors(b, proxy.Texts(b.def, "interceptorNames"))})
		}
	}
	if len(w.advisors)+len(w.byName) == 0 {
		return
	}
	w.used, w.tooEarly = map[*advice.Advisor]bool{}, map[*bean]bool{}
	for _, b := range c.beans {
		if b.raw.Abstract {
			continue
		}
		if roles := c.rolesOf(c.instanceType(b)); roles.Has(RegistryPostProcessor|FactoryPostProcessor) || roles.Has(BeanPostProcessor) && roles.Has(Ordered) {
			c.noteTooEarly(b)
		}
	}
}

func (c *analyzer) noteTooEarly(b *bean) {
	if b == nil || b.raw.Abstract || c.weaving.tooEarly[b] {
		return
	}
	c.weaving.tooEarly[b] = true
	for _, need := range definition.Needs(b.def) {
		if need.Builds() && !c.isProvided(b, need) {
			c.noteTooEarly(c.byName[c.CanonicalName(need.Name)])
		}
	}
}

// isProvided reports whether a need is that of a property of b which fetches its bean later.
func (c *analyzer) isProvided(b *bean, need definition.Need) bool {
	site := need.Site
	if site.Owner != b.def || site.Property == nil || site.Nested {
		return false
	}
	m := &creation{analyzer: c, b: b, t: c.instanceType(b)}
	members, _ := m.target(*site.Property) // visiting the bean reports the mistake
	if _, isRef := site.Property.Value.(beans.Ref); !isRef || len(members) != 1 {
		return false
	}
	_, ok := m.provided(need.Name, members[0].Type)
	return ok
}

// bindAdvice finds the advisor's method, if its bean's type is known, and reports whether that may fit.
func (c *analyzer) bindAdvice(a *advice.Advisor) bool {
	t := c.valueOfName(a.Bean).Type
	if t == nil || c.isOpen(a.Method) {
		return true
	}
	shape, err := a.Bind(t)
	if a.Shape = shape; err != nil && !isOpenType(t) {
		c.weaving.mistakes = append(c.weaving.mistakes, locate.At(a.Pos, "", "", err))
		return false
	}
	return true
}

// interceptors reads the property interceptorNames of a bean.
func (c *analyzer) interceptors(b *bean, names []string) []*advice.Advisor {
	if slices.ContainsFunc(names, c.isUnsettled) {
		b.lacks(OfAdvice, b.raw.Pos, "the names of its interceptors are not known")
		return nil
	}
	advisors, err := proxy.Interceptors(mergedBeans{c}, c.Classes, names, b.raw.Pos, c.isInterceptor)
	c.reportAdvice(b.at(b.raw.Pos, `property "interceptorNames"`), err)
	return slices.DeleteFunc(advisors, func(a *advice.Advisor) bool { return !c.bindAdvice(a) })
}

func (c *analyzer) isInterceptor(name string) bool {
	t := c.valueOfName(name).Type
	return t != nil && advice.IsInterceptor(t)
}

// isUnsettled reports whether a text has a placeholder that a run may yet replace.
func (c *analyzer) isUnsettled(text string) bool {
	return c.isOpen(text) || c.KeepValues && placeholder.Has(text)
}

// checkAdvice comes after the visits, which have reported the names that stand for no bean.
func (c *analyzer) checkAdvice() {
	for _, b := range slices.Concat(c.beans, c.innerList) {
		if b.visited != notStarted {
			b.Proxy = c.proxyOf(b)
		}
	}
	taken := map[beans.Position]bool{}
	for _, f := range c.findings {
		taken[f.Problem.Pos] = !f.Warning || taken[f.Problem.Pos]
	}
	for _, b := range c.beans {
		if !b.raw.Abstract && (c.isUnsettled(proxy.Expression(b.def)) || b.def.Class == proxy.AdvisorClass && c.isUnsettled(proxy.Text(b.def, "order"))) {
			taken[b.raw.Pos] = true
			b.lacks(OfAdvice, b.raw.Pos, "a setting decides where the advice goes")
		}
	}
	for _, mistake := range c.weaving.mistakes {
		if !taken[mistake.Pos] && !mistake.Is(beans.ErrNoSuchBean) && c.isSure(mistake) {
			c.add(false, mistake)
		}
	}
	if !c.typed() || c.doubts.adds+c.doubts.unread+c.doubts.edits != "" {
		return // there may be other beans
	}
	for _, a := range c.weaving.advisors {
		if !c.weaving.used[a] && a.Pointcut != nil && c.isFirst(a.Pointcut.String()) {
			c.add(true, locate.At(a.Pos, "", "", advice.SelectsNothing(a)))
		}
	}
}
