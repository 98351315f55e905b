package compile

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// This file is about the types that the generated file cannot name. A value of one is carried in another
// type, and compiled.Like gives it its own where there is an expression to infer that from.

// carrier returns the type in which a value is carried until it is used.
func (p *program) carrier(t typedesc.Type) typedesc.Type {
	if p.canSpell(t) {
		return t
	}
	_, parses := t.Pointer().Method("UnmarshalText")
	if basic := basicType(t.Kind()); basic.Kind() == t.Kind() && !parses {
		return typedesc.Of(basic)
	}
	return t
}

// carried is a value of a type, given as one of its carrier.
func carried(op operand, t typedesc.Type) operand {
	if op.typ == t {
		return op
	}
	return operand{code: op.code, typ: t, loose: true}
}

// holder returns the type of the literal for a slice, an array or a map.
func (p *program) holder(t typedesc.Type) typedesc.Type {
	switch {
	case p.canSpell(t):
		return t
	case t.Kind() == reflect.Map:
		return typedesc.For[map[any]any]()
	default:
		return typedesc.For[[]any]()
	}
}

// element writes an item or a key of a collection. A holder of any would give a constant the wrong type.
func (f *function) element(op operand, collection typedesc.Type) string {
	if f.canSpell(collection) || !op.untyped || op.typ == nil || op.code == "nil" {
		return op.code
	}
	return f.exact(op.as(f.carrier(op.typ))).code
}

// withOwnType returns a bean as a value of its type, if some bean's function has that for its result.
func (f *function) withOwnType(op operand) (code string, ok bool) {
	i := slices.IndexFunc(f.units, func(u *unit) bool {
		return u.typ == op.typ && u.Helper == "" && u.Maker != nil && u.Maker.Func != nil && u.Maker.Kind == analysis.CallFunc
	})
	if i < 0 || f.processed { // a post-processor may have made it another
		return "", false
	}
	maker := f.units[i].Maker.Func
	sample := f.zeroOf("result", "R0", f.funcName(maker), maker.Signature)
	if maker.Out[0].Kind() == reflect.Struct {
		sample = call("new", sample)
	}
	return f.define("typed", call(f.compiled("Like"), sample, op.code), false), true
}

// parameterOf returns an expression that has the type of a function's argument.
func (p *program) parameterOf(function string, s typedesc.Signature, argument int, packed bool) string {
	i := min(argument, len(s.In)-1)
	if packed && i == len(s.In)-1 {
		return p.zeroOf("parameters", fmt.Sprint("[]P", i), function, s)
	}
	return p.zeroOf(fmt.Sprint("parameter", i), fmt.Sprint("P", i), function, s)
}

// zeroOf calls a helper that infers the types of a function's parameters, P0 and so on, and of its results,
// R0 and so on, and returns a zero of one of them.
func (p *program) zeroOf(name, which, function string, s typedesc.Signature) string {
	var in, out []string
	for n := range s.In {
		in = append(in, fmt.Sprint("P", n))
	}
	for n := range s.Out {
		out = append(out, fmt.Sprint("R", n))
	}
	all := strings.Join(slices.Concat(in, out), ", ")
	if s.Variadic {
		in[len(in)-1] = "..." + in[len(in)-1]
	}
	return call(p.helper(name, fmt.Sprintf(
		"// %%[1]s gives a value of a type in a signature, which this package cannot name.\nfunc %%[1]s[%s any](%s %s) (zero %s) { return zero }",
		all, call("func", in...), call("", out...), which)), function)
}
