package compile

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// value writes what it takes to get a value, and returns an operand that is assignable to v.To.
func (f *function) value(v *analysis.Value) operand {
	if v.To == nil { // the bean is refused for what keeps that from being known
		return operand{code: "nil", typ: typedesc.For[any]()}
	}
	switch v.Kind {
	case analysis.NullValue:
		return f.zero(v.To)
	case analysis.TextValue:
		return f.text(v)
	case analysis.SettingValue:
		return f.setting(v)
	case analysis.ConstantValue:
		return f.constantValue(v.Constant, v.To)
	case analysis.ExpressionValue:
		return f.expression(v)
	case analysis.TypedValue:
		return f.convert(f.exact(f.value(v.Items[0])).as(v.Type), v.To)
	case analysis.BeanValue, analysis.ProductValue, analysis.InnerValue:
		return f.beanValue(v)
	case analysis.SelfValue:
		return f.convert(operand{code: f.self, typ: v.Type}, v.To)
	case analysis.ListValue, analysis.SetValue:
		return f.convert(f.list(v, v.Type), v.To)
	case analysis.MapValue:
		return f.convert(f.table(v, v.Type), v.To)
	case analysis.ProviderValue:
		return f.provider(v)
	case analysis.MethodValue:
		return f.methodValue(v)
	default: // a PartValue, since an UnknownValue is refused already
		f.at(v.Pos, f.what)
		f.refuse(asksForContainer, giveItBeans)
		return f.zero(v.To)
	}
}

// given is value for a whole argument or property. A bean that it takes by value is copied only when
// the call is made or the property is set.
func (f *function) given(v *analysis.Value) operand {
	if v.Need == nil || v.Conversion == nil || v.Conversion.Route != convert.Deref {
		return f.value(v)
	}
	op := f.bean(v.Need)
	if op.loose || op.typ != v.Type {
		return f.value(v)
	}
	if op.mayBeNil && convert.TakesNull(v.To) {
		op.code = call(f.std("cmp", "Or"), op.code, call("new", f.name(v.To)))
	} else if op.mayBeNil {
		f.failIf(op.code+" == nil", "ErrConversion", "cannot use null as "+v.To.String())
	}
	return operand{code: "*" + op.code, typ: v.To}
}

func (op operand) as(t typedesc.Type) operand {
	op.typ = t
	return op
}

// exact gives a constant its type, for where nothing else would.
func (f *function) exact(op operand) operand {
	if op.loose {
		f.name(op.typ)
	}
	if !op.untyped {
		return op
	}
	switch op.untyped = false; {
	case op.typ == typedesc.For[string](), op.typ == typedesc.For[int](), op.typ == typedesc.For[bool](), op.typ.Kind() == reflect.Interface:
	default:
		op.code = f.converted(op.typ, op.code)
	}
	return op
}

// convert follows the route from an operand's type to another.
func (f *function) convert(op operand, to typedesc.Type) operand {
	if op.typ == to {
		return op
	}
	switch c := f.rules().Conversion(op.typ, to); {
	case op.loose:
		return f.convertLater(op, to)
	case c.Route == convert.Assign && op.mayBeNil && to.Kind() == reflect.Interface && f.canSpell(to):
		name := f.local(f.hint)
		f.line("var %[1]s %[2]s\nif %[3]s != nil { // a nil pointer in an interface would not be nil\n%[1]s = %[3]s\n}", name, f.spell(to), op.code)
		return operand{code: name, typ: to}
	case c.Route == convert.Assign && op.mayBeNil && to.Kind() == reflect.Interface:
		return operand{code: op.code, typ: to, loose: true}
	case c.Route == convert.Assign && to.Kind() == reflect.Interface:
		return f.exact(op)
	case c.Route == convert.Assign:
		return op
	case c.Route == convert.Deref && !op.mayBeNil:
		return f.temporary(op.typ.Elem(), "*"+op.code, false)
	case c.Route == convert.Deref && convert.TakesNull(to) && f.canSpell(to):
		name := f.local(f.hint)
		f.line("var %[1]s %[2]s\nif %[3]s != nil {\n%[1]s = *%[3]s\n}", name, f.spell(to), op.code)
		return operand{code: name, typ: to}
	case c.Route == convert.Retype:
		return operand{code: f.converted(to, op.code), typ: to}
	case c.Route == convert.Address && !op.mayBeNil:
		return f.pointerTo(f.convert(op, to.Elem()), to)
	case c.Route == convert.Wrap && !op.mayBeNil:
		return operand{code: f.name(to) + "{" + f.convert(op, to.Elem()).code + "}", typ: to}
	case c.Route == convert.Number && isWidening(op.typ, to):
		return operand{code: f.converted(to, op.code), typ: to}
	default:
		return f.convertLater(op, to)
	}
}

// isWidening reports whether every whole number of one type is one of another, on any system.
func isWidening(from, to typedesc.Type) bool {
	signed := []reflect.Kind{reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int, reflect.Int64}
	source := slices.Index(signed, from.Kind())
	return source >= 0 && source <= slices.Index(signed, to.Kind())
}

// convertLater leaves a conversion that only the value can decide, or that may fail, to the running program.
func (f *function) convertLater(op operand, to typedesc.Type) operand {
	if !f.canSpell(to) && needsNoConverter(to) {
		return operand{code: op.code, typ: to, loose: true}
	}
	if op.untyped {
		op = f.exact(op)
	}
	t := f.carrier(to)
	return carried(f.temporary(t, fmt.Sprintf("%s[%s](%s)", f.values("Convert"), f.name(t), op.code), true), to)
}

// pointerTo returns a pointer to a copy of an operand that is assignable to the pointer's element.
func (f *function) pointerTo(elem operand, pointer typedesc.Type) operand {
	switch t := pointer.Elem(); {
	case elem.typ != t:
		elem.code = call("new", f.converted(t, elem.code))
	case elem.temporary:
		elem.code = "&" + elem.code
	default:
		elem.code = call("new", f.exact(elem).code)
	}
	return operand{code: elem.code, typ: pointer}
}

// list writes the items of a list, or of a text with commas, as a slice, an array or a set.
func (f *function) list(v *analysis.Value, t typedesc.Type) operand {
	items, varies := f.items(v)
	if t.Kind() == reflect.Map {
		member := "struct{}{}"
		if t.Elem().Kind() == reflect.Bool {
			member = "true"
		}
		return carried(f.mapLiteral(t, items, slices.Repeat([]operand{{code: member}}, len(items))), t)
	}
	list := operand{typ: f.holder(t)}
	list.code = f.spell(list.typ) + braces(mapped(items, func(item operand) string { return f.element(item, t) }))
	switch {
	case varies && v.Kind == analysis.SetValue && t.Kind() == reflect.Array:
		f.refuse("only the running program can tell which items of the set are repeats", "use a <list>, or a slice in place of the array")
	case varies && v.Kind == analysis.SetValue:
		list = f.temporary(list.typ, call(f.values("Distinct"), list.code), false)
	case v.Autowired && (f.processed || len(v.Rivals) > 0 || slices.ContainsFunc(v.Items, f.mayBeOutOfLine)):
		list = f.temporary(list.typ, call(f.compiled("InOrder"), list.code), false)
	}
	return carried(list, t)
}

// items leaves out what a set is known to repeat, and reports whether it may repeat more.
func (f *function) items(v *analysis.Value) (items []operand, varies bool) {
	if len(v.Rivals) > 0 {
		_, items = f.autowiredItems(v)
		return items, true
	}
	var seen convert.Set
	unknown := 0
	for _, item := range v.Items {
		if key, known := identity(item); !known {
			unknown++
		} else if v.Kind == analysis.SetValue && !seen.Add(key) {
			continue
		}
		items = append(items, f.value(item))
	}
	return items, unknown > 0 && len(items) > 1
}

// identity returns what a set compares an item by, if that is known already.
func identity(v *analysis.Value) (key any, known bool) {
	switch v.Kind {
	case analysis.NullValue, analysis.ConstantValue:
		return v.Constant, true
	case analysis.TextValue:
		return v.Text, true
	case analysis.TypedValue:
		inner := v.Items[0]
		return [2]any{v.Type, fmt.Sprint(inner.Constant)}, inner.Kind == analysis.TextValue && inner.Constant != nil
	case analysis.ListValue, analysis.SetValue, analysis.MapValue, analysis.MethodValue:
		return v, true // never a repeat
	default:
		return nil, false
	}
}

// mayBeOutOfLine reports whether an autowired bean may be sorted to another place, or left out.
func (f *function) mayBeOutOfLine(item *analysis.Value) bool {
	target := f.target(f.u, item.Need)
	return target == nil || target.Roles.Has(analysis.Ordered) || target.isOpen() || target.isFactory() || target.mayBeNil()
}

// table writes the entries of a map, or of a text of pairs.
func (f *function) table(v *analysis.Value, t typedesc.Type) operand {
	var keys, values []operand
	if len(v.Rivals) > 0 {
		keys, values = f.autowiredItems(v)
	} else {
		for i, item := range v.Items {
			keys = append(keys, f.value(v.Keys[i]))
			values = append(values, f.value(item))
		}
	}
	table := f.mapLiteral(t, keys, values)
	if v.Autowired && typedesc.Nilable(t.Elem()) && (len(v.Rivals) > 0 || slices.ContainsFunc(v.Items, f.mayBeOutOfLine)) {
		table = f.temporary(table.typ, table.code, false)
		f.line("%s(%s, func(_ %s, bean %s) bool { return bean == nil })", f.std("maps", "DeleteFunc"), table.code, f.spell(table.typ.Key()), f.spell(table.typ.Elem()))
	}
	return carried(table, t)
}

// mapLiteral keeps the last of the entries that have one key, since Go refuses a constant twice.
func (f *function) mapLiteral(t typedesc.Type, keys, values []operand) operand {
	holder := f.holder(t)
	if len(keys) > 1 && slices.ContainsFunc(keys, func(key operand) bool { return !key.untyped }) { // a literal leaves their order open
		table := f.temporary(holder, call("make", f.spell(holder)), false)
		for i, key := range keys {
			f.line("%s[%s] = %s", table.code, f.element(key, t), f.element(values[i], t))
		}
		return table
	}
	var entries []string
	last := map[string]int{}
	for i, key := range keys {
		last[key.code] = i
	}
	for i, key := range keys {
		if last[key.code] == i {
			entries = append(entries, f.element(key, t)+": "+f.element(values[i], t))
		} else if token.IsIdentifier(values[i].code) && !values[i].untyped && values[i].typ != nil {
			f.line("_ = %s", values[i].code)
		}
	}
	return operand{code: f.spell(holder) + braces(entries), typ: holder}
}

// braces gives each element a line of its own, unless all fit into one.
func braces(elements []string) string {
	const longest = 60
	if joined := strings.Join(elements, ", "); len(joined) <= longest {
		return "{" + joined + "}"
	}
	return "{\n" + strings.Join(elements, ",\n") + ",\n}"
}

func (p *program) rules() convert.Rules { return convert.Rules{Classes: p.Classes} }
