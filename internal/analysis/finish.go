package analysis

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// result completes what the visits have noted, now that every bean's type is as narrow as it gets.
func (c *analyzer) result() *Result {
	r := &Result{
		Registry: c.Registry, Configurers: c.Configurers(), Unknown: c.unknownDefinitions(),
		Packages: c.Packages, Profiles: c.Profiles, Classpath: c.Classpath(), ResolvedNames: c.ResolvedNames(),
		byName: make(map[string]*Bean, len(c.beans)), noCycles: c.NoCycles, byType: c.index.sets != nil,
	}
	r.Advisors = c.weaving.inUse()
	all := slices.Concat(c.beans, c.innerList)
	for _, b := range all {
		c.describe(b)
	}
	for _, b := range all {
		switch {
		case b.visited == notStarted:
			continue
		case b.holder != nil:
			r.Inner = append(r.Inner, b.Bean)
		default:
			r.Beans, r.byName[b.Name] = append(r.Beans, b.Bean), b.Bean
		}
		c.bindParts(b)
	}
	return r
}

func (c *analyzer) unknownDefinitions() (all []Unknown) {
	note := func(unknown bool, reason string) {
		if unknown {
			all = append(all, Unknown{Of: OfDefinitions, Reason: reason})
		}
	}
	note(!c.typed(), "there are no Go types")
	note(c.hasParent(), "a parent context has more beans")
	note(c.doubts.unread != "", "a file or a component scan has failed")
	note(c.misconfigured, "a configurer has failed, or takes the application's code to build")
	for _, configurer := range c.Configurers() {
		if configurer.Overrides && c.KeepValues {
			all = append(all, Unknown{OfDefinitions, configurer.Bean, configurer.Pos, "its settings may override any property"})
		}
	}
	return all
}

// lacks notes something that is not known of a bean.
func (b *bean) lacks(of Aspect, pos beans.Position, reason string) {
	b.Unknown = append(b.Unknown, Unknown{of, b.Name, cmp.Or(pos, b.raw.Pos), reason})
}

func (c *analyzer) describe(b *bean) {
	b.Written, b.Definition = b.raw, cmp.Or(b.def, b.raw)
	b.Scope = cmp.Or(b.Definition.Scope, beans.ScopeSingleton)
	if b.holder != nil {
		b.Holder = b.holder.Bean
	}
	if b.visited == notStarted {
		return
	}
	b.Helper, b.Roles = c.helperOf(b), c.rolesOf(b.Type)
	if b.Maker == nil {
		b.lacks(OfMaker, b.from.maker, "the function that makes it is not known")
	}
	if isOpenType(b.Type) {
		b.lacks(OfType, b.from.maker, "only building it tells its type")
	}
	if b.Roles.Has(FactoryBean) {
		if b.Product = c.productType(b); b.Product == nil {
			b.lacks(OfProduct, b.from.maker, "only building it tells the type of its product")
		}
	}
}

func (c *analyzer) bindParts(b *bean) {
	for _, v := range b.Values() {
		c.bind(v, v.To, false)
		v.Walk(func(v *Value) {
			if v.Unknown != "" && v.Rivals != nil {
				b.lacks(OfRival, v.Pos, v.Unknown)
			} else if v.Unknown != "" {
				b.lacks(OfValue, v.Pos, v.Unknown)
			}
			if v.Kind == ExpressionValue && c.hidesOrder(v) {
				b.lacks(OfOrder, v.Pos, "only evaluating the expression tells which beans it gets, and how often")
			}
		})
	}
	for _, p := range b.Properties {
		if p.Path == nil {
			b.lacks(OfMember, p.Pos, "the bean is not known to have the property")
		}
		for _, step := range p.Path {
			if step.Key != nil {
				c.bind(step.Key, step.Key.To, false)
			}
		}
	}
	for _, injected := range b.Injected {
		if injected.Field.Type == nil || injected.Need == nil {
			b.lacks(OfMember, injected.Pos, "the field or its bean is not known")
		}
	}
	calls := slices.Clip(b.Calls)
	if b.RunCall != nil {
		calls = append(calls, *b.RunCall)
	}
	for _, call := range calls {
		if call.Func == nil {
			b.lacks(OfMember, call.Pos, "the function that is called is not known")
		}
	}
}

// hidesOrder reports whether an expression may get other beans than its items, or one of those again.
func (c *analyzer) hidesOrder(v *Value) bool {
	if v.Template == nil {
		return true
	}
	named := slices.DeleteFunc(v.Template.Names(), func(name string) bool { return !c.isBean(name) })
	return len(named) > len(v.Items) ||
		slices.ContainsFunc(v.Items, func(item *Value) bool { return item.Need != nil && item.Need.Bean.Scope != beans.ScopeSingleton })
}

// nameTarget tells a value the name of the property or parameter that takes it.
func nameTarget(whole *Value, name string) {
	whole.Secret = whole.Secret || redact.IsSecret(name)
	nameNeeds(whole, name)
}

func nameNeeds(whole *Value, name string) {
	whole.Walk(func(v *Value) {
		if v.Need != nil && v.Need.Member == "" {
			v.Need.Member = name
		}
	})
}

// bind works out how a value, and each of its parts, gets the type that takes it, which may be nil.
func (c *analyzer) bind(v *Value, to typedesc.Type, secret bool) {
	v.To, v.Secret = to, v.Secret || secret
	var keyType, itemType typedesc.Type
	switch v.Kind {
	case TextValue, SettingValue:
		v.Type = typedesc.For[string]()
	case TypedValue:
		itemType = v.Type
	case BeanValue:
		v.settleBean()
	case ProviderValue:
		itemType, _ = convert.Provided(to)
	case ListValue, SetValue:
		if v.Type, _ = convert.ListTarget(cmp.Or(to, typedesc.For[any]()), len(v.Items)); v.Type != nil {
			itemType, _ = convert.ItemType(v.Type)
		}
	case MapValue:
		if v.Type = mapType(v, cmp.Or(to, typedesc.For[any]())); v.Type != nil {
			keyType, itemType = v.Type.Key(), v.Type.Elem()
		}
	}
	for i, item := range v.Items {
		secret := v.Secret
		if v.Keys != nil {
			c.bind(v.Keys[i], keyType, false)
			secret = secret || redact.IsSecret(v.Keys[i].Text)
		}
		c.bind(item, itemType, secret)
	}
	if v.Type != nil && to != nil && (!c.Brief || v.Secret) { // the parts of a secret are to be hidden too
		key := [2]typedesc.Type{v.Type, to}
		if v.Conversion = c.conversions[key]; v.Conversion == nil {
			v.Conversion = c.rules.Conversion(v.Type, to)
			c.conversions[key] = v.Conversion
		}
		if v.Kind == TextValue {
			v.parse()
		}
	}
}

func (v *Value) settleBean() {
	if v.Need == nil {
		return // it is at fault
	}
	if v.Type = v.Need.Bean.Type; v.Need.IsProduct() {
		v.Kind, v.Type = ProductValue, v.Need.Bean.Product
	}
	if v.Need.Bean.Holder != nil {
		v.Kind = InnerValue
	}
}

// mapType follows convert.Map where the target does not say.
func mapType(v *Value, to typedesc.Type) typedesc.Type {
	t, _ := convert.MapTarget(to)
	source, _ := v.Source.(beans.Map)
	switch {
	case !typedesc.IsAny(to):
		return t
	case source.Props:
		return typedesc.For[map[string]string]()
	case slices.ContainsFunc(v.Keys, func(key *Value) bool { return key.Kind != TextValue && key.Kind != SettingValue }):
		return t
	default:
		return typedesc.For[map[string]any]()
	}
}

// parse takes a text apart as its conversion says.
func (v *Value) parse() {
	parts := func(texts []string, by *convert.Conversion) (all []*Value) {
		for _, text := range texts {
			part := &Value{Kind: TextValue, Pos: v.Pos, Type: by.From, To: by.To, Conversion: by, Text: text, Secret: v.Secret}
			part.parse()
			all = append(all, part)
		}
		return all
	}
	constant, keys, items := v.Conversion.Parse(v.Text)
	v.Constant, v.Keys, v.Items = constant, parts(keys, v.Conversion.Key), parts(items, v.Conversion.Elem)
}
