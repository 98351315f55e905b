package support

import (
	"cmp"
	"reflect"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// resolveArgs resolves the indexed arguments first, as Spring does.
func (r *request) resolveArgs(p *plan, args []beans.Arg) ([]any, error) {
	values := make([]any, len(args))
	for _, indexed := range [...]bool{true, false} {
		for i := range args {
			if args[i].Indexed != indexed {
				continue
			}
			var err error
			if values[i], err = r.resolveArg(p, args, i); err != nil {
				return nil, err
			}
		}
	}
	return values, nil
}

func (r *request) resolveArg(p *plan, args []beans.Arg, i int) (any, error) {
	arg := &args[i]
	value, err := r.resolveValue(p, arg.Value)
	switch {
	case err == nil:
		return value, nil
	case arg.Name != "":
		return nil, r.fail(arg.Pos, wording.Part("argument", arg.Name), err)
	default:
		return nil, r.fail(arg.Pos, "argument "+strconv.Itoa(i+1), err)
	}
}

func (r *request) choose(p *plan, makers match.Makers, args []beans.Arg, values []any, autowiring bool) (*match.Choice[any], error) {
	call := match.Call[any]{Rules: r.f.runtime.Rules, Supplier: r.supplier(p), Args: args, Values: values, Autowire: autowiring}
	choice, err := call.Choose(makers)
	if err != nil {
		return nil, r.fail(p.definition().Pos, "", err, secretArguments(makers.Funcs, args, values)...)
	}
	return choice, nil
}

// secretArguments returns the texts that may have been meant for a parameter with a secret's name.
func secretArguments(funcs []*catalog.Func, args []beans.Arg, values []any) []string {
	var secrets []string
	for _, f := range funcs {
		for i, arg := range args {
			if !arg.Indexed {
				arg.Index = i
			}
			if arg.Index >= 0 && arg.Index < len(f.ParamNames) {
				secrets = append(secrets, secretValue(f.ParamNames[arg.Index], values[i])...)
			}
		}
	}
	return secrets
}

// secretValues is secretArguments for values that are in the order of their parameters.
func secretValues(names []string, values []any) []string {
	return secretArguments([]*catalog.Func{{ParamNames: names}}, make([]beans.Arg, len(values)), values)
}

// secretValue covers what the definitions cannot tell, such as the result of an expression.
func secretValue(key string, value any) []string {
	if text, ok := value.(string); ok && redact.IsSecret(key) {
		return []string{text}
	}
	return nil
}

// resolveAgain gets fresh values for the function that an earlier instance was made with.
func (r *request) resolveAgain(p *plan, choice *match.Choice[any]) ([]any, error) {
	def, supplier := p.definition(), r.supplier(p)
	values := make([]any, len(choice.Sources))
	for i, source := range choice.Sources {
		var err error
		if source == match.Autowired {
			name := ""
			if names := choice.Func.ParamNames; names != nil {
				name = names[i]
			}
			values[i], err = supplier.Autowire(name, choice.ParamType(i), true)
		} else if values[i], err = r.resolveArg(p, def.Args, source); err == nil {
			values[i], err = supplier.Convert(values[i], choice.ParamType(i))
			err = convert.Blame(def.Args[source].Value, err)
		}
		if err != nil {
			return nil, r.fail(def.Pos, choice.Func.Name, err)
		}
	}
	return values, nil
}

// argumentSupplier is the match.Supplier that can also autowire.
type argumentSupplier struct {
	dynamic.Values
	r *request
	p *plan
}

func (r *request) supplier(p *plan) argumentSupplier {
	return argumentSupplier{dynamic.Values{Rules: r.f.runtime.Rules}, r, p}
}

func (s argumentSupplier) Autowire(name string, to typedesc.Type, mayBeEmpty bool) (any, error) {
	value, missing, err := s.r.resolveDependency(s.p, typedesc.Reflect(to), "", name)
	if _, isCollection := autowire.Element(to); missing && mayBeEmpty && isCollection {
		return reflect.Zero(typedesc.Reflect(to)).Interface(), nil
	}
	if err != nil {
		return nil, err
	}
	return s.Convert(value, to)
}

// makeCalls makes the calls of <go:call>.
func (r *request) makeCalls(p *plan, bean any) error {
	def := p.definition()
	for i := range def.Calls {
		call := &def.Calls[i]
		if err := r.makeCall(p, bean, call); err != nil {
			return r.fail(call.Pos, callPart(call), err)
		}
	}
	return nil
}

func (r *request) makeCall(p *plan, bean any, call *beans.Call) error {
	callees, args, err := r.f.calleesOf(bean, call)
	if err != nil {
		return err
	}
	values, err := r.resolveArgs(p, call.Args)
	if err != nil {
		return err
	}
	if call.Func != "" {
		values = append([]any{bean}, values...)
	}
	binding := match.Call[any]{Rules: r.f.runtime.Rules, Supplier: r.supplier(p), Args: args, Values: values}
	choice, err := binding.Choose(callees)
	if err != nil {
		return r.fail(call.Pos, callPart(call), err, secretArguments(callees.Funcs, args, values)...)
	}
	r.observe(beans.StepCall, p.entry.name, choice.Func.Name)
	result, err := dynamic.Perform(r.ctx, bean, choice.Func, choice.Values, choice.Packed)
	if err != nil {
		return r.fail(call.Pos, callPart(call), err, secretValues(choice.Func.ParamNames, choice.Values)...)
	}
	if result != nil {
		r.warnOfResults(p, call, choice.Func, bean, result)
	}
	return nil
}

func callPart(call *beans.Call) string { return wording.Part("call", cmp.Or(call.Func, call.Method)) }

func (f *Factory) calleesOf(bean any, call *beans.Call) (match.Makers, []beans.Arg, error) {
	if call.Func != "" {
		return match.FuncCall(f.runtime.Rules.Classes, call)
	}
	method, err := f.runtime.BoundMethod(bean, call.Method)
	return match.Makers{Funcs: []*catalog.Func{method}, Kind: beans.ErrNoSuchMethod}, match.InOrder(call.Args), err
}
