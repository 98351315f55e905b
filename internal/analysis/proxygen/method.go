package proxygen

import (
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// field is an argument or a result in a method's frame.
type field struct {
	name string
	typ  types.Type
}

// frame is the struct that holds one call of a method.
type frame struct {
	name          string
	inferred      []string // its type parameters
	callee        string   // the type on which it calls the method
	ctx           string   // the parameter that is the context, if there is one
	args, results []field
	variadic      bool
	returnsError  bool
	failure       types.Type // that of the last result, if it is an error of a narrower type
}

// method writes a method of the proxy, and the frame of its calls.
func (p *proxy) method(m Method, index int) {
	f := frame{name: p.file.Declare(p.stem + m.Name + "Call"), inferred: m.inferred, callee: p.star + p.embedded, variadic: m.Signature.Variadic()}
	context := p.file.Import("context", "context")
	used := append([]string{f.name, context}, p.inferred...)
	results := slices.Collect(m.Signature.Results().Variables())
	if t := errorOf(m.Signature); t != nil {
		results, f.returnsError = results[:len(results)-1], types.Identical(t, errorType)
		if !f.returnsError {
			f.failure, used = t, append(used, "failure", p.file.Import("errors", "errors"))
		}
	}
	for i, result := range results {
		f.results = append(f.results, field{"result" + strconv.Itoa(i), result.Type()})
	}
	target := "p." + p.embedded
	names := paramNames(m.Signature, func(name string) bool { return slices.Contains(used, name) })
	if len(m.inferred) > 0 {
		f.callee = p.declareCallee(m, names)
		target = "any(" + target + ").(" + f.callee + ")"
	}
	for i, name := range names {
		if t := m.Signature.Params().At(i).Type(); i == 0 && isContext(t) {
			f.ctx = name
		} else {
			f.args = append(f.args, field{name, t})
		}
	}

	p.printf("\nfunc (p *%s) %s%s {\nif p.chains[%d] == nil {\n", p.name+typeArgs(p.inferred), m.Name, p.signature(m.Signature, names), index)
	if direct := target + "." + m.Name + f.arguments(f.ctx, ""); m.Signature.Results().Len() > 0 {
		p.printf("return %s\n}\n", direct)
	} else {
		p.printf("%s\nreturn\n}\n", direct)
	}
	p.runChain(f, index, context)
	p.declareFrame(f, m.Name, context)
}

func (p *proxy) runChain(f frame, index int, context string) {
	p.printf("c := &%s{%s}\n", f.name+typeArgs(f.inferred), join(f.args, func(arg field) string { return arg.name + ": " + arg.name }))
	ctx := f.ctx
	if ctx == "" {
		ctx = context + ".Background()"
	}
	run := "p.chains[" + strconv.Itoa(index) + "].Run(" + ctx + ", &c.call, c)"
	switch {
	case f.returnsError && len(f.results) == 0:
		p.printf("return %s\n", run)
	case f.returnsError:
		p.printf("err := %s\nreturn %s, err\n", run, f.resultList())
	case f.failure != nil:
		p.printf("if err := %s; err != nil && !%s.As(err, &c.failure) {\npanic(err)\n}\n", run, p.file.Import("errors", "errors"))
		p.printf("return %s\n", f.resultList())
	default:
		p.printf("if err := %s; err != nil {\npanic(err)\n}\n", run)
		if len(f.results) > 0 {
			p.printf("return %s\n", f.resultList())
		}
	}
	p.printf("}\n")
}

func (p *proxy) declareFrame(f frame, method, context string) {
	p.printf("\ntype %s struct {\ncall %s\n", f.name+typeParams(f.inferred), p.aop("Call"))
	for _, each := range slices.Concat(f.args, f.kept()) {
		p.printf("%s %s\n", each.name, p.spell(each.typ))
	}
	ctx, passed := "_", ""
	if f.ctx != "" {
		ctx, passed = "ctx", "ctx"
	}
	invoke := "target.(" + f.callee + ")." + method + f.arguments(passed, "c.")
	result := "error"
	switch {
	case f.returnsError && len(f.results) == 0:
		invoke = "return " + invoke
	case f.returnsError:
		invoke, result = f.resultList()+", err = "+invoke+"\nreturn err", "(err error)"
	case f.failure != nil: // advice may drop the error, so the frame does not keep it
		invoke, result = f.resultList()+" = "+invoke+"\nif c.failure != nil {\nerr, c.failure = c.failure, nil\n}\nreturn err", "(err error)"
	case len(f.results) > 0:
		invoke = f.resultList() + " = " + invoke + "\nreturn nil"
	default:
		invoke += "\nreturn nil"
	}
	receiver := f.name + typeArgs(f.inferred)
	p.printf("}\n\nfunc (c *%s) Invoke(%s %s.Context, target any) %s {\n%s\n}\n", receiver, ctx, context, result, invoke)
	p.printf("\nfunc (c *%s) Vars() (_, _ []%s) {\nreturn %s, %s\n}\n", receiver, p.aop("Var"), p.vars(f.args), p.vars(f.results))
}

func (p *proxy) vars(fields []field) string {
	if len(fields) == 0 {
		return "nil"
	}
	return "[]" + p.aop("Var") + "{" + join(fields, func(f field) string { return p.aop("VarOf") + "(&c." + f.name + ")" }) + "}"
}

// kept lists the results that have a field in the frame.
func (f frame) kept() []field {
	if f.failure == nil {
		return f.results
	}
	return append(slices.Clip(f.results), field{"failure", f.failure})
}

func (f frame) resultList() string {
	return join(f.kept(), func(result field) string { return "c." + result.name })
}

// arguments spells the parentheses of a call to the target.
func (f frame) arguments(ctx, prefix string) string {
	list := join(f.args, func(arg field) string { return prefix + arg.name })
	if ctx != "" {
		list = strings.TrimSuffix(ctx+", "+list, ", ")
	}
	if f.variadic {
		list += "..."
	}
	return "(" + list + ")"
}

func (g *Generator) signature(s *types.Signature, names []string) string {
	params := make([]string, len(names))
	for i, name := range names {
		if t := s.Params().At(i).Type(); s.Variadic() && i == len(names)-1 {
			params[i] = name + " ..." + g.spell(t.(*types.Slice).Elem())
		} else {
			params[i] = name + " " + g.spell(t)
		}
	}
	text := "(" + strings.Join(params, ", ") + ") "
	results := join(slices.Collect(s.Results().Variables()), func(result *types.Var) string { return g.spell(result.Type()) })
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return text + results
}

// paramNames keeps the target's own names, but for those that the method's body or its frame uses.
func paramNames(s *types.Signature, used func(string) bool) []string {
	reserved := []string{"", "_", "p", "c", "err", "nil", "any", "panic", "call", "Invoke", "Vars"}
	for i := range s.Results().Len() {
		reserved = append(reserved, "result"+strconv.Itoa(i))
	}
	var names []string
	for param := range s.Params().Variables() {
		name := param.Name()
		if len(names) == 0 && isContext(param.Type()) {
			name = "ctx"
		}
		// The compiler's export data names a blank parameter "#rv1" or "~p0".
		for n := len(names); slices.Contains(reserved, name) || slices.Contains(names, name) || used(name) || strings.ContainsAny(name, "#~"); n++ {
			name = "arg" + strconv.Itoa(n)
		}
		names = append(names, name)
	}
	return names
}

func join[T any](items []T, spell func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = spell(item)
	}
	return strings.Join(texts, ", ")
}

func isContext(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Context" && named.Obj().Pkg().Path() == "context"
}

var errorType = types.Universe.Lookup("error").Type()

// errorOf returns the type of a method's last result if that is an error which can be nil, and else nil.
// It is the rule of pointcut.Results.
func errorOf(s *types.Signature) types.Type {
	if s.Results().Len() == 0 {
		return nil
	}
	t := s.Results().At(s.Results().Len() - 1).Type()
	switch t.Underlying().(type) {
	case *types.Interface, *types.Pointer, *types.Slice, *types.Map:
		if types.AssignableTo(t, errorType) {
			return t
		}
	}
	return nil
}
