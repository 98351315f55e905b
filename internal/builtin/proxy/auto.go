package proxy

import (
	"context"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// autoCreator is the post-processor behind <aop:config>.
type autoCreator struct {
	creator
	advisors []*advice.Advisor
	sources  map[string]*source // by the advisor's name

	weaves memo.Map[weaveKey, *weave] // nil for a bean without advice
	seen   sync.Map                   // the names of the beans that have been looked at
	used   sync.Map                   // the names of the advisors that are on some method
}

type weaveKey struct {
	name string
	t    reflect.Type
}

// BeanOrder comes first, as in Spring, so that other post-processors see the proxy.
func (*autoCreator) BeanOrder() int { return math.MinInt32 }

// AfterPropertiesSet reads the advisors, and checks those whose beans' types are known.
func (c *autoCreator) AfterPropertiesSet(ctx context.Context) error {
	c.initialize(ctx)
	advisors, mistakes := Advisors(c.factory, c.classes)
	c.wrap, c.advisors, c.sources = c.wrapIfSelected, advisors, map[string]*source{}
	for _, a := range advisors {
		def, _ := c.factory.MergedDefinition(a.Bean) // a registered singleton has none
		c.sources[a.Name] = &source{Advisor: a, factory: c.factory, keep: def == nil || def.Scope == "" || def.Scope == beans.ScopeSingleton}
		if t := c.typeOf(a.Bean); t != nil && t.Kind() != reflect.Interface {
			var err error
			if a.Shape, err = a.Bind(t); err != nil {
				mistakes = append(mistakes, locate.At(a.Pos, "", "", err))
			}
		}
	}
	if len(mistakes) == 1 {
		return mistakes[0]
	}
	return locate.Join(mistakes)
}

func (c *autoCreator) wrapIfSelected(ctx context.Context, bean any, name string) (any, error) {
	v, err := c.weaves.Get(weaveKey{name, reflect.TypeOf(bean)}, func() (*weave, error) { return c.weave(ctx, bean, name) })
	if v == nil {
		return bean, err
	}
	return v.around(bean), nil
}

func (c *autoCreator) weave(ctx context.Context, bean any, name string) (*weave, error) {
	c.seen.Store(name, true)
	subject, class := c.subject(name, bean, c.declaredType(name))
	def, _ := c.factory.MergedDefinition(name) // an inner bean has none
	idle := advice.IdleComments(c.matcher(), c.advisors, subject, proxiedAs(subject, class), def)
	for _, problem := range idle {
		c.warnOf(name, problem)
	}
	advisors := c.selecting(subject, pointcut.Yes)
	if c.factoryOf(name) != nil && reflect.TypeOf(aop.Target(bean)) != reflect.TypeOf(bean) {
		advisors = ByNameAlone(c.matcher(), advisors, subject)
	}
	advisors, err := c.withOwnOrders(ctx, advisors)
	if len(advisors) == 0 {
		return nil, err
	}
	plan, err := c.plan(name, advisors, subject, class)
	if len(plan)+len(idle) == 0 && subject.Declared != nil {
		if hidden, _ := advice.Plan(c.matcher(), advisors, subject, advice.Beyond(subject.Declared, subject.Type)); len(hidden) > 0 {
			c.warnOf(name, advice.NotInInterface(subject.Declared, hidden[0].Name))
		}
	}
	if len(plan) == 0 || err != nil {
		return nil, err
	}
	return c.newWeave(subject, class, plan, func(a *advice.Advisor) *source { return c.sources[a.Name] })
}

// selecting returns the advisors that select some method of a bean, at least so surely.
func (c *autoCreator) selecting(subject pointcut.Bean, least pointcut.Verdict) []*advice.Advisor {
	advisors := advice.Selecting(c.matcher(), c.advisors, subject, least)
	for _, a := range advisors {
		c.used.Store(a.Name, true)
	}
	return advisors
}

// ByNameAlone keeps the advisors that select the product of a ProxyFactoryBean for its name. The others
// are on its target already.
func ByNameAlone(m *pointcut.Matcher, advisors []*advice.Advisor, product pointcut.Bean) []*advice.Advisor {
	product.Names = nil
	return slices.DeleteFunc(slices.Clone(advisors), func(a *advice.Advisor) bool { return advice.Selects(m, a.Pointcut, product) == pointcut.Yes })
}

// withOwnOrders gives advice without an order attribute the BeanOrder of its bean.
func (c *autoCreator) withOwnOrders(ctx context.Context, advisors []*advice.Advisor) ([]*advice.Advisor, error) {
	for i, a := range advisors {
		if a.Order != advice.Unordered || !slices.ContainsFunc(advisors, func(other *advice.Advisor) bool { return other.Bean != a.Bean }) {
			continue
		}
		if t := c.typeOf(a.Bean); t != nil && t.AssignableTo(typedesc.For[beans.Ordered]()) {
			bean, err := beans.Get[beans.Ordered](c.factory.In(ctx), a.Bean)
			if err != nil {
				return nil, err
			}
			ordered := *a
			ordered.Order, advisors[i] = bean.BeanOrder(), &ordered
		}
	}
	return advisors, nil
}
