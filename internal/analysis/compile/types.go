package compile

import (
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// canSpell reports whether the file can name a type.
func (p *program) canSpell(t typedesc.Type) bool {
	if proxy, ok := p.proxies[t]; ok {
		return proxy.Type != ""
	}
	if described := gotypes.TypeOf(t); described != nil {
		return proxygen.Spellable(described, p.file.Sees)
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		if t.Name() == "" {
			return p.canSpell(t.Elem())
		}
	}
	return t.PkgPath() == "" || p.sees(t.PkgPath(), "", t.Name())
}

// sees reports whether the file can refer to what a package declares.
func (p *program) sees(path, pkg, name string) bool {
	return p.file.Sees(types.NewVar(token.NoPos, types.NewPackage(path, pkg), name, nil))
}

// spell writes a type for which canSpell holds.
func (p *program) spell(t typedesc.Type) string {
	if proxy, ok := p.proxies[t]; ok {
		return proxy.Type
	}
	if described := gotypes.TypeOf(t); described != nil {
		return p.spellGo(described)
	}
	switch kind := t.Kind(); {
	case t.PkgPath() != "":
		pkg, _, _ := strings.Cut(t.String(), ".")
		return p.qualified(t.PkgPath(), pkg, t.Name())
	case t.Name() != "":
		return t.Name()
	case kind == reflect.Pointer:
		return "*" + p.spell(t.Elem())
	case kind == reflect.Slice && typedesc.Is(t.Elem(), "", "uint8"):
		return "[]byte"
	case kind == reflect.Slice:
		return "[]" + p.spell(t.Elem())
	case kind == reflect.Map:
		return "map[" + p.spell(t.Key()) + "]" + p.spell(t.Elem())
	case kind == reflect.Func:
		return "func" + p.spellSignature(t.Signature(), nil)
	default:
		return strings.ReplaceAll(t.String(), "interface {}", "any")
	}
}

// spellGo keeps variables from hiding the types of the file's own package. Where every function has such
// a variable, the type gets an alias.
func (p *program) spellGo(t types.Type) string {
	var own *types.Package
	text := types.TypeString(t, func(pkg *types.Package) string {
		name := p.file.Import(pkg.Path(), pkg.Name())
		if p.imported[name] = true; name == "" {
			own = pkg
		}
		return name
	})
	if own == nil {
		return text
	}
	for _, word := range words(text) {
		if own.Scope().Lookup(word) == nil {
			continue
		}
		if p.imported[word] = true; slices.Contains(fixedLocals, word) {
			return p.helper(word+"Type", "// %[1]s is for where a parameter hides "+word+".\ntype %[1]s = "+strings.ReplaceAll(text, "%", "%%"))
		}
	}
	return text
}

// spellSignature writes what follows "func". Names, if not nil, has one for each parameter.
func (p *program) spellSignature(s typedesc.Signature, names []string) string {
	params := make([]string, len(s.In))
	for i, t := range s.In {
		if params[i] = p.spell(t); s.Variadic && i == len(params)-1 {
			params[i] = "..." + p.spell(t.Elem())
		}
		if names != nil {
			params[i] = names[i] + " " + params[i]
		}
	}
	return call("", params...) + " " + call("", mapped(s.Out, p.spell)...)
}

func (p *program) canSpellSignature(s typedesc.Signature) bool {
	for _, list := range [][]typedesc.Type{s.In, s.Out} {
		for _, t := range list {
			if !p.canSpell(t) {
				return false
			}
		}
	}
	return true
}

// standIn is spell for any type. One that the file cannot name is held as an interface of its methods.
func (p *program) standIn(t typedesc.Type) string {
	if p.canSpell(t) {
		return p.spell(t)
	}
	return p.interfaceOf(t.Methods()...)
}

// interfaceOf leaves out the methods that cannot be written.
func (p *program) interfaceOf(methods ...typedesc.Method) string {
	var lines []string
	for _, m := range methods {
		if p.canSpellSignature(m.Signature) {
			lines = append(lines, m.Name+p.spellSignature(m.Signature, nil))
		}
	}
	switch len(lines) {
	case 0:
		return "any"
	case 1:
		return "interface{ " + lines[0] + " }"
	default:
		return "interface {\n" + strings.Join(lines, "\n") + "\n}"
	}
}

// zero writes the zero value of a type.
func (f *function) zero(t typedesc.Type) operand {
	switch kind := t.Kind(); {
	case typedesc.Nilable(t):
		return operand{code: "nil", typ: t, untyped: true}
	case kind == reflect.String:
		return operand{code: `""`, typ: t, untyped: true}
	case kind == reflect.Bool:
		return operand{code: "false", typ: t, untyped: true}
	case kind != reflect.Struct && kind != reflect.Array:
		return operand{code: "0", typ: t, untyped: true}
	case !f.canSpell(t):
		return operand{code: "nil", typ: t, loose: true}
	default:
		return operand{code: f.spell(t) + "{}", typ: t}
	}
}

// name is spell for a type that the function has to name, and refuses the bean if it cannot.
func (f *function) name(t typedesc.Type) string {
	if !f.canSpell(t) {
		f.refuse("the type "+t.String()+" cannot be named outside its package", "export it, or give the value through a function of that package")
		return "any"
	}
	return f.spell(t)
}

// converted writes T(code).
func (f *function) converted(t typedesc.Type, code string) string {
	name := f.name(t)
	if t.Name() == "" && t.Kind() != reflect.Slice && t.Kind() != reflect.Map {
		name = "(" + name + ")"
	}
	return call(name, code)
}
