package analysis

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Proxy is what is handed out in place of a bean, or of its product. Callbacks go to the bean itself.
type Proxy struct {
	// Class.Target is the type to generate the proxy for. Under go/types, Class.Type only has its methods.
	Class *catalog.Proxy
	// Name is the aop.Call's Bean.
	Name string
	// Target is the bean that a ProxyFactoryBean or a scoped proxy stands for, and otherwise nil.
	Target *Bean
	// Scoped is set if each call gets Target anew, in the call's context, and goes on with its advice.
	Scoped bool
	// Methods are those that have advice, by name. Unless it is Scoped, they include the advice of Target.
	// A link's Bean names the aspect or the interceptor, and its Shape the aspect's method. That bean is
	// got by the time of the first call, and for each call if it is no singleton.
	Methods []advice.Method
	// Listed are the advisors that no <aop:config> gives it. Their beans are got when the proxy is made.
	Listed []*advice.Advisor
}

// proxyOf returns nil for a bean that is handed out as it is, as far as that is known.
func (c *analyzer) proxyOf(b *bean) *Proxy {
	if b.proxied == notStarted && c.typed() {
		b.proxied = underWay
		c.instanceType(b)
		p := c.madeProxy(b)
		if c.weaving.used != nil && !b.def.Synthetic && b.def.Class != proxy.ScopedClass {
			p = c.advise(b, p)
		}
		b.Proxy, b.proxied = p, done
	}
	return b.Proxy
}

// proxyTarget returns the bean that a FactoryBean makes a proxy of, or nil.
func (c *analyzer) proxyTarget(b *bean) (target *bean) {
	switch v := proxy.TargetOf(b.def).(type) {
	case beans.Ref:
		if !c.isUnsettled(v.Name) && c.exists(b, v.Name, v.Pos, `property "target"`) {
			target = c.byName[c.CanonicalName(v.Name)]
		}
	case beans.Inner:
		if v.Definition != nil {
			target = c.innerBean(b, v)
		}
	}
	if target == nil || target.raw.Abstract {
		return nil
	}
	return target
}

// madeProxy returns the product of a ProxyFactoryBean, of a TransactionProxyFactoryBean or of <aop:scoped-proxy/>.
func (c *analyzer) madeProxy(b *bean) *Proxy {
	target := c.proxyTarget(b)
	if target == nil || target.proxied == underWay {
		return nil
	}
	t, inner := c.valueOfBean(target, false).Type, c.proxyOf(target)
	if inner != nil {
		t = inner.Class.Target
	}
	if t == nil {
		return nil
	}
	p, at := &Proxy{Name: proxy.Names(c.Sandbox, b.Name)[0], Target: target.Bean, Scoped: b.def.Class == proxy.ScopedClass}, b.at(b.raw.Pos, "")
	if p.Scoped {
		var err error
		if p.Class, err = proxy.ScopedProxy(c.Classes, t); err != nil {
			c.report(at, err)
			return nil
		}
		if warning := advice.OutOfReach(t, target.def); warning != nil {
			c.warn(at, warning)
		}
		return p
	}
	if interfaces := slices.Concat(proxy.Texts(b.def, "proxyInterfaces"), proxy.Texts(b.def, "interfaces")); !isOpenType(t) && !slices.ContainsFunc(interfaces, c.isUnsettled) {
		c.report(at, proxy.CheckInterfaces(c.Classes, t, interfaces))
	}
	if inner != nil {
		p.Methods = inner.Methods
	}
	if b.def.Class == proxy.TransactionFactoryClass {
		p.Listed = c.transactionAdvisors(b)
		return c.wrap(b, p, t, c.plan(b, t, p.Listed))
	}
	names := proxy.Texts(b.def, "interceptorNames")
	if proxy.Property(b.def, "target") == nil && proxy.Text(b.def, "targetName") == "" {
		names = names[:len(names)-1]
	}
	b.lacks(OfOrder, b.raw.Pos, "it gets its interceptors when it makes the proxy")
	p.Listed = c.interceptors(b, names)
	return c.wrap(b, p, t, c.plan(b, t, p.Listed))
}

// advise does the work of the post-processors on a bean, or on the proxy that it makes, which may be nil.
func (c *analyzer) advise(b *bean, made *Proxy) *Proxy {
	w := &c.weaving
	subject := pointcut.Bean{Names: proxy.Names(c.Sandbox, b.Name), Type: b.instance}
	switch {
	case made != nil:
		subject.Type = made.Class.Target
	case c.isFactory(b):
		subject.Type = c.productType(b)
	default:
		subject.Standard = isOpenType(b.instance) && makesStandard(b.Bean, deepestStandard)
	}
	possible := advice.Selecting(c.matcher(), w.advisors, subject, pointcut.Maybe)
	for _, a := range possible {
		w.used[a] = true
	}
	sure := slices.DeleteFunc(slices.Clone(possible), func(a *advice.Advisor) bool {
		return subject.Type == nil || advice.Selects(c.matcher(), a.Pointcut, subject) != pointcut.Yes
	})
	if len(sure) < len(possible) || c.mayHideAdvised(subject) {
		b.lacks(OfAdvice, b.raw.Pos, "only building it tells which advice it gets")
	}
	if made != nil {
		sure = proxy.ByNameAlone(c.matcher(), sure, subject)
	}
	if w.tooEarly[b.root()] && !c.isFactory(b) {
		if len(sure) > 0 {
			c.warn(b.at(b.raw.Pos, ""), advice.TooEarly())
		}
		if len(sure) > 0 && cmp.Or(b.root().def.Scope, beans.ScopeSingleton) != beans.ScopeSingleton {
			b.lacks(OfAdvice, b.raw.Pos, "only the instances that are built after the post-processors get advice")
		}
		return nil
	}
	p := made
	if len(sure) > 0 {
		c.doubtOrder(b, sure)
		p = c.wrapIfAdvised(b, p, subject.Type, sure)
	}
	for _, creator := range w.byName {
		switch {
		case !proxy.IsNamed(creator.patterns, subject.Names):
		case subject.Type == nil:
			b.lacks(OfAdvice, b.raw.Pos, "only building it tells which advice it gets")
		case len(advice.Selecting(c.matcher(), creator.advisors, subject, pointcut.Yes)) > 0:
			b.lacks(OfOrder, b.raw.Pos, "its interceptors are got when it has been initialized")
			if p = c.wrapIfAdvised(b, p, subject.Type, creator.advisors); p != nil {
				p.Listed = slices.Concat(p.Listed, creator.advisors)
			}
		}
	}
	return p
}

// deepestStandard bounds the beans that makesStandard follows, which may form a cycle.
const deepestStandard = 4

// makesStandard reports whether a bean's function returns a type of the standard library: it is a handler
// of the context, or a standard function or method that is given nothing else that it could hand back.
func makesStandard(b *Bean, depth int) bool {
	maker := b.Maker
	if maker == nil || maker.Func == nil || depth == 0 {
		return false
	}
	given := maker.Args
	if receiver := maker.Receiver; receiver != nil {
		if receiver.bean != nil && receiver.bean.raw.Type != nil && receiver.bean.Maker == nil {
			return maker.Func.Name == "RequestScope" || maker.Func.Name == "HealthHandler"
		}
		given = append([]*Value{receiver}, given...)
	} else if !maker.Func.Decl.IsStandard() {
		return false
	}
	return !slices.ContainsFunc(given, func(v *Value) bool {
		isStandard := v.bean != nil && v.bean.instance != nil &&
			(!isOpenType(v.bean.instance) && typedesc.DeclOf(v.bean.instance).IsStandard() || makesStandard(v.bean.Bean, depth-1))
		return v.Kind != TextValue && v.Kind != SettingValue && !isStandard
	})
}

// mayHideAdvised reports whether an interface may hold a type that has a proxy of its own, with advice on
// a method that the interface lacks.
func (c *analyzer) mayHideAdvised(subject pointcut.Bean) bool {
	declared := subject.Type
	return declared != nil && isOpenType(declared) && !subject.Standard && slices.ContainsFunc(c.Classes.Proxies(), func(p *catalog.Proxy) bool {
		if subject.Type = p.Target; isOpenType(p.Target) || !p.Target.AssignableTo(declared) {
			return false
		}
		planned, _ := advice.Plan(c.matcher(), c.weaving.advisors, subject, advice.Beyond(declared, p.Target))
		return len(planned) > 0
	})
}

// doubtOrder notes advice whose place only its bean's BeanOrder tells.
func (c *analyzer) doubtOrder(b *bean, advisors []*advice.Advisor) {
	for _, a := range advisors {
		if a.Order == advice.Unordered && implements[beans.Ordered](c.valueOfName(a.Bean).Type) &&
			slices.ContainsFunc(advisors, func(other *advice.Advisor) bool { return other.Bean != a.Bean }) {
			b.lacks(OfAdvice, a.Pos, "the BeanOrder of an aspect decides how its advice nests: give the aspect an order")
			return
		}
	}
}

// wrapIfAdvised returns inner, which may be nil, if the advisors are on no method.
func (c *analyzer) wrapIfAdvised(b *bean, inner *Proxy, t typedesc.Type, advisors []*advice.Advisor) *Proxy {
	plan := c.plan(b, t, advisors)
	switch {
	case len(plan) == 0:
		return inner
	case inner == nil:
		return c.wrap(b, &Proxy{Name: proxy.Names(c.Sandbox, b.Name)[0]}, t, plan)
	default:
		return c.wrap(b, inner, t, plan)
	}
}

func (c *analyzer) plan(b *bean, t typedesc.Type, advisors []*advice.Advisor) []advice.Method {
	plan, refusals := advice.Plan(c.matcher(), advisors, pointcut.Bean{Names: proxy.Names(c.Sandbox, b.Name), Type: t}, advice.Methods(t))
	for _, refusal := range refusals {
		c.report(b.at(b.raw.Pos, "").about(refusal.Error()), refusal)
	}
	return plan
}

// wrap puts more advice around that of a proxy for a bean of type t. It returns nil if there is no such proxy.
func (c *analyzer) wrap(b *bean, p *Proxy, t typedesc.Type, plan []advice.Method) *Proxy {
	if p.Class = c.Classes.Proxy(t, nil); p.Class == nil {
		if !isOpenType(t) { // else the instance's own type may have one
			c.report(b.at(b.raw.Pos, ""), advice.NoProxy(t))
		}
		b.lacks(OfAdvice, b.raw.Pos, "its proxy is not known")
		return nil
	}
	plan = slices.DeleteFunc(plan, func(m advice.Method) bool {
		if !slices.Contains(p.Class.Direct, m.Name) {
			return false
		}
		if problem, warning := advice.CannotAdvise(t, m); warning {
			c.warn(b.at(b.raw.Pos, "").about(m.Name), problem)
		} else {
			c.report(b.at(b.raw.Pos, "").about(m.Name), problem)
		}
		return true
	})
	p.Methods = advice.Nest(plan, p.Methods)
	return p
}

// proxyType returns the type under which a FactoryBean lists the proxy that it makes, or nil.
func (c *analyzer) proxyType(b *bean) typedesc.Type {
	target := c.proxyTarget(b)
	if target == nil || b.typing {
		return nil
	}
	b.typing = true // the target may lead back
	t := c.valueOfBean(target, false).Type
	if b.typing = false; t == nil || b.def.Class == proxy.ScopedClass {
		return t
	}
	if class := c.Classes.Proxy(t, nil); class != nil {
		return class.Type
	}
	return nil
}

// proxyMisfit finds a consumer that wants the bean behind a proxy.
func (c *analyzer) proxyMisfit(v *Value, to typedesc.Type) error {
	if v.bean == nil || v.Kind == SelfValue || to.Kind() == reflect.Interface || c.isFactory(v.bean) && v.Type == v.bean.instance {
		return nil
	}
	if p := c.proxyOf(v.bean); p != nil && c.rules.Route(p.Class.Type, to) == convert.None && c.rules.Route(p.Class.Target, to) != convert.None {
		return convert.WrongProxy(p.Class.Target, to)
	}
	return nil
}
