package proxy

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// transactionFactory is TransactionProxyFactoryBean.
type transactionFactory struct {
	weaver
	Options
	TransactionOptions
	Target          any
	ProxyInterfaces []string
	Pointcut        *pointcutBean
	// The transaction lies between these two.
	PreInterceptors, PostInterceptors []aop.Interceptor

	proxy any
}

func (f *transactionFactory) AfterPropertiesSet(ctx context.Context) (err error) {
	f.initialize(ctx)
	if f.Target == nil {
		return mistake(`the property "target" is required`)
	}
	transactions := &transactionAdvice{f.weaver, f.TransactionOptions}
	if err := transactions.AfterPropertiesSet(ctx); err != nil {
		return err
	}
	var advisors []*advice.Advisor
	sources := map[*advice.Advisor]*source{}
	for i, each := range slices.Concat(f.PreInterceptors, []aop.Interceptor{transactions}, f.PostInterceptors) {
		if each == nil {
			return mistake("one of its interceptors is nil")
		}
		a := &advice.Advisor{Kind: advice.Interceptor, Bean: f.name, Order: i}
		advisors, sources[a] = append(advisors, a), &source{Advisor: a, keep: true}
		sources[a].kept.Store(&each)
	}
	target := typedesc.Of(reflect.TypeOf(aop.Target(f.Target)))
	if err := cmp.Or(CheckInterfaces(f.classes, target, f.ProxyInterfaces), f.complete(advisors[len(f.PreInterceptors)])); err != nil {
		return err
	}
	f.proxy, err = f.weaveFrom(sources, f.name, advisors, f.Target, f.standIn(target))
	return err
}

func (f *transactionFactory) complete(a *advice.Advisor) (err error) {
	var settings txSettings
	if settings.addAll(f.TransactionAttributes); f.TransactionAttributeSource != nil {
		f.TransactionAttributeSource.Describe(&settings)
	}
	if a.Pick, err = settings.pick(f.factory, f.classes); err == nil && f.Pointcut != nil {
		a.Pointcut, err = pointcut.Parse(f.Pointcut.Expression)
	}
	return err
}

// ObjectType implements beans.FactoryBean.
func (f *transactionFactory) ObjectType() reflect.Type { return reflect.TypeOf(f.proxy) }

// GetObject implements beans.FactoryBean.
func (f *transactionFactory) GetObject(context.Context) (any, error) {
	if f.proxy == nil {
		return nil, notReady()
	}
	return f.proxy, nil
}
