package compile

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// This file writes the proxies, and the beans that put them in place.

// declareProxies writes a proxy for each type that needs one.
func (p *program) declareProxies() {
	p.proxies = map[typedesc.Type]proxygen.Proxy{}
	for _, u := range p.units {
		if u.Proxy == nil {
			continue
		}
		class := u.Proxy.Class
		written, known := p.proxies[class.Type]
		if !known {
			written = p.WriteProxy(class)
			p.proxies[class.Type], p.imported[written.Constructor] = written, true
		}
		for _, name := range written.Direct {
			if u.Proxy.Scoped || slices.ContainsFunc(u.Proxy.Methods, func(m advice.Method) bool { return m.Name == name }) {
				p.refuse(u.Bean, beans.Position{}, "the generated file cannot name the types of its method "+name+", to advise it",
					"write the file into a package that may import them, with beanrun compile -o")
			}
		}
	}
}

// advisableField lets the running program tell if a post-processor makes a bean one that advice may select.
func (p *program) advisableField() string {
	if !p.processed || len(p.Result.Advisors) == 0 {
		return ""
	}
	var targets []string
	for _, class := range p.Classes.Proxies() {
		if p.canSpell(class.Target) {
			targets = append(targets, p.spell(class.Target))
		}
	}
	if slices.Sort(targets); targets == nil {
		return ""
	}
	return "Advisable: func(made any) bool {\nswitch made.(type) {\ncase " + strings.Join(slices.Compact(targets), ", ") + ":\nreturn true\n}\nreturn false\n},\n"
}

// makesProxy reports whether a bean is one of the built-in FactoryBeans whose product is a proxy.
func makesProxy(b *analysis.Bean) bool {
	return slices.Contains([]string{proxy.FactoryClass, proxy.TransactionFactoryClass, proxy.ScopedClass}, b.Definition.Class)
}

// asCompiled describes a built-in bean of advice or transactions as what compiled code has in its place.
func asCompiled(b *analysis.Bean) *analysis.Bean {
	if !makesProxy(b) && !isTransactionAdvice(b) && !isOfPackageTx(b) {
		return b
	}
	b = new(*b)
	if b.Helper = ""; makesProxy(b) {
		b.Type, b.Roles, b.Callbacks = typedesc.For[*compiled.BuiltInFactory](), analysis.FactoryBean, analysis.Callbacks{}
	} else if isTransactionAdvice(b) {
		b.Callbacks = analysis.Callbacks{}
	}
	return b
}

// isAdvised reports whether a unit's function returns a proxy in place of its instance.
func (u *unit) isAdvised() bool { return u.Proxy != nil && !u.isFactory() }

// handedOut returns the type of what the users of a bean get.
func (u *unit) handedOut() typedesc.Type {
	switch {
	case u.Proxy != nil && u.Proxy.Class.Target.Kind() == reflect.Interface:
		return u.Proxy.Class.Target
	case u.Proxy != nil:
		return u.Proxy.Class.Type
	case u.isFactory():
		return typedesc.For[any]()
	default:
		return u.typ
	}
}

func (f *function) newProxy(class *catalog.Proxy, core string) string {
	return call(f.proxies[class.Type].Constructor, core)
}

// advised writes the proxy of a target, which keeps its own advice. Given has the advisors' beans
// that the function has got already.
func (f *function) advised(target string, given map[*advice.Advisor]string) string {
	p := f.u.Proxy
	var entries []string
	for _, method := range p.Methods {
		links := method.Links
		if p.Target != nil && p.Target.Proxy != nil {
			if i := slices.IndexFunc(p.Target.Proxy.Methods, func(m advice.Method) bool { return m.Name == method.Name }); i >= 0 {
				links = links[:len(links)-len(p.Target.Proxy.Methods[i].Links)]
			}
		}
		if len(links) > 0 {
			interceptors := mapped(links, func(link advice.Link) string { return f.interceptor(link, given[link.Advisor]) })
			entries = append(entries, strconv.Quote(method.Name)+": "+braces(interceptors))
		}
	}
	table := "map[string][]" + f.aop("Interceptor") + braces(entries)
	return f.newProxy(p.Class, call(f.aop("NewProxy"), strconv.Quote(p.Name), target, table))
}

// advise puts the instance behind its proxy, if it has one, and sets f.result.
func (f *function) advise() {
	if f.result = f.self; f.u.Proxy != nil {
		f.result = f.define("proxy", f.advised(f.self, f.getListed()), false)
	}
}

// isAdvisedLast reports whether a BeanNameAutoProxyCreator gets interceptors for the finished instance.
func (u *unit) isAdvisedLast() bool { return u.isAdvised() && len(u.Proxy.Listed) > 0 }

// getListed gets the beans that a list of interceptorNames has, so that each proxy has its own instance
// of a prototype.
func (f *function) getListed() map[*advice.Advisor]string {
	given := map[*advice.Advisor]string{}
	for _, a := range f.u.Proxy.Listed {
		switch target := f.adviceUnit(a.Bean); {
		case target == nil:
			f.refuse("its interceptor "+a.Bean+" is a built-in bean", "write it in Go")
		case f.u.calls(a):
			given[a] = f.lookUpNow(target, f.adviceType(a, target))
		default:
			f.line("if _, err := %s; err != nil {\nreturn nil, err\n}", f.lookupOf(target, "any"))
		}
	}
	return given
}

// calls reports whether some method of a unit's proxy goes through an advisor's bean.
func (u *unit) calls(a *advice.Advisor) bool {
	return slices.ContainsFunc(u.Proxy.Methods, func(m advice.Method) bool {
		return slices.ContainsFunc(m.Links, func(link advice.Link) bool { return link.Advisor == a && chosenManager(link) == "" })
	})
}

func (f *function) lookupOf(target *unit, as string) string {
	return fmt.Sprintf("%s[%s](ctx, app.Container, %s)", f.compiled("Lookup"), as, target.constant)
}

// lookUpNow gets a bean as the built-in classes do, which makes no dependent of the one at hand.
func (f *function) lookUpNow(target *unit, as string) string {
	name := f.local(target.shortName())
	f.line("%s, err := %s\nif err != nil {\nreturn nil, err\n}", name, f.lookupOf(target, as))
	return name
}

// proxyFactory writes a built-in FactoryBean whose product is a proxy.
func (f *function) proxyFactory() {
	u, p := f.u, f.u.Proxy
	if p == nil {
		f.refuse("only building its target tells which proxy it needs", showTheType)
		return
	}
	f.beginProperties("target", "transactionManager", "preInterceptors", "postInterceptors")
	target, given, fresh := "", map[*advice.Advisor]string{}, ""
	values := map[string][]string{}
	for _, property := range u.Properties {
		if _, used := f.uses[firstNeed(property.Value)]; used {
			values[strings.ToLower(property.Name)] = mapped(itemsOf(property.Value), f.heldValue)
		}
	}
	f.fetchPart()
	if values["target"] != nil {
		target = values["target"][0]
	}
	if u.Definition.Class == proxy.TransactionFactoryClass {
		own := f.define("transactions", f.transactionAdviceType()+"{"+f.manager(values["transactionmanager"])+"}", false)
		given = f.byPlace(slices.Concat(values["preinterceptors"], []string{own}, values["postinterceptors"]))
	} else if isUnshared(u.Bean) {
		fresh = ", Fresh: true"
	}
	f.line("return &%s{Make: func(ctx %s) (any, error) {", f.compiled("BuiltInFactory"), f.contextType())
	if p.Scoped {
		find := fmt.Sprintf("func(ctx %s) (any, error) {\nreturn %s\n}", f.contextType(), f.lookupOf(f.named[p.Target], "any"))
		f.line("return %s, nil\n}}, nil", f.newProxy(p.Class, call(f.aop("NewScopedProxy"), strconv.Quote(p.Name), find)))
		return
	}
	if target == "" {
		target = f.lookUpNow(f.named[p.Target], "any")
	}
	f.line("if %s == nil {\nreturn nil, &%s{Kind: %s, Message: \"its target is nil\"}\n}", call("any", target), f.beans("Error"), f.beans("ErrWrongType"))
	if u.Definition.Class == proxy.FactoryClass {
		given = f.getListed()
	}
	f.line("return %s, nil\n}%s}, nil", f.advised(target, given), fresh)
}

// heldValue writes a bean that a built-in one holds.
func (f *function) heldValue(v *analysis.Value) string {
	f.at(v.Pos, "")
	f.hint = "value"
	return f.value(v).code
}

// byPlace hands the advisors of a TransactionProxyFactoryBean their beans, which stand in the same order.
func (f *function) byPlace(all []string) map[*advice.Advisor]string {
	given := map[*advice.Advisor]string{}
	if len(all) != len(f.u.Proxy.Listed) {
		f.refuse("its interceptors are not all known", "list them with <ref>")
		return nil
	}
	for i, a := range f.u.Proxy.Listed {
		if given[a] = all[i]; !f.u.calls(a) {
			f.line("_ = %s", all[i])
		}
	}
	return given
}

// beginProperties queues the needs of a built-in bean. Those of other properties than the given ones are
// got and dropped, or left out if they only say where advice goes.
func (f *function) beginProperties(used ...string) {
	f.beginPart(definition.ByProperty, 0)
	f.queue = slices.DeleteFunc(f.queue, func(need *analysis.Need) bool { return describesAdvice(need.Bean) })
	for _, property := range f.u.Properties {
		if !slices.ContainsFunc(used, func(name string) bool { return strings.EqualFold(name, property.Name) }) {
			property.Value.Walk(func(v *analysis.Value) { delete(f.uses, v.Need) })
		}
	}
}

func itemsOf(v *analysis.Value) []*analysis.Value {
	if v.Kind == analysis.ListValue {
		return v.Items
	}
	return []*analysis.Value{v}
}

func firstNeed(v *analysis.Value) (first *analysis.Need) {
	v.Walk(func(part *analysis.Value) { first = cmp.Or(first, part.Need) })
	return first
}
