package compile

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// This file is about autowiring beside beans whose types are hidden: see analysis.Value.Rivals.

func (f *function) turnsOut(rival *analysis.Bean, t typedesc.Type) string {
	return fmt.Sprintf("%s[%s](b, %s)", f.compiled("TurnsOut"), f.name(t), f.named[rival].constant)
}

// checkRivals comes before the first bean of an autowired value is got.
func (f *function) checkRivals(v *analysis.Value) {
	for _, rival := range v.Rivals {
		if v.Need != nil {
			f.failIf(f.turnsOut(rival, v.To), "ErrNotUnique", fmt.Sprintf("2 beans are of type %s: %q and %q", v.To, v.Need.Bean.Name, rival.Name))
		} else {
			f.joins[join{v, rival}] = f.define("has"+f.named[rival].shortName(), f.turnsOut(rival, v.Type.Elem()), false)
		}
	}
}

// join is a rival that a collection may have.
type join struct {
	collection *analysis.Value
	rival      *analysis.Bean
}

// autowiredItems gets the beans of a collection that has rivals. One that does not join it is nil.
func (f *function) autowiredItems(v *analysis.Value) (keys, items []operand) {
	f.bean(v.Items[0].Need) // which checks the rivals
	all := slices.Concat(v.Rivals, mapped(v.Items, func(item *analysis.Value) *analysis.Bean { return item.Need.Bean }))
	slices.SortStableFunc(all, func(a, b *analysis.Bean) int {
		return slices.Index(f.Result.Beans, a) - slices.Index(f.Result.Beans, b)
	})
	rest, t := v.Items, v.Type.Elem()
	for _, b := range all {
		has, isRival := f.joins[join{v, b}]
		if !isRival {
			keys, items = append(keys, operand{code: strconv.Quote(rest[0].Text), untyped: true}), append(items, f.value(rest[0]))
			rest = rest[1:]
			continue
		}
		if !typedesc.Nilable(t) {
			f.refuse("the bean "+strconv.Quote(b.Name)+" may turn out to be one of them", "let the collection hold pointers or interfaces")
		}
		name := f.local(f.named[b].shortName())
		f.line("var %[1]s %[2]s\nif %[3]s {\nvar err error\nif %[1]s, err = %[4]s[%[2]s](b, %[5]s); err != nil {\nreturn nil, err\n}\n}",
			name, f.name(t), has, f.compiled("Get"), f.named[b].constant)
		keys, items = append(keys, operand{code: strconv.Quote(b.Name), untyped: true}), append(items, operand{code: name, typ: t})
	}
	return keys, items
}

func (u *unit) hasRivals() (has bool) {
	for _, whole := range u.Values() {
		whole.Walk(func(v *analysis.Value) { has = has || len(v.Rivals) > 0 })
	}
	return has
}

// looksByType reports whether building a unit asks for the beans of some type.
func (u *unit) looksByType() bool {
	mode := u.Definition.Autowire
	return mode == beans.AutowireByType || mode == beans.AutowireConstructor ||
		slices.ContainsFunc(u.Needs, func(need *analysis.Need) bool { return need.Autowired && mode != beans.AutowireByName }) ||
		slices.ContainsFunc(u.Properties, func(p analysis.Property) bool { return p.Origin == analysis.FromTag && p.Value.Autowired })
}

// refuseUnaskedFactories refuses a lookup by type that may come before a FactoryBean is finished: the
// interpreter would build that out of turn, to ask what it makes.
func (p *program) refuseUnaskedFactories() {
	factories := slices.DeleteFunc(slices.Clone(p.units), func(u *unit) bool {
		return u.holder != nil || !u.isFactory() || u.Helper != "" || makesProxy(u.Bean)
	})
	if len(factories) == 0 || !slices.ContainsFunc(p.units, (*unit).looksByType) {
		return
	}
	askers, finished := map[*beans.Definition]*unit{}, map[*beans.Definition]bool{}
	var first *unit
	for _, u := range slices.Backward(p.units) {
		if u.looksByType() {
			askers[u.Written], first = u, u
		}
	}
	for _, event := range p.Result.Order().Build {
		written := event.Instance.Bean.Written
		if askers[written] != nil {
			first = askers[written]
			break
		}
		finished[written] = finished[written] || event.Kind == analysis.Initialized
	}
	for _, u := range factories {
		if !finished[u.Written] || !u.isSingleton() {
			p.refuse(u.Bean, beans.Position{}, "it would be built out of turn, to tell its product's type when "+strconv.Quote(first.name)+" is autowired",
				"make it an eager singleton and define it before the beans that are autowired, or make the product with factory-method")
		}
	}
}
