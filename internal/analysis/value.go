package analysis

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// form says how much is known of a value.
type form uint8

const (
	unknownForm form = iota
	nullForm
	textForm
	listForm
	mapForm
	typedForm // only its type, which may be an interface
	methodForm
)

// value describes what the factory would resolve.
type value struct {
	form        form
	source      beans.Value
	text        string
	secret      bool
	typ         typedesc.Type
	constant    any // the result of an expression
	keys, items []value
	bean        *bean // that the value is, or is the product of
	method      *typedesc.Method
}

// texts lists the value's texts that are secrets, or all of them.
func (v value) texts(all bool) []string {
	var texts []string
	if v.form == textForm && (all || v.secret) {
		texts = append(texts, v.text)
	}
	for _, item := range v.items {
		texts = append(texts, item.texts(all)...)
	}
	return texts
}

// resolution resolves the values of one part of a bean, and notes the beans that are built for them.
type resolution struct {
	*analyzer
	site
	edges *[]loops.Edge
}

func (r resolution) movedTo(pos beans.Position) resolution {
	if pos != (beans.Position{}) {
		r.pos = pos
	}
	return r
}

func (r resolution) build(b *bean) {
	if b != nil && r.edges != nil {
		*r.edges = append(*r.edges, loops.Edge{To: &b.Node, Pos: r.pos})
	}
}

func (r resolution) use(name string) value {
	v := r.lookUp(r.site, name)
	r.build(v.bean)
	return v
}

func (r resolution) resolve(source beans.Value) (v value) {
	if source == nil {
		return value{form: nullForm}
	}
	r = r.movedTo(source.Position())
	switch s := source.(type) {
	case beans.Null:
		v.form = nullForm
	case beans.Text:
		v = r.text(s)
	case beans.Ref:
		v = r.ref(s)
	case beans.IDRef:
		v = r.idRef(s)
	case beans.Inner:
		v = r.innerValue(s)
	case beans.List:
		v.form = listForm
		for _, item := range s.Items {
			v.items = append(v.items, r.item(item, s.ValueType))
		}
	case beans.Map:
		v.form = mapForm
		for _, entry := range s.Entries {
			v.keys, v.items = append(v.keys, r.item(entry.Key, s.KeyType)), append(v.items, r.item(entry.Value, s.ValueType))
		}
	case beans.BoundMethod:
		v = r.boundMethod(s)
	case beans.Object:
		v = valueOf(s.Value)
	}
	v.source = source
	return v
}

func valueOf(constant any) value {
	switch c := constant.(type) {
	case nil:
		return value{form: nullForm}
	case string:
		return value{form: textForm, text: c}
	case []any:
		list := value{form: listForm}
		for _, item := range c {
			list.items = append(list.items, valueOf(item))
		}
		return list
	default:
		return value{form: typedForm, typ: typedesc.Of(reflect.TypeOf(constant)), constant: constant}
	}
}

// item reports an unknown type of a collection's items at the collection, and so only once.
func (r resolution) item(source beans.Value, itemType string) value {
	if text, ok := source.(beans.Text); ok && itemType != "" && (text.Type == "" || text.Type == itemType) {
		if r.typeNamed(itemType) == nil {
			r.movedTo(text.Pos).evaluate(text)
			return value{source: source}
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

func (r resolution) text(text beans.Text) value {
	v := r.evaluate(text)
	v.secret = text.Secret
	if text.Type == "" {
		return v
	}
	t := r.typeNamed(text.Type)
	if t == nil {
		return value{}
	}
	v.source, r.secrets = text, append(r.secrets, v.texts(false)...)
	if misfits := r.misfits(v, t); misfits != nil {
		r.report(r.site, misfits...)
		return value{}
	}
	r.warnOfModes(v, t)
	if v.form != typedForm && (t == typedesc.For[string]() || typedesc.IsAny(t)) {
		return v
	}
	return value{form: typedForm, typ: t}
}

func (r resolution) evaluate(text beans.Text) value {
	switch {
	case r.isOpen(text.Value):
		return value{}
	case expr.Has(text.Value):
		v := r.expression(text)
		v.secret = text.Secret
		return v
	default:
		return value{form: textForm, text: text.Value}
	}
}

// name evaluates the name of a bean.
func (r resolution) name(name string) value {
	return r.evaluate(beans.Text{Value: name, Secret: slices.Contains(placeholder.SecretNames(r.bean.def), name)})
}

func (r resolution) idRef(ref beans.IDRef) value {
	if name := r.name(ref.Name); name.form == textForm && r.exists(r.bean, name.text, r.pos, r.what) {
		return name
	}
	return value{}
}

func (r resolution) ref(ref beans.Ref) value {
	name := r.name(ref.Name)
	r.secrets = append(slices.Clip(r.secrets), name.texts(false)...)
	switch {
	case name.form != textForm:
	case !ref.Parent:
		return r.use(name.text)
	case !r.hasParent():
		r.report(r.doubted(inChildContext),
			wording.NoParent(ref.Name))
	case r.byName[r.CanonicalName(name.text)] == nil:
		r.exists(r.bean, name.text, r.pos, r.what)
	}
	return value{}
}

func (r resolution) innerValue(inner beans.Inner) value {
	if inner.Definition == nil {
		return value{}
	}
	b := r.innerBean(r.bean, inner)
	if b.visited == underWay {
		r.report(r.site, wording.Loop([]string{b.Name, b.Name}, "the inner bean inherits the value that holds it"))
		return value{}
	}
	r.visit(b)
	r.build(b)
	return r.valueOfBean(b, false)
}

func (r resolution) boundMethod(bound beans.BoundMethod) value {
	receiver := r.use(bound.Bean)
	if receiver.typ == nil {
		return value{}
	}
	method, err := r.method(receiver.typ, bound.Method)
	if r.report(r.site, err); method == nil {
		return value{}
	}
	return value{form: methodForm, method: method}
}
