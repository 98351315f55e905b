package compile

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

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

// provided lists the beans that a unit is given providers of.
func (u *unit) provided() (all []*analysis.Bean) {
	for _, whole := range u.Values() {
		whole.Walk(func(v *analysis.Value) {
			if v.Kind == analysis.ProviderValue && v.Items[0].Need != nil && v.Items[0].Need.IsProduct() {
				all = append(all, v.Items[0].Need.Bean)
			}
		})
	}
	return all
}

// refuseUnaskedFactories refuses a FactoryBean that may be unfinished when autowiring or a provider
// asks for the type of its product: the interpreter would build it out of turn.
func (p *program) refuseUnaskedFactories() {
	var byType []*unit
	providing := map[*analysis.Bean][]*unit{}
	for _, u := range p.units {
		if u.looksByType() {
			byType = append(byType, u)
		}
		for _, factory := range u.provided() {
			providing[factory] = append(providing[factory], u)
		}
	}
	turns := sync.OnceValue(p.turns)
	for _, u := range p.units {
		if u.holder != nil || !u.isFactory() || u.Helper != "" || makesProxy(u.Bean) {
			continue
		}
		for _, asker := range slices.Concat(byType, providing[u.Bean]) {
			finished, isBuilt := turns()[turn{u.Written, analysis.Initialized}]
			if begun, asks := turns()[turn{asker.Written, analysis.Instantiated}]; !isBuilt || !u.isSingleton() || asks && begun <= finished {
				p.refuse(u.Bean, beans.Position{}, "it would be built out of turn, to tell "+strconv.Quote(asker.name)+" the type of its product",
					"make it an eager singleton and define it before that bean, or make the product with factory-method")
				break
			}
		}
	}
}

type turn struct {
	of   *beans.Definition
	kind analysis.EventKind
}

// turns says when the start first takes each step for a bean. A constructor's arguments are looked for
// before they are built, so an instantiation counts from when the start came to the eager singleton that
// has led to it.
func (p *program) turns() map[turn]int {
	turns := map[turn]int{}
	next, settled := 0, 0 // the eager singleton that the start is at, and the event with which it began
	done := map[*analysis.Bean]bool{}
	for i, event := range p.Result.Order().Build {
		b, at := event.Instance.Bean, i
		if event.Kind == analysis.Instantiated {
			at = settled
		}
		if _, taken := turns[turn{b.Written, event.Kind}]; !taken {
			turns[turn{b.Written, event.Kind}] = at
		}
		done[b] = done[b] || event.Kind == analysis.Initialized
		for ; next < len(p.Result.Beans) && (done[p.Result.Beans[next]] || !p.Result.Beans[next].IsEager()); next++ {
			if p.Result.Beans[next] == b {
				settled = i + 1
			}
		}
	}
	return turns
}
