package compile

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// unit is a bean that gets a function and an entry in the plan. An inner bean is one for each holder.
type unit struct {
	*analysis.Bean
	name   string
	path   string // of an inner bean: its holder's name or path, and its number there
	scope  string // for an inner singleton, its holder's
	holder *unit
	inner  map[*analysis.Bean]*unit
	// typ is that of what its function returns: for a helper class, the product.
	typ typedesc.Type
	// recursive is set if it is part of a cycle, through providers or not, or if only running tells what it gets.
	recursive bool
	// shown is set for a built-in FactoryBean that stays one, since post-processors are shown it and its product.
	shown bool

	constant, builder string // the names of its index and of its function
	again             string // that of the function for its later instances, if they need one
	member            string // its field or method of App, if it has one
	selector          string // how its field is reached from App
}

// maxUnits bounds the inner beans, which children of children can multiply.
const maxUnits = 1 << 20

func (p *program) collectUnits() {
	p.processed = slices.ContainsFunc(p.Result.Beans, func(b *analysis.Bean) bool { return b.Helper == "" && b.Roles.Has(analysis.BeanPostProcessor) })
	for _, b := range p.Result.Beans {
		p.annotations = p.annotations || b.Definition.Class == annotation.ProcessorClass
		if !isInfrastructure(b) {
			p.named[b] = p.addUnit(b, b.Name, nil)
		}
	}
	for i := 0; i < len(p.units) && i < maxUnits; i++ { // the list grows
		p.addInnerUnits(p.units[i])
	}
	if len(p.units) > maxUnits {
		p.refuse(nil, beans.Position{}, "there are more than "+strconv.Itoa(maxUnits)+" beans", "split the application")
		p.units = nil
	}
	for _, component := range scc.Components(p.units, p.reach) {
		for _, u := range component {
			u.recursive = len(component) > 1 || slices.Contains(p.reach(u), u) || p.mayRead(u) != nil || u.hasRivals()
		}
	}
}

// isInfrastructure reports whether a bean has done its work once the files are compiled, or is the
// container itself.
func isInfrastructure(b *analysis.Bean) bool {
	return isContext(b) || describesAdvice(b) || b.Definition.Class == annotation.ProcessorClass || b.Definition.Class == annotation.ScannerClass ||
		builtin.ReadsSettings(b.Definition.Class) && b.Helper != propertiesHelper
}

// isContext reports whether a bean is a <go:context>.
func isContext(b *analysis.Bean) bool {
	return b.Maker == nil && b.Type != nil && typedesc.Is(typedesc.Indirect(b.Type), ContextPackage, "Context")
}

func (p *program) addUnit(b *analysis.Bean, name string, holder *unit) *unit {
	b = asCompiled(b)
	u := &unit{Bean: b, name: name, scope: b.Scope, holder: holder, typ: b.Type}
	if holder != nil && u.scope == beans.ScopeSingleton {
		u.scope = holder.scope
	}
	if b.Helper != "" && b.Roles.Has(analysis.FactoryBean) {
		if u.typ, u.shown = b.Product, p.processed; isUnshared(b) {
			u.scope = beans.ScopePrototype
		}
	}
	u.typ = cmp.Or(u.typ, typedesc.For[any]())
	p.units = append(p.units, u)
	return u
}

// addInnerUnits numbers the inner beans for each holder anew, as the interpreter does.
func (p *program) addInnerUnits(u *unit) {
	number := 0
	if u.Proxy != nil { // its calls get the advice
		p.fetchers, p.handles = true, true
	}
	for _, need := range u.Needs {
		p.fetchers = p.fetchers || need.Deferred
		p.handles = p.fetchers || p.handles || isContext(need.Bean)
		b := need.Bean
		if b.Holder == nil || u.inner[b] != nil {
			continue
		}
		if number++; p.isInlined(b) || describesAdvice(b) {
			continue
		}
		name, path := b.Name, cmp.Or(u.path, u.name)+"."+strconv.Itoa(number)
		if stem, _, generated := strings.Cut(name, "#"); generated {
			name = stem + "#" + path
		}
		if u.inner == nil {
			u.inner = map[*analysis.Bean]*unit{}
		}
		u.inner[b] = p.addUnit(b, name, u)
		u.inner[b].path = path
	}
}

// target returns the unit that meets a need, or nil if none does.
func (p *program) target(u *unit, need *analysis.Need) *unit {
	if p.isInlined(need.Bean) && need.Kind != definition.ByDependsOn && !need.Deferred {
		return nil
	}
	return cmp.Or(u.inner[need.Bean], p.named[need.Bean])
}

// targets lists the units that meet some of a unit's needs.
func (p *program) targets(u *unit, wanted func(*analysis.Need) bool) (all []*unit) {
	for _, need := range u.Needs {
		if target := p.target(u, need); target != nil && wanted(need) {
			all = append(all, target)
		}
	}
	return all
}

func (p *program) reach(u *unit) []*unit {
	return slices.Concat(p.targets(u, func(*analysis.Need) bool { return true }), p.reachedByAdvice(u), p.mayRead(u))
}

// mayRead lists the units that an expression reads only in some of its branches.
func (p *program) mayRead(u *unit) (all []*unit) {
	for _, whole := range u.Values() {
		whole.Walk(func(v *analysis.Value) {
			_, mentioned := p.mentioned(v)
			for _, b := range mentioned {
				if p.named[b] != nil && len(mentioned) > len(v.Items) {
					all = append(all, p.named[b])
				}
			}
		})
	}
	return all
}

// inBuildOrder lists each unit after those that it needs, and otherwise as a refresh comes to them.
func (p *program) inBuildOrder() []*unit {
	roots := slices.Clone(p.units)
	rank := func(u *unit) int {
		return slices.Index([]bool{u.isProcessor(), u.IsEager(), true}, true)
	}
	slices.SortStableFunc(roots, func(a, b *unit) int { return rank(a) - rank(b) })
	return slices.Concat(scc.Components(roots, func(u *unit) []*unit {
		return p.targets(u, func(need *analysis.Need) bool { return !need.Deferred })
	})...)
}

func (u *unit) isProcessor() bool {
	return u.holder == nil && u.Helper == "" && u.Roles.Has(analysis.BeanPostProcessor)
}

// isFactory holds for the application's own FactoryBeans. A helper class is usually compiled as its product.
func (u *unit) isFactory() bool {
	return (u.Helper == "" || u.shown) && u.Roles.Has(analysis.FactoryBean)
}

// isOpen reports whether only the instance tells which callbacks it has.
func (u *unit) isOpen() bool { return u.Helper == "" && u.typ.Kind() == reflect.Interface }

func (u *unit) isSingleton() bool { return u.holder == nil && u.scope == beans.ScopeSingleton }

// hasField reports whether the bean exists for as long as the App does. A product is made on first use.
func (u *unit) hasField() bool {
	return u.member != "" && u.isSingleton() && u.IsEager() && !u.isFactory()
}

// mayBeNil reports whether the bean may be a nil pointer or func. One with properties fails instead.
func (u *unit) mayBeNil() bool {
	if u.Helper != "" {
		return u.Helper == fieldHelper && isPointerOrFunc(u.typ)
	}
	return makesNilable(u.Maker) && isPointerOrFunc(u.typ) && len(u.Definition.Properties)+len(u.Calls) == 0
}

func makesNilable(maker *analysis.Call) bool {
	if maker == nil || maker.Func == nil {
		return false
	}
	made := maker.Func.Out[0]
	if maker.Kind == analysis.CallNew || maker.Kind == analysis.CallConversion {
		return made.Kind() == reflect.Func
	}
	return isPointerOrFunc(made) || made.Kind() == reflect.Interface
}

func isPointerOrFunc(t typedesc.Type) bool {
	return t.Kind() == reflect.Pointer || t.Kind() == reflect.Func
}
