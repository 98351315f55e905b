package support

import (
	"context"
	"reflect"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// injectMethods fills the func fields that lookup-method and replaced-method name.
func (r *request) injectMethods(p *plan, bean any) error {
	r.identify() // the funcs are handles on the container
	f, def, t := r.f, p.definition(), r.f.runtime.TypeOf(reflect.TypeOf(bean))
	fill := func(field match.Member, body funcBody) error {
		return t.SetterFor(field).Set(r.ctx, reflect.ValueOf(bean), f.makeFunc(typedesc.Reflect(field.Type), body))
	}
	for _, lookup := range def.Lookups {
		field, err := t.LookupField(lookup.Name)
		if err == nil {
			err = fill(field, lookupBody(lookup.Bean, typedesc.Reflect(field.Type).Out(0)))
		}
		if err != nil {
			return r.fail(lookup.Pos, wording.Part("lookup-method", lookup.Name), err)
		}
	}
	for _, replaced := range def.Replacements {
		field, err := t.FuncField(replaced.Name)
		if err == nil {
			err = fill(field, replacedBody(bean, replaced))
		}
		if err != nil {
			return r.fail(replaced.Pos, wording.Part("replaced-method", replaced.Name), err)
		}
	}
	return nil
}

// funcBody is what a made func does. The view runs under the func's context, if it takes one.
type funcBody func(v view, args []any) (any, error)

func lookupBody(name string, result reflect.Type) funcBody {
	return func(v view, args []any) (any, error) {
		if name == "" && len(args) == 0 {
			return v.GetBeanByType(result)
		}
		ref := v.f.refer(name)
		for name == "" {
			c, _, err := v.choose(result)
			if err != nil {
				return nil, err
			}
			if c.Bean != nil {
				ref = referTo(c)
				break
			}
			v.f = v.f.parent
		}
		if len(args) == 0 {
			args = nil
		}
		return v.get(ref, args)
	}
}

func replacedBody(target any, replaced beans.ReplacedMethod) funcBody {
	return func(v view, args []any) (any, error) {
		replacer, err := beans.Get[beans.MethodReplacer](v, replaced.Replacer)
		if err != nil || replacer == nil {
			return nil, err
		}
		return replacer.ReimplementMethod(target, replaced.Name, args)
	}
}

// makeFunc returns a func of type t. If t has no error result, a failure can only be a panic.
func (f *Factory) makeFunc(t reflect.Type, body funcBody) reflect.Value {
	signature := typedesc.Of(t).Signature()
	takesContext, returnsError := signature.TakesContext(), signature.ReturnsError()
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value {
		v := view{f: f}
		if takesContext {
			v.ctx, _ = in[0].Interface().(context.Context)
			in = in[1:]
		}
		args := make([]any, len(in))
		for i, arg := range in {
			args[i] = arg.Interface()
		}
		out := make([]reflect.Value, t.NumOut())
		for i := range out {
			out[i] = reflect.New(t.Out(i)).Elem()
		}
		result, err := body(v, args)
		if err == nil {
			err = f.setResults(out[:len(signature.Results())], result)
		}
		if err != nil && !returnsError {
			panic(err)
		}
		if err != nil {
			out[len(out)-1].Set(reflect.ValueOf(err))
		}
		return out
	})
}

func (f *Factory) setResults(out []reflect.Value, result any) error {
	results := []any{result}
	if len(out) > 1 {
		if results, _ = result.([]any); len(results) != len(out) {
			return locate.Failure(beans.ErrWrongType, "the func has %d results, so it needs a []any of that length, not a %T", len(out), result)
		}
	}
	for i := range out {
		if results[i] == nil {
			continue
		}
		converted, err := f.runtime.Rules.Value(results[i], out[i].Type())
		if err != nil {
			return f.place(beans.Position{}, "", "", fault.New(beans.ErrWrongType, "%v", err))
		}
		out[i].Set(converted)
	}
	return nil
}

// provider returns a func that fetches a referenced bean on each call, if the target asks for one
// and the bean is not such a func itself.
func (r *request) provider(p *plan, ref beans.Ref, target reflect.Type) (reflect.Value, error) {
	provided, ok := convert.Provided(typedesc.Of(target))
	if !ok {
		return reflect.Value{}, nil
	}
	f, name, err := r.locate(p, ref)
	if err != nil {
		return reflect.Value{}, err
	}
	home, name := f.homeOf(name)
	if home == nil {
		return reflect.Value{}, f.noSuchBean(name.canonicalName())
	}
	if t, _ := r.typeOf(home, name); t != nil && t.Kind() != reflect.Interface {
		rules := f.runtime.Rules
		if t.Kind() == reflect.Func && rules.Route(typedesc.Of(t), typedesc.Of(target)) != convert.None {
			return reflect.Value{}, nil
		}
		if rules.Route(typedesc.Of(t), provided) == convert.None {
			return reflect.Value{}, convert.WrongType(typedesc.Of(t), provided)
		}
	}
	r.identify() // the func is a handle on the container
	return home.makeFunc(target, providerBody(r.f, p.entry, name)), nil
}

// providerBody also records that the holder uses a singleton, so that it is destroyed before it.
func providerBody(f *Factory, holder *entry, ref reference) funcBody {
	var recorded atomic.Uint64 // the graph's epoch
	return func(v view, _ []any) (any, error) {
		bean, err := v.get(ref, nil)
		e, epoch := ref.entry.canonical(), f.graph.Epoch()
		if err == nil && v.f == f && e.instance.Load() != nil && recorded.Load() != epoch {
			f.graph.Add(holder, e)
			recorded.Store(epoch)
		}
		return bean, err
	}
}
