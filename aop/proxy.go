package aop

import (
	"context"
	"maps"
	"slices"
)

// Proxy is a bean with its advice. A generated proxy embeds one, and so it has no exported methods.
type Proxy struct {
	bean   string
	target any
	find   func(context.Context) (any, error) // in place of target, for a scoped proxy
	advice map[string][]Interceptor
}

func (p Proxy) core() Proxy { return p }

type proxied interface{ core() Proxy }

// NewProxy puts advice on a target. The map has each advised method's advice, outermost first, and
// must not change afterwards. If the target is a proxy, its advice stays, further in.
func NewProxy(bean string, target any, advice map[string][]Interceptor) Proxy {
	inner, ok := target.(proxied)
	if !ok {
		return Proxy{bean: bean, target: target, advice: advice}
	}
	p := inner.core()
	if p.bean == bean && len(advice) == 0 {
		return p
	}
	both := map[string][]Interceptor{}
	maps.Copy(both, advice)
	for method, further := range p.advice {
		if p.bean != bean {
			further = slices.Concat([]Interceptor{innerName(p.bean)}, further)
		}
		both[method] = slices.Concat(both[method], further)
	}
	p.bean, p.advice = bean, both
	return p
}

// innerName stands before the advice of a proxy that is the target of another, and gives it its own bean's name.
type innerName string

func (name innerName) Intercept(call *Call) error {
	outer := call.Bean
	defer func() { call.Bean = outer }()
	call.Bean = string(name)
	return call.Proceed()
}

// NewScopedProxy stands for the bean that find returns for each call's context.
func NewScopedProxy(bean string, find func(context.Context) (any, error)) Proxy {
	return Proxy{bean: bean, find: find}
}

// Target returns the bean behind a proxy. A scoped proxy, and any other value, is returned as it is.
func Target(bean any) any {
	if p, ok := bean.(proxied); ok && p.core().target != nil {
		return p.core().target
	}
	return bean
}

// Chain is the advice on one method of one proxy.
type Chain struct {
	bean, method string
	target       any
	find         func(context.Context) (any, error)
	advice       []Interceptor
}

// NewChain returns nil for a method that the proxy is to call directly.
func NewChain(p Proxy, method string) *Chain {
	if len(p.advice[method]) == 0 && p.find == nil {
		return nil
	}
	return p.chain(method)
}

func (p Proxy) chain(method string) *Chain {
	return &Chain{bean: p.bean, method: method, target: p.target, find: p.find, advice: p.advice[method]}
}

// Run makes one call. Call is a zero value, which lies inside frame so that both take one allocation.
func (chain *Chain) Run(ctx context.Context, call *Call, frame Frame) error {
	call.Bean, call.Method, call.ctx, call.frame, call.chain = chain.bean, chain.method, ctx, frame, chain
	if len(chain.advice) == 0 {
		return call.Proceed()
	}
	call.next = 1 // nothing further out would need it restored
	return chain.advice[0].Intercept(call)
}

// Frame holds the arguments and results of one call, each with its own type.
type Frame interface {
	// Invoke calls the method on target, keeps its results and returns its error.
	Invoke(ctx context.Context, target any) error
	Vars() (args, results []Var)
}
