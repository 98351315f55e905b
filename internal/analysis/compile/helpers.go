package compile

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// The built-in classes that are compiled. Each becomes the value that it stands for.
const (
	listHelper       = "ListFactoryBean"
	setHelper        = "SetFactoryBean"
	mapHelper        = "MapFactoryBean"
	propertiesHelper = "PropertiesFactoryBean"
	fieldHelper      = "FieldRetrievingFactoryBean"
)

func propertyOf(b *analysis.Bean, name string) *analysis.Value {
	for _, p := range b.Properties {
		if strings.EqualFold(p.Name, name) {
			return p.Value
		}
	}
	return nil
}

// isUnshared reports whether a built-in FactoryBean makes a new product for each use.
func isUnshared(b *analysis.Bean) bool {
	singleton := propertyOf(b, "singleton")
	return singleton != nil && singleton.Constant == false
}

// isInlined reports whether a bean is a <util:constant>, for which its users write the constant's own name.
func (p *program) isInlined(b *analysis.Bean) bool { return isConstant(b) && !p.processed }

func isConstant(b *analysis.Bean) bool {
	return b.Helper == fieldHelper && len(b.Needs) == 0 && b.Product != nil
}

// helperProduct writes the value of a built-in class.
func (f *function) helperProduct() {
	u := f.u
	f.hint = "item"
	if u.shown && isUnshared(u.Bean) {
		f.refuse("a post-processor would be shown each product of this built-in bean", `give it scope="prototype", and leave "singleton" out`)
	}
	var product operand
	switch {
	case u.Helper == listHelper, u.Helper == setHelper, u.Helper == mapHelper:
		f.beginPart(definition.ByProperty, 0)
		product = f.collectionProduct()
	case u.Helper == propertiesHelper:
		product = f.propertiesProduct()
	case isConstant(u.Bean):
		product = f.constant(u.Bean)
	case u.Helper == "Object":
		product = operand{code: "new(struct{ _ byte })", typ: typedesc.For[any]()} // with a size, it has an address of its own
	case isScalar(u.typ) && u.Definition.FactoryMethod == "" && u.Maker != nil:
		f.beginPart(definition.ByConstructor, 0)
		product = f.scalarProduct()
	default:
		f.refuse("the built-in class "+u.Helper+" works only in the interpreter", cureFor(u.Helper))
		return
	}
	f.fetchPart()
	if !u.shown {
		f.self = f.define(u.shortName(), f.exact(product).code, false)
		f.result = f.self
		f.keep()
		return
	}
	made, fresh := f.exact(product).code, ", Fresh: true" // a variable is read anew for each use
	if !isConstant(u.Bean) {
		made, fresh = f.define(u.shortName(), made, false), ""
	}
	f.result = fmt.Sprintf("&%s{Make: func(%s) (any, error) { return %s, nil }%s}", f.compiled("BuiltInFactory"), f.contextType(), made, fresh)
}

func isScalar(t typedesc.Type) bool {
	return t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String
}

// scalarProduct writes an int, a java.lang.String or the like. Java's parsers are called here and now.
func (f *function) scalarProduct() operand {
	maker := f.u.Maker
	switch {
	case len(maker.Args) == 0:
		return f.zero(f.u.typ)
	case maker.Args[0].To == f.u.typ:
		return f.value(maker.Args[0])
	case maker.Args[0].Kind == analysis.TextValue && maker.Args[0].To == typedesc.For[string]() && maker.Func.Value.IsValid():
		if out := maker.Func.Value.Call([]reflect.Value{reflect.ValueOf(maker.Args[0].Text)}); len(out) == 1 || out[1].IsNil() {
			return f.scalar(out[0].Interface(), f.u.typ)
		}
	}
	f.refuse("only the interpreter parses text as Java's "+f.u.Helper+" does", "write class="+strconv.Quote(f.u.typ.String())+", and a value that fits it")
	return f.zero(f.u.typ)
}

func cureFor(helper string) string {
	switch helper {
	case "MethodInvokingFactoryBean":
		return "call the function with factory-method"
	case "MethodInvokingBean":
		return "make the call with <go:call>"
	case "PropertyPathFactoryBean", fieldHelper:
		return "read the member with an expression, such as #{bean.name}"
	case "ProviderCreatingFactoryBean", "ObjectFactoryCreatingFactoryBean":
		return "give the ref to a property of type func() (T, error)"
	case "CustomScopeConfigurer":
		return "use the scopes singleton, prototype and request"
	default:
		return "name a Go type or function, or write the value itself"
	}
}

// contentsOf returns the list or map that a collection's FactoryBean is given, or nil.
func contentsOf(b *analysis.Bean) *analysis.Value {
	if b.Helper != listHelper && b.Helper != setHelper && b.Helper != mapHelper {
		return nil
	}
	source := propertyOf(b, "source"+strings.TrimSuffix(b.Helper, "FactoryBean"))
	if source == nil || source.Kind != analysis.ListValue && source.Kind != analysis.SetValue && source.Kind != analysis.MapValue {
		return nil
	}
	return source
}

func (f *function) collectionProduct() operand {
	u, contents := f.u, contentsOf(f.u.Bean)
	class := propertyOf(u.Bean, "target"+strings.TrimSuffix(u.Helper, "FactoryBean")+"Class")
	singleton := propertyOf(u.Bean, "singleton")
	switch {
	case contents == nil || u.Product == nil || singleton != nil && singleton.Kind != analysis.TextValue:
		f.refuse("only building it tells what kind of collection it is", "write its items in the file, with plain keys")
		return f.zero(u.typ)
	case class != nil && u.Helper == setHelper && (strings.Contains(class.Text, "Tree") || strings.Contains(class.Text, "SkipList")):
		f.refuse("compiled code does not sort a set", "write the items in order, and leave set-class out")
	case isUnshared(u.Bean) && len(u.Needs) > 0:
		f.refuse("each copy of the collection would hold the same beans", `give it scope="prototype", or leave "singleton" out`)
	}
	if u.Helper == setHelper {
		contents = new(*contents)
		contents.Kind = analysis.SetValue
	}
	if typedesc.Indirect(u.typ).Kind() == reflect.Struct {
		f.refuse("a collection cannot be a struct", "name a slice or map type")
		return f.zero(u.typ)
	}
	return f.value(f.rebound(contents, u.typ))
}

// rebound is a value for another target. It notes the uses of its beans anew.
func (f *function) rebound(v *analysis.Value, to typedesc.Type) *analysis.Value {
	v = analysis.Rebind(f.rules(), v, to)
	v.Walk(func(part *analysis.Value) {
		if used, ok := f.uses[part.Need]; ok && used.method == nil {
			f.uses[part.Need] = use{value: part}
		}
	})
	return v
}

// beanValue converts a bean. The plain texts of a <util:list> and its kin are parsed here and now.
func (f *function) beanValue(v *analysis.Value) operand {
	op, contents := f.bean(v.Need), contentsOf(v.Need.Bean)
	if contents == nil || f.processed || v.Conversion == nil || v.Conversion.Route != convert.Elements && v.Conversion.Route != convert.Entries || len(v.Need.Bean.Needs) > 0 {
		return f.convert(op, v.To)
	}
	if !strings.HasPrefix(op.code, "app.") {
		f.line("_ = %s", op.code)
	}
	if contents = analysis.Rebind(f.rules(), contents, v.To); v.Need.Bean.Helper == setHelper {
		contents.Kind = analysis.SetValue
	}
	return f.value(contents)
}

// constant refers to what a <util:constant> or a <go:func> names.
func (f *function) constant(b *analysis.Bean) operand {
	written := b.Name
	if b.Holder != nil {
		written, _, _ = strings.Cut(written, "#")
	}
	member := builtin.NamedNeeds(written, b.Definition).Members[0]
	return f.symbol(member.Owner, member.Name)
}

// symbol refers to a package's constant, variable or function.
func (f *function) symbol(owner, name string) operand {
	symbol, _ := f.Classes.Symbol(owner, name)
	if symbol.Get != nil { // it is built in
		return f.exact(f.constantValue(symbol.Get(), symbol.Type))
	}
	if funcs, err := f.Classes.Funcs(owner, name); err == nil {
		return operand{code: f.funcName(funcs[len(funcs)-1]), typ: symbol.Type}
	}
	op := operand{code: f.declared(symbol.Decl), typ: symbol.Type, mayBeNil: isPointerOrFunc(symbol.Type), changing: symbol.Variable && !symbol.Addressed}
	if symbol.Addressed {
		op.code, op.mayBeNil = "&"+op.code, false
	} else if kind := symbol.Type.Kind(); symbol.Type.PkgPath() == "" && (kind == reflect.Int64 || kind == reflect.Uint64) {
		op.code = f.converted(symbol.Type, op.code) // an untyped constant may be too large for an int
	}
	return op
}
