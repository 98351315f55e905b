package analysis

import (
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Why a value is unknown.
const (
	atFault  = "it has a mistake"
	openName = "the name of the bean is not known"
)

// resolution resolves the values of one part of a bean, and notes the beans that are built for them.
type resolution struct {
	*analyzer
	site
	purpose
}

// purpose is what the needs of one part have in common.
type purpose struct {
	kind             definition.NeedKind
	member           string
	call             int
	deferred, unsure bool
	inTag            bool
}

func (r resolution) movedTo(pos beans.Position) resolution {
	if pos != (beans.Position{}) {
		r.pos = pos
	}
	return r
}

// need notes the bean, if any, that a value is got from.
func (r resolution) need(v *Value, factory bool) *Value {
	if v.Pos = r.pos; v.bean != nil {
		v.Need = r.needs.New()
		*v.Need = Need{
			Bean: v.bean.Bean, Factory: factory, Kind: r.kind, Member: r.member, Call: r.call, Pos: r.pos,
			Autowired: v.Autowired, Deferred: r.deferred, unsure: r.unsure, bean: v.bean,
		}
		r.bean.Needs = append(r.bean.Needs, v.Need)
	}
	return v
}

func (r resolution) use(name string) *Value {
	return r.need(r.lookUp(r.site, name), strings.HasPrefix(name, "&"))
}

func (r resolution) resolve(source beans.Value) (v *Value) {
	if source != nil {
		r = r.movedTo(source.Position())
	}
	switch s := source.(type) {
	case nil, beans.Null:
		v = &Value{Kind: NullValue}
	case beans.Text:
		v = r.text(s)
	case beans.Ref:
		v = r.ref(s)
	case beans.IDRef:
		v = r.idRef(s)
	case beans.Inner:
		v = r.innerValue(s)
	case beans.List:
		v = r.list(s)
	case beans.Map:
		v = &Value{Kind: MapValue}
		for _, entry := range s.Entries {
			v.Keys, v.Items = append(v.Keys, r.item(entry.Key, s.KeyType)), append(v.Items, r.item(entry.Value, s.ValueType))
		}
	case beans.BoundMethod:
		v = r.boundMethod(s)
	case beans.Object:
		v = valueOf(s.Value)
	default:
		v = unknown(atFault)
	}
	v.Source, v.Pos = source, r.pos
	return v
}

// list gets a bean only once for a set, however often it is named.
func (r resolution) list(list beans.List) *Value {
	v, named := &Value{Kind: ListValue}, map[beans.Ref]bool{}
	for _, item := range list.Items {
		if ref, ok := item.(beans.Ref); ok && list.Kind == beans.KindSet {
			if ref.Pos = (beans.Position{}); named[ref] {
				continue
			}
			named[ref] = true
		}
		v.Items = append(v.Items, r.item(item, list.ValueType))
	}
	if list.Kind == beans.KindSet {
		v.Kind = SetValue
	}
	return v
}

func valueOf(constant any) *Value {
	switch c := constant.(type) {
	case nil:
		return &Value{Kind: NullValue}
	case string:
		return &Value{Kind: TextValue, Text: c}
	case []any:
		list := &Value{Kind: ListValue}
		for _, item := range c {
			list.Items = append(list.Items, valueOf(item))
		}
		return list
	default:
		return &Value{Kind: ConstantValue, Type: typedesc.Of(reflect.TypeOf(constant)), Constant: constant}
	}
}

// item reports an unknown type of a collection's items at the collection, and so only once.
func (r resolution) item(source beans.Value, itemType string) *Value {
	if text, ok := source.(beans.Text); ok && itemType != "" && (text.Type == "" || text.Type == itemType) {
		if r.typeNamed(itemType) == nil {
			r.movedTo(text.Pos).evaluate(text)
			return &Value{Source: source, Pos: text.Pos, Unknown: atFault}
		}
		text.Type = itemType
		source = text
	}
	return r.resolve(source)
}

func (r resolution) typeNamed(name string) typedesc.Type {
	if r.isOpen(name) || !r.typed() && !convert.IsWellKnown(name) {
		return nil
	}
	t, err := r.rules.TypeNamed(name)
	if err != nil {
		r.report(r.about(name), err)
		return nil
	}
	return t
}

func (r resolution) text(text beans.Text) *Value {
	v := r.evaluate(text)
	if text.Type == "" {
		return v
	}
	t := r.typeNamed(text.Type)
	if t == nil {
		return unknown(atFault)
	}
	v.Source, v.Pos, r.secrets = text, r.pos, append(r.secrets, v.texts(false)...)
	if misfits := r.misfits(v, t); misfits != nil {
		r.report(r.site, misfits...)
		return unknown(atFault)
	}
	r.warnOfModes(v, t)
	if typedesc.IsAny(t) || t == typedesc.For[string]() && (v.Kind == TextValue || v.Kind == SettingValue || v.Kind == NullValue) {
		return v
	}
	return &Value{Kind: TypedValue, Type: t, Items: []*Value{v}, Secret: v.Secret}
}

func (r resolution) evaluate(text beans.Text) (v *Value) {
	switch kept := r.Keeps(text.Value) || r.inTag && r.KeepValues && placeholder.Has(text.Value); {
	case kept && expr.Has(text.Value):
		v = r.keptExpression(text)
	case kept:
		v = &Value{Kind: SettingValue, Text: text.Value}
	case r.isOpen(text.Value):
		v = unknown("the value of a placeholder is not known")
	case expr.Has(text.Value):
		v = r.expression(text)
	default:
		v = r.values.New()
		v.Kind, v.Text = TextValue, text.Value
	}
	v.Secret = text.Secret
	return v
}

// name evaluates the name of a bean.
func (r resolution) name(name string) *Value {
	return r.evaluate(beans.Text{Value: name, Secret: slices.Contains(placeholder.SecretNames(r.bean.def), name)})
}

func (r resolution) idRef(ref beans.IDRef) *Value {
	if name := r.name(ref.Name); name.Kind == TextValue && r.exists(r.bean, name.Text, r.pos, r.what) {
		return name
	}
	return unknown(openName)
}

func (r resolution) ref(ref beans.Ref) *Value {
	if !ref.Parent && !r.KeepValues && !strings.Contains(ref.Name, "{") && placeholder.SecretNames(r.bean.def) == nil {
		return r.use(ref.Name) // as most are: there is nothing to evaluate or to hide
	}
	name := r.name(ref.Name)
	r.secrets = append(slices.Clip(r.secrets), name.texts(false)...)
	switch {
	case name.Kind != TextValue:
		return unknown(openName)
	case !ref.Parent:
		return r.use(name.Text)
	case !r.hasParent():
		r.report(r.doubted(inChildContext), wording.NoParent(ref.Name))
	case r.byName[r.CanonicalName(name.Text)] == nil:
		r.exists(r.bean, name.Text, r.pos, r.what)
	}
	return unknown("the bean is in a parent context")
}

func (r resolution) innerValue(inner beans.Inner) *Value {
	if inner.Definition == nil {
		return unknown(atFault)
	}
	b := r.innerBean(r.bean, inner)
	if b.visited == underWay {
		r.report(r.site, wording.Loop([]string{b.Name, b.Name}, "the inner bean inherits the value that holds it"))
		return unknown(atFault)
	}
	r.visit(b)
	return r.need(r.valueOfBean(b, false), false)
}

func (r resolution) boundMethod(bound beans.BoundMethod) *Value {
	if receiver := r.use(bound.Bean); receiver.Type != nil {
		method, err := r.method(receiver.Type, bound.Method)
		if r.report(r.site, err); method != nil {
			return &Value{Kind: MethodValue, Method: method, Items: []*Value{receiver}}
		}
	}
	return unknown("the bean is not known to have the method")
}
