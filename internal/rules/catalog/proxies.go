package catalog

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Proxy is a generated type that stands in for the beans of another.
type Proxy struct {
	Type   typedesc.Type
	Target typedesc.Type       // that of an instance, or an interface
	Direct []string            // exported methods that it cannot advise
	New    func(aop.Proxy) any // nil when the description comes from go/types
}

// AddProxy adds a proxy. Of several for one target, the first is used.
func (c *Catalog) AddProxy(proxy *Proxy) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.proxies = append(c.proxies, proxy)
}

// Proxies lists them all.
func (s Stack) Proxies() []*Proxy {
	var all []*Proxy
	for _, c := range s {
		c.mu.RLock()
		all = append(all, c.proxies...)
		c.mu.RUnlock()
	}
	return all
}

// Proxy finds the proxy for a bean of type t, or returns nil: t itself if it is one, the proxy of t,
// that of the interface under which the bean was made, which may be nil, or that of an interface with
// all of t's methods, which is how a type that cannot be named gets one.
func (s Stack) Proxy(t, declared typedesc.Type) *Proxy {
	all := s.Proxies()
	for _, fits := range []func(*Proxy) bool{
		func(p *Proxy) bool { return p.Type == t || p.Target == t },
		func(p *Proxy) bool { return p.Target == declared && t.AssignableTo(declared) },
		func(p *Proxy) bool { return p.wraps(t) && len(p.Target.Methods()) == len(t.Methods()) },
	} {
		if i := slices.IndexFunc(all, fits); i >= 0 {
			return all[i]
		}
	}
	return nil
}

// WidestInterface returns, of the interfaces that t satisfies and that have a proxy, the one with the
// most methods, or nil.
func (s Stack) WidestInterface(t typedesc.Type) typedesc.Type {
	var widest typedesc.Type
	for _, p := range s.Proxies() {
		if p.wraps(t) && (widest == nil || len(p.Target.Methods()) > len(widest.Methods())) {
			widest = p.Target
		}
	}
	return widest
}

func (p *Proxy) wraps(t typedesc.Type) bool {
	return p.Target.Kind() == reflect.Interface && t.AssignableTo(p.Target)
}

// Proxied returns the target's type if t is that of a generated proxy, and otherwise nil.
func Proxied(t typedesc.Type) typedesc.Type {
	if t.Kind() != reflect.Pointer || t.Elem().Kind() != reflect.Struct {
		return nil
	}
	core := typedesc.For[aop.Proxy]()
	fields := t.Elem().Fields()
	if slices.ContainsFunc(fields, func(f typedesc.Field) bool {
		return len(f.Index) == 1 && typedesc.Is(f.Type, core.PkgPath(), core.Name())
	}) {
		return fields[0].Type
	}
	return nil
}
