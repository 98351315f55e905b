package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/transaction"
)

func (p *program) aop(name string) string { return p.std(proxygen.AOP, name) }

// describesAdvice reports whether a bean only says where advice goes.
func describesAdvice(b *analysis.Bean) bool {
	class := b.Definition.Class
	return slices.Contains([]string{proxy.CreatorClass, proxy.NameCreatorClass, proxy.AdvisorClass, proxy.PointcutClass}, class) ||
		b.Helper != "" && strings.HasSuffix(class, "TransactionAttributeSource")
}

// adviceUnit returns nil for a name that stands for no unit.
func (p *program) adviceUnit(name string) *unit { return p.named[p.Result.Bean(name)] }

// reachedByAdvice lists the units that a call of a unit's proxy may ask for.
func (p *program) reachedByAdvice(u *unit) (all []*unit) {
	if u.Proxy == nil {
		return nil
	}
	all = append(all, p.named[u.Proxy.Target])
	for _, method := range u.Proxy.Methods {
		for _, link := range method.Links {
			all = append(all, p.adviceUnit(link.Bean), p.adviceUnit(chosenManager(link)))
		}
	}
	return slices.DeleteFunc(all, func(target *unit) bool { return target == nil || target == u })
}

// aspectFields writes the fields of the plan that say which advice a start gets, and when.
func (p *program) aspectFields() string {
	var constants []string
	for _, a := range p.Result.Advisors {
		if u := p.adviceUnit(a.Bean); u != nil && u.isSingleton() && !slices.Contains(constants, u.constant) {
			constants = append(constants, u.constant)
		}
	}
	if constants == nil {
		return ""
	}
	before := 0
	for _, b := range p.Result.Beans {
		if b.Definition.Class == proxy.CreatorClass {
			break
		} else if p.named[b] != nil {
			before++
		}
	}
	return fmt.Sprintf("Aspects: []int%s,\nAspectsAt: %d,\n", braces(constants), before)
}

// interceptor writes one advisor on one method. Given is its bean, or is empty if a call has to get that.
func (f *function) interceptor(link advice.Link, given string) string {
	name := link.Bean
	if chosen := chosenManager(link); chosen != "" {
		name, given = chosen, ""
	}
	if given != "" {
		return f.adapted(link, given)
	}
	target := f.adviceUnit(name)
	if target == nil {
		f.refuse("its advice "+name+" is a built-in bean", "write the advice in Go")
		return "nil"
	}
	parameter := f.parameter(target.shortName())
	code := fmt.Sprintf("%s(b, %s, func(%s %s) %s {\nreturn %s\n})",
		f.compiled("Advice"), target.constant, parameter, f.adviceType(link.Advisor, target), f.aop("Interceptor"), f.adapted(link, parameter))
	if f.interceptors[code] == "" {
		f.interceptors[code] = f.define(nameOfAdvice(link, target), code, false)
	}
	return f.interceptors[code]
}

// parameter names the parameter of a func literal that uses none of the function's variables.
func (f *function) parameter(wanted string) string {
	if f.parameters[wanted] == "" {
		f.parameters[wanted] = f.local(wanted)
	}
	return f.parameters[wanted]
}

func nameOfAdvice(link advice.Link, target *unit) string {
	attribute, transactional := link.Attribute.(*transaction.Attribute)
	switch {
	case transactional && attribute.ReadOnly:
		return "inReadOnlyTx"
	case transactional:
		return "inTx"
	case link.Shape.Method != nil:
		return target.shortName() + link.Shape.Name
	default:
		return target.shortName() + "Advice"
	}
}

// adviceType spells what an advisor's bean is got as.
func (f *function) adviceType(a *advice.Advisor, target *unit) string {
	switch {
	case isTransactionAdvice(target.Bean):
		return "*" + f.transactionAdviceType()
	case a.Pick != nil:
		return "*" + f.tx("Manager")
	case a.Kind == advice.Interceptor:
		return f.aop("Interceptor")
	case a.Shape.Method == nil:
		return "any" // adapted refuses it
	case f.processed || target.Proxy != nil || !f.canSpell(target.typ):
		return f.interfaceOf(*a.Shape.Method)
	default:
		return f.spell(target.typ)
	}
}

// adapted makes an interceptor of an advisor's bean.
func (f *function) adapted(link advice.Link, bean string) string {
	if attribute, ok := link.Attribute.(*transaction.Attribute); ok {
		if !attribute.ManagerChosen {
			bean += ".manager"
		}
		return call(bean+".Advice", f.attributes(attribute))
	}
	shape := link.Shape
	if link.Kind == advice.Interceptor {
		return bean
	} else if shape.Method == nil || !f.canSpellSignature(shape.Signature) {
		f.program.refuse(f.u.Bean, link.Pos, "the type of its aspect "+link.Bean+" does not show the method "+link.Method, showTheType)
		return "nil"
	}
	kind := f.aop(exported(string(link.Kind)))
	if shape.TakesCall && shape.ReturnsError() && !shape.TakesContext() && shape.Value == nil && link.Kind != advice.AfterThrowing {
		return call(kind, bean+"."+shape.Name)
	}
	return call(kind, f.adviceFunc(link, bean))
}

// adviceFunc writes the func that calls an aspect's method as its shape asks.
func (f *function) adviceFunc(link advice.Link, bean string) string {
	shape, theCall, value := link.Shape, f.parameter("call"), f.parameter("value")
	params, guard := theCall+" *"+f.aop("Call"), ""
	var args []string
	if shape.TakesContext() {
		args = append(args, theCall+".Context()")
	}
	if shape.TakesCall {
		args = append(args, theCall)
	}
	switch {
	case link.Kind == advice.AfterThrowing:
		if params += ", err error"; shape.Value != nil {
			guard = fmt.Sprintf("var %s %s\nif !%s(err, &%[1]s) {\nreturn nil\n}\n", value, f.spell(shape.Value), f.std("errors", "As"))
		}
	case shape.Value != nil:
		guard = fmt.Sprintf("%s, ok := %s[%s](%s)\nif !ok {\nreturn nil\n}\n", value, f.compiled("Result"), f.spell(shape.Value), theCall)
	}
	if guard != "" {
		args = append(args, value)
	}
	return fmt.Sprintf("func(%s) error {\n%s%s\n}", params, guard, f.callbackBody(effect{code: call(bean+"."+shape.Name, args...), Signature: shape.Signature}))
}

// refuseAdvice refuses the advice of which only a running container could tell where it goes.
func (p *program) refuseAdvice() {
	for _, b := range slices.Concat(p.Result.Beans, p.Result.Inner) {
		for _, unknown := range b.Unknown {
			if unknown.Of == analysis.OfAdvice {
				p.refuse(b, unknown.Pos, unknown.Reason, "write advice out in the file, and select only beans whose constructors show their types, as with bean(name)")
			}
		}
		if describesAdvice(b) || makesProxy(b) || isTransactionAdvice(b) {
			p.refuseSettingsIn(b)
		}
	}
	ordered := slices.DeleteFunc(slices.Clone(p.units), func(u *unit) bool { return !u.isProcessor() || !u.Roles.Has(analysis.Ordered) })
	for _, u := range slices.Concat(scc.Components(ordered, p.reach)...) {
		if u.isAdvised() {
			p.refuse(u.Bean, beans.Position{}, "an ordered post-processor may ask for it before any proxy can be made", "take the post-processor's BeanOrder away, "+interpret)
		}
	}
	for _, u := range p.units {
		if u.isAdvisedLast() && (u.recursive || u.isOpen() || p.processed) {
			p.refuse(u.Bean, beans.Position{}, "a BeanNameAutoProxyCreator advises it, and a cycle, an interface or a post-processor hides when", "use <aop:config>")
		}
	}
}

func (p *program) refuseSettingsIn(b *analysis.Bean) {
	if slices.ContainsFunc(b.Unknown, func(unknown analysis.Unknown) bool { return unknown.Of == analysis.OfAdvice }) {
		return // it is refused already
	}
	for _, whole := range b.Values() {
		whole.Walk(func(v *analysis.Value) {
			if v.Kind == analysis.SettingValue || v.Kind == analysis.ExpressionValue {
				p.refuse(b, v.Pos, "advice is fixed when compiling, and this value is not", "write it out, and choose among several with profiles")
			}
		})
	}
}
