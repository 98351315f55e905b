package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// typeIndex lists the beans by type. It is filled when autowiring first needs it.
type typeIndex struct {
	byType map[typedesc.Type][]listing
	sets   map[typedesc.Type]*candidates
	failed map[wish]wiring
	// murky has the beans whose type only building them would tell.
	murky []*bean
	// blind is set if there are beans of which a mistake, or their being elsewhere, hides the type.
	blind bool
}

type listing struct {
	order   int
	factory bool // it is the FactoryBean itself that has the type
}

type candidates struct {
	*autowire.Set
	// maybe is a bean that may turn out to be of the type too, and primary one that would then win.
	maybe, primary *bean
	maybes         []*bean // all that may
}

type wish struct {
	t               typedesc.Type
	qualifier, name string
}

// wiring is the outcome of autowiring one target.
type wiring struct {
	value   *Value // never nil
	err     error
	missing bool
	doubt   string
}

func (c *analyzer) fillIndex() {
	x := &c.index
	x.byType, x.sets, x.failed = map[typedesc.Type][]listing{}, map[typedesc.Type]*candidates{}, map[wish]wiring{}
	x.blind = c.hasParent()
	for i, b := range c.beans {
		if b.raw.Abstract {
			continue
		}
		t := c.valueOfBean(b, false).Type
		switch {
		case t != nil:
			x.byType[t] = append(x.byType[t], listing{order: i})
		case b.orphan || b.maker == nil && b.def.FactoryBean == "" || b.maker != nil && b.maker.err != nil:
			x.blind = true
		default:
			x.murky = append(x.murky, b)
		}
		if c.isFactory(b) {
			x.byType[b.instance] = append(x.byType[b.instance], listing{order: i, factory: true})
		}
	}
}

func (c *analyzer) candidatesOf(want typedesc.Type) *candidates {
	x := &c.index
	if x.sets == nil {
		c.fillIndex()
	}
	if x.sets[want] != nil {
		return x.sets[want]
	}
	var sure, unsure []listing
	for t, listed := range x.byType {
		if match.Fits(t, want) {
			sure = append(sure, listed...)
		} else if isOpenType(t) && (isOpenType(want) || want.AssignableTo(t)) {
			unsure = append(unsure, listed...)
		}
	}
	var all []autowire.Candidate
	for _, l := range inOrder(sure) {
		b := c.beans[l.order]
		if all = append(all, autowire.Candidate{Name: b.Name, Definition: b.def}); l.factory {
			all[len(all)-1].Name = "&" + b.Name
		}
	}
	found := &candidates{Set: autowire.NewSet(want, all)}
	for _, b := range x.murky {
		found.consider(b)
	}
	for _, l := range inOrder(unsure) {
		found.consider(c.beans[l.order])
	}
	x.sets[want] = found
	return found
}

// inOrder keeps a FactoryBean's product where both it and the factory are listed.
func inOrder(listed []listing) []listing {
	rank := func(l listing) int {
		if l.factory {
			return 2*l.order + 1
		}
		return 2 * l.order
	}
	slices.SortFunc(listed, func(a, b listing) int { return rank(a) - rank(b) })
	return slices.CompactFunc(listed, func(a, b listing) bool { return a.order == b.order })
}

func (found *candidates) consider(b *bean) {
	if b.def.NotAutowireCandidate {
		return
	}
	if found.maybes = append(found.maybes, b); found.maybe == nil {
		found.maybe = b
	}
	if found.primary == nil && b.def.Primary {
		found.primary = b
	}
}

// wire finds what an autowired target gets. Names settle a tie.
func (c *analyzer) wire(self *bean, t typedesc.Type, qualifier string, names ...string) wiring {
	w := c.findWiring(self, t, qualifier, names)
	if w.err == nil {
		w.err = c.proxyMisfit(w.value, t)
	}
	for i := 0; i < len(w.value.Items) && w.err == nil; i++ {
		element, _ := autowire.Element(t)
		w.err = c.proxyMisfit(w.value.Items[i], element)
	}
	return w
}

func (c *analyzer) findWiring(self *bean, t typedesc.Type, qualifier string, names []string) wiring {
	if part := autowire.PartFor(t); part != autowire.NoPart {
		return wiring{value: &Value{Kind: PartValue, Part: part, Autowired: true}}
	}
	want := autowire.Want{Self: self.Name, Qualifier: qualifier, QualifiedName: c.CanonicalName(qualifier)}
	for _, name := range names {
		want.Names = append(want.Names, c.CanonicalName(name))
	}
	var maybe *bean
	if element, ok := autowire.Element(t); ok {
		if whole := c.candidatesOf(t).Whole(want, func(name string) typedesc.Type { return c.valueOfName(name).Type }); whole != nil {
			chosen, err := whole.One(want)
			if err != nil {
				return c.unwired(c.candidatesOf(t), nil, err)
			}
			return wiring{value: c.wired(chosen, c.candidatesOf(t).rival(chosen))}
		}
		found := c.candidatesOf(element)
		if all := found.Many(want); len(all) > 0 {
			v := c.wiredAll(t, all, found.maybe)
			v.Rivals = c.rivals(found, want, nil)
			return wiring{value: v}
		}
		maybe = found.maybe
	}
	// Wording a failure reads every candidate. Among many, it does not matter which bean asks.
	const many = 100
	found, key := c.candidatesOf(t), wish{t, qualifier, strings.Join(names, ",")}
	if w, known := c.index.failed[key]; known {
		w.value = &Value{Kind: NullValue, Autowired: true, Unknown: w.value.Unknown}
		return w
	}
	chosen, err := found.One(want)
	if err == nil {
		v := c.wired(chosen, found.rival(chosen))
		v.Rivals = c.rivals(found, want, &chosen)
		return wiring{value: v}
	}
	w := c.unwired(found, maybe, err)
	if len(found.All) > many {
		c.index.failed[key] = w
	}
	return w
}

// rival returns a bean that may turn out to spoil a choice, or nil.
func (found *candidates) rival(chosen autowire.Candidate) *bean {
	if chosen.Definition.Primary {
		return found.primary
	}
	return found.maybe
}

// rivals returns Value.Rivals for the chosen bean or, if that is nil, for a collection.
func (c *analyzer) rivals(found *candidates, want autowire.Want, chosen *autowire.Candidate) []*Bean {
	all := []*Bean{}
	for _, b := range found.maybes {
		isFactory, isSingleton := c.isFactory(b), cmp.Or(b.def.Scope, beans.ScopeSingleton) == beans.ScopeSingleton
		qualifies := b.Name == want.QualifiedName || slices.ContainsFunc(b.def.Qualifiers, func(q beans.Qualifier) bool { return q.Value == want.Qualifier })
		switch {
		case c.instanceType(b) == nil, isFactory && !isSingleton, chosen != nil && chosen.Name == want.Self:
			return nil
		case !isSingleton, b.Name == want.Self, want.Qualifier != "" && !qualifies: // only a singleton's type is ever learnt
		case chosen == nil:
			all = append(all, b.Bean)
		case b.def.Primary, slices.Contains(want.Names, b.Name):
			return nil
		case !chosen.Definition.Primary && (want.Qualifier != "" || !slices.Contains(want.Names, chosen.Name)):
			all = append(all, b.Bean)
		}
	}
	return all
}

func mayBeTheOne(b *bean) string {
	if b == nil {
		return ""
	}
	return fmt.Sprintf("the bean %q may turn out to be the one", b.Name)
}

// wired has the candidate's name as its Text.
func (c *analyzer) wired(chosen autowire.Candidate, rival *bean) *Value {
	v := c.valueOfName(chosen.Name)
	v.Text, v.Autowired, v.Unknown = chosen.Name, true, mayBeTheOne(rival)
	return v
}

func (c *analyzer) wiredAll(t typedesc.Type, all []autowire.Candidate, maybe *bean) *Value {
	v := &Value{Kind: ListValue, Autowired: true}
	if maybe != nil {
		v.Unknown = fmt.Sprintf("the bean %q may turn out to be one of them", maybe.Name)
	}
	for _, candidate := range all {
		if v.Items = append(v.Items, c.wired(candidate, nil)); t.Kind() == reflect.Map {
			v.Kind, v.Keys = MapValue, append(v.Keys, valueOf(candidate.Name))
		}
	}
	return v
}

// needWired notes the beans of a value that wire has returned.
func (r resolution) needWired(wired *Value) *Value {
	wired.Walk(func(v *Value) { r.need(v, strings.HasPrefix(v.Text, "&")) })
	return wired
}

func (c *analyzer) unwired(found *candidates, maybe *bean, err error) wiring {
	w := wiring{err: err, missing: errors.Is(err, beans.ErrNoSuchBean)}
	switch {
	case w.missing && c.index.blind:
		return wiring{value: unknown("the bean may be one whose type is hidden")}
	case !w.missing:
		maybe = found.primary
	case found.maybe != nil:
		maybe = found.maybe
	}
	if maybe != nil {
		w.doubt = mayBeTheOne(maybe)
	} else if w.missing {
		w.doubt = c.doubts.replaces
	}
	w.value = &Value{Kind: NullValue, Autowired: true, Unknown: mayBeTheOne(maybe)}
	return w
}
