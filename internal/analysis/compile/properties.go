package compile

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// populate gets every value before it sets the first property. Autowiring gets its beans first, and sets
// them last.
func (f *function) populate() {
	properties := f.u.Properties
	f.beginPart(definition.ByProperty, 0)
	operands, unset := make([]operand, len(properties)), make([]string, len(properties))
	for _, autowired := range []bool{true, false} {
		inTurn := func(p analysis.Property) bool { return (p.Origin == analysis.FromAutowiring) == autowired }
		for i, p := range properties {
			if inTurn(p) && p.IfZero {
				unset[i] = f.define("lacks"+exported(p.Name), f.isZero(p.Path[0].Field), false)
			}
		}
		for i, p := range properties {
			if inTurn(p) {
				operands[i] = f.propertyValue(p, unset[i])
			}
		}
	}
	f.fetchPart()
	for i, p := range properties {
		if f.at(p.Pos, wording.Part("property", p.Name)); p.IfZero {
			f.line("if %s {", unset[i])
		}
		if f.set(p, operands[i]); p.IfZero {
			f.line("}")
		}
	}
}

// propertyValue gets the value only under the condition, if there is one.
func (f *function) propertyValue(p analysis.Property, condition string) operand {
	f.at(p.Pos, wording.Part("property", p.Name))
	if f.hint = p.Name; condition == "" {
		return f.given(p.Value)
	}
	kept := operand{code: f.local(p.Name), typ: p.Value.To}
	f.line("var %s %s\nif %s {", kept.code, f.name(kept.typ), condition)
	f.conditional = true
	f.line("%s = %s\n}", kept.code, f.value(p.Value).code)
	f.conditional = false
	return kept
}

// pointersTo lists the embedded pointers through which a field of a struct is promoted, outermost first.
func pointersTo(t typedesc.Type, field *typedesc.Field) (pointers []typedesc.Field) {
	if len(field.Index) == 1 {
		return nil
	}
	for _, outer := range typedesc.Indirect(t).Fields() {
		if n := len(outer.Index); n < len(field.Index) && slices.Equal(outer.Index, field.Index[:n]) && outer.Type.Kind() == reflect.Pointer && outer.Exported {
			pointers = append(pointers, outer)
		}
	}
	return pointers
}

func (f *function) isZero(field *typedesc.Field) string {
	var conditions []string
	for _, pointer := range pointersTo(f.u.typ, field) {
		conditions = append(conditions, f.self+"."+pointer.Name+" == nil")
	}
	if kind := field.Type.Kind(); kind == reflect.Struct || kind == reflect.Array {
		f.refuse("the field "+field.Name+" is filled only if it is zero, which compiled code cannot tell of a "+kind.String(), "set it with a <property>")
	}
	return strings.Join(append(conditions, f.self+"."+field.Name+" == "+f.zero(field.Type).code), " || ")
}

// place is something that a path has reached.
type place struct {
	code        string
	typ         typedesc.Type
	addressable bool
}

func (f *function) set(p analysis.Property, op operand) {
	at, last := place{code: f.self, typ: f.u.typ}, p.Path[len(p.Path)-1]
	for i, step := range p.Path[:len(p.Path)-1] {
		at = f.read(at, step)
		if at.typ.Kind() == reflect.Pointer || at.typ.Kind() == reflect.Interface {
			f.failIf(at.code+" == nil", "ErrNoSuchProperty", fmt.Sprintf("in the path %q, the value before %q is nil", p.Name, p.Path[i+1].Name))
		}
	}
	if kind := at.typ.Kind(); !at.addressable && (kind == reflect.Struct || kind == reflect.Array) {
		f.refuse("it is set on a copy, and would have no effect", "let the getter return a pointer")
	}
	switch {
	case last.Method != nil:
		f.do(f.apply(at.code+"."+last.Method.Name, last.Method.Signature, []operand{op}, last.Method.Variadic), last.Method.Signature)
	case last.Field != nil:
		for _, pointer := range pointersTo(at.typ, last.Field) {
			f.line("if %[1]s == nil {\n%[1]s = new(%s)\n}", at.code+"."+pointer.Name, f.name(pointer.Type.Elem()))
		}
		f.assign(at.code+"."+last.Field.Name, op)
	default:
		f.setElement(at.collection(), last.Key, op)
	}
}

func (f *function) assign(target string, op operand) {
	if op.loose {
		op.code = call(f.compiled("Like"), target, op.code)
	}
	f.line("%s = %s", target, op.code)
}

// collection follows a pointer to a slice, a map or an array.
func (at place) collection() place {
	if at.typ.Kind() == reflect.Pointer {
		return place{"(*" + at.code + ")", at.typ.Elem(), true}
	}
	return at
}

// read takes one step of a path.
func (f *function) read(at place, step analysis.Step) place {
	switch {
	case step.Method != nil:
		if _, direct := at.typ.Method(step.Method.Name); !direct && !at.addressable {
			at.code = f.define("copied", at.code, false)
		}
		return place{code: f.define(step.Name, call(at.code+"."+step.Method.Name), step.Method.ReturnsError()), typ: step.Type}
	case step.Field != nil:
		return place{at.code + "." + step.Field.Name, step.Type, at.addressable || at.typ.Kind() == reflect.Pointer}
	}
	at = at.collection()
	key, kind := f.value(step.Key).code, at.typ.Kind()
	if kind == reflect.Slice {
		f.failIf(fmt.Sprintf("len(%s) <= %s", at.code, key), "ErrNoSuchProperty", "["+key+"] is past the end")
	}
	return place{at.code + "[" + key + "]", step.Type, kind == reflect.Slice || kind == reflect.Array && at.addressable}
}

// growLimit is how far past its end an index may extend a slice.
const growLimit = 256

// setElement makes a map that is nil, and extends a slice that is too short.
func (f *function) setElement(at place, keyValue *analysis.Value, op operand) {
	key := f.value(keyValue).code
	switch kind := at.typ.Kind(); {
	case kind == reflect.Map && at.addressable:
		f.line("if %[1]s == nil {\n%[1]s = make(%s)\n}", at.code, f.name(at.typ))
	case kind == reflect.Map:
		f.failIf(at.code+" == nil", "ErrNoSuchProperty", "the map is nil, so ["+key+"] cannot be set")
	case kind == reflect.Slice && at.addressable:
		if index, _ := strconv.Atoi(key); index >= growLimit {
			f.failIf(fmt.Sprintf("len(%s) <= %d", at.code, index-growLimit), "ErrNoSuchProperty", "["+key+"] is too far past the end")
		}
		f.line("if len(%[1]s) <= %[2]s {\n%[1]s = append(%[1]s, make(%[3]s, %[2]s+1-len(%[1]s))...)\n}", at.code, key, f.name(at.typ))
	case kind == reflect.Slice:
		f.failIf(fmt.Sprintf("len(%s) <= %s", at.code, key), "ErrNoSuchProperty", "["+key+"] is past the end")
	}
	f.assign(at.code+"["+key+"]", op)
}
