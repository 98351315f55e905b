package match

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// binding is one attempt to give each parameter of a function an argument.
type binding[V any] struct {
	Call[V]
	Choice[V]
	used []bool
	// converting lets a plain argument go to any parameter that it converts to, where Spring would
	// autowire that parameter.
	converting bool
}

// place settles which argument goes where. It builds nothing, so that nothing is autowired for a
// function that the arguments rule out.
func (c Call[V]) place(f *catalog.Func, converting bool) (*binding[V], error) {
	b := &binding[V]{Call: c, Choice: Choice[V]{Func: f}, used: make([]bool, len(c.Args)), converting: converting}
	if err := b.checkNames(); err != nil {
		return nil, err
	}
	for i := range fixedParams(f) {
		source := b.argumentFor(i)
		if source == Autowired && !c.Autowire {
			return nil, misfit{reason: "no argument fits " + b.describeParam(i)}
		}
		b.take(source)
	}
	if f.Variadic {
		b.takeRest()
	}
	if unused := slices.Index(b.used, false); unused >= 0 {
		return nil, misfit{reason: fmt.Sprintf("argument %d fits no parameter", unused+1)}
	}
	return b, nil
}

func (b *binding[V]) checkNames() error {
	for _, arg := range b.Args {
		switch {
		case arg.Name == "":
		case b.Func.ParamNames == nil && !arg.Indexed:
			return misfit{
				fmt.Sprintf("the names of its parameters are not known, so name=%q cannot bind", arg.Name),
				"use index, or register the function with the names of its parameters",
			}
		case b.Func.ParamNames != nil && catalog.MatchName(arg.Name, b.Func.ParamNames) == "":
			return misfit{fmt.Sprintf("it has no parameter %q", arg.Name), suggest.Hint(arg.Name, b.Func.ParamNames)}
		}
	}
	return nil
}

func (b *binding[V]) take(source int) {
	b.Sources = append(b.Sources, source)
	if source != Autowired {
		b.used[source] = true
	}
}

// argumentFor prefers the argument with that index; then the first whose name or type says so, or
// whose value fits; then, unless the parameter is to be autowired, the first plain one.
func (b *binding[V]) argumentFor(i int) int {
	param := b.Func.Params()[i]
	for j := range b.Args {
		if arg := &b.Args[j]; arg.Indexed && arg.Index == i && b.agrees(arg, i, param) {
			return j
		}
	}
	for j := range b.Args {
		arg := &b.Args[j]
		if !b.used[j] && !arg.Indexed && b.agrees(arg, i, param) && (!isPlain(arg) || b.Supplier.Fits(b.Call.Values[j], param)) {
			return j
		}
	}
	if b.Autowire && !b.converting && len(b.Args) < fixedParams(b.Func) {
		return Autowired
	}
	for j := range b.Args {
		if !b.used[j] && isPlain(&b.Args[j]) && (!b.Autowire || b.displacesBean(b.Call.Values[j], param)) {
			return j
		}
	}
	return Autowired
}

// displacesBean reports whether a plain value that needs converting goes to a parameter which could
// be autowired. An option does not: it is no text, and the variadic parameter takes it as it is.
func (b *binding[V]) displacesBean(value V, param typedesc.Type) bool {
	if b.converting {
		_, err := b.Supplier.Convert(value, param)
		return err == nil
	}
	if !b.Func.Variadic || convert.Simple(param) || b.Supplier.Fits(value, typedesc.For[string]()) {
		return true
	}
	rest := b.Func.Params()[fixedParams(b.Func)]
	return !b.Supplier.Fits(value, rest.Elem())
}

func (b *binding[V]) agrees(arg *beans.Arg, i int, param typedesc.Type) bool {
	return (arg.Name == "" || b.Func.ParamNames == nil || catalog.MatchName(arg.Name, b.Func.ParamNames) == b.Func.ParamNames[i]) &&
		(arg.Type == "" || b.Rules.IsNamed(param, arg.Type))
}

// takeRest gives the variadic parameter the indexed arguments that follow on, then the others.
func (b *binding[V]) takeRest() {
	last := fixedParams(b.Func)
	slice := b.Func.Params()[last]
	belongs := func(j int) bool {
		return !b.used[j] && (b.agrees(&b.Args[j], last, slice.Elem()) || b.agrees(&b.Args[j], last, slice))
	}
	for {
		j := slices.IndexFunc(b.Args, func(arg beans.Arg) bool { return arg.Indexed && arg.Index == len(b.Sources) })
		if j < 0 || !belongs(j) {
			j = 0
			for j < len(b.Args) && (b.Args[j].Indexed || !belongs(j)) {
				j++
			}
		}
		if j == len(b.Args) {
			break
		}
		b.take(j)
	}
	switch rest := b.Sources[last:]; {
	case len(rest) == 0 && b.Autowire && !convert.Simple(slice) && !typedesc.IsAny(slice.Elem()):
		b.Packed = true
		b.take(Autowired)
	case len(rest) == 1:
		b.Packed = b.Supplier.Fits(b.Call.Values[rest[0]], slice)
	}
	b.weight += variadicWeight // an exact number of parameters is the better match
}

// fill converts the arguments and autowires the rest. Sole is set if no other function competes.
func (b *binding[V]) fill(sole bool) error {
	b.Choice.Values = make([]V, len(b.Sources))
	converted := false
	for i, source := range b.Sources {
		param := b.ParamType(i)
		var err error
		if source == Autowired {
			b.Choice.Values[i], err = b.Supplier.Autowire(b.paramName(i), param, sole || i == fixedParams(b.Func))
		} else {
			converted = converted || !b.Supplier.Fits(b.Call.Values[source], param)
			b.Choice.Values[i], err = b.Supplier.Convert(b.Call.Values[source], param)
			err = convert.Blame(b.Args[source].Value, err)
		}
		if err != nil {
			return &ParamError{What: b.describeParam(i) + " of " + b.Func.Name, Err: err}
		}
		if b.weight += distance(param); source != Autowired && !sole {
			far := collectionDistance(b.Rules, b.Args[source].Value, param)
			b.weight, converted = b.weight+far%conversionWeight, converted || far >= conversionWeight
		}
	}
	if converted {
		b.weight += conversionWeight
	}
	return nil
}

func (b *binding[V]) paramName(i int) string {
	if names := b.Func.ParamNames; names != nil {
		return names[min(i, len(names)-1)]
	}
	return ""
}

func (b *binding[V]) describeParam(i int) string {
	if name := strings.Trim(b.paramName(i), "_"); name != "" {
		return fmt.Sprintf("parameter %q", name)
	}
	return fmt.Sprintf("parameter %d", i+1)
}

// ParamError is a failure to convert or autowire the value for one parameter.
type ParamError struct {
	What string // `parameter "size" of NewShop`
	Err  error
}

func (e *ParamError) Error() string { return e.Err.Error() }
func (e *ParamError) Unwrap() error { return e.Err }

// Unpack takes an error of Choose or of a conversion apart: the parameter that it concerns, or else
// what; the value at fault, or nil; and the failure itself.
func Unpack(what string, err error) (string, beans.Value, error) {
	if param, ok := err.(*ParamError); ok { //nolint:errorlint // only the outermost counts
		what, err = param.What, param.Err
	}
	source, err := convert.Blamed(err)
	return what, source, err
}
