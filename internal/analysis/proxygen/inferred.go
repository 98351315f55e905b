package proxygen

import (
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Go can infer a type that it may not name. So where a method's signature has an unexported or
// internal type, the proxy has a type parameter, which is inferred from the target's own method.

// infer puts type parameters in the place of the parameters' and results' types that cannot be written.
func (p *proxy) infer(m Method) Method {
	replace := func(list *types.Tuple, variadic bool) *types.Tuple {
		vars := slices.Collect(list.Variables())
		for i, v := range vars {
			if writable(v.Type(), p.file.Sees) {
				continue
			}
			name := p.file.Declare("T")
			var t types.Type = types.NewTypeParam(types.NewTypeName(token.NoPos, nil, name, nil), types.NewInterfaceType(nil, nil))
			if variadic && i == len(vars)-1 {
				t = types.NewSlice(t)
			}
			vars[i], m.inferred = types.NewParam(token.NoPos, nil, v.Name(), t), append(m.inferred, name)
		}
		return types.NewTuple(vars...)
	}
	s := m.Signature
	m.Signature = types.NewSignatureType(nil, nil, nil, replace(s.Params(), s.Variadic()), replace(s.Results(), false), s.Variadic())
	p.inferred = append(p.inferred, m.inferred...)
	return m
}

// instantiate returns an expression for the constructor, with its type arguments if it has any.
func (p *proxy) instantiate(constructor string, methods []Method) string {
	if len(p.inferred) == 0 {
		return constructor
	}
	methods = slices.DeleteFunc(slices.Clone(methods), func(m Method) bool { return len(m.inferred) == 0 })
	name, receiver := p.file.Declare(p.name+"For"), p.star+p.embedded
	params := join(methods, func(m Method) string {
		names := paramNames(m.Signature, func(string) bool { return false })
		return "func(_ " + receiver + ", " + strings.TrimPrefix(p.signature(m.Signature, names), "(")
	})
	p.printf("\n// %s infers the types that cannot be named here.\nfunc %[1]s%s(%s) func(%s) *%s%s {\nreturn %s%[6]s\n}\n",
		name, typeParams(p.inferred), params, p.aop("Proxy"), p.name, typeArgs(p.inferred), constructor)
	return name + "(" + join(methods, func(m Method) string { return "(" + receiver + ")." + m.Name }) + ")"
}

// declareCallee writes an interface through which a method is called with values of inferred types.
func (p *proxy) declareCallee(m Method, names []string) string {
	name := p.file.Declare(p.stem + m.Name + "Method")
	p.printf("\ntype %s%s interface {\n%s%s\n}\n", name, typeParams(m.inferred), m.Name, p.signature(m.Signature, names))
	return name + typeArgs(m.inferred)
}

func typeParams(names []string) string { return strings.Replace(typeArgs(names), "]", " any]", 1) }

func typeArgs(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "[" + strings.Join(names, ", ") + "]"
}
