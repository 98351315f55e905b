// Package proxygen writes the Go source of proxies. The source imports aop, context, errors and what
// the methods' signatures name, and uses no reflection.
//
// A proxy embeds its target, so it has every method of that, the unexported ones too. It overrides
// each exported method whose signature can be written in the file, or inferred there.
package proxygen

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
	"unicode"
)

// AOP is the import path of package aop.
const AOP = "github.com/beanrun/beanrun/aop"

// File is the file that proxies are written into.
type File interface {
	// Import imports a package and returns its name in the file, or "" for the file's own package.
	Import(path, name string) string
	// Sees reports whether the file can refer to an object of some package.
	Sees(object types.Object) bool
	// Declare reserves a name in the file's package: the wanted one, or one like it if that is taken.
	Declare(wanted string) string
}

// Generator writes the proxies of one file.
type Generator struct {
	file File
	core string // the alias under which proxies embed aop.Proxy
	text strings.Builder
}

// New returns a generator that has written nothing.
func New(file File) *Generator { return &Generator{file: file} }

// Source returns the declarations so far, not yet formatted.
func (g *Generator) Source() string { return g.text.String() }

// Proxy is a proxy that has been written.
type Proxy struct {
	// Target is the type that it wraps, as the file spells it.
	Target string
	// Type is its own type, or is empty if that has type arguments that the file cannot name.
	Type string
	// Constructor is an expression for the func that takes an aop.Proxy and returns the proxy.
	Constructor string
	// Direct lists the exported methods that cannot be advised.
	Direct []string
}

// Add writes the proxy for beans of type t, which has exported methods. If the file cannot name t,
// the proxy wraps an interface of those methods.
func (g *Generator) Add(t types.Type) Proxy {
	if g.core == "" {
		g.core = g.file.Declare("aopProxy")
		g.printf("\n// %s is embedded under this name so that it hides no method of a target.\ntype %[1]s = %s\n", g.core, g.aop("Proxy"))
	}
	stem := stemOf(t)
	methods, direct := Methods(t, g.file.Sees)
	p := &proxy{Generator: g, stem: stem, name: g.file.Declare(Name(t)), embedded: g.file.Declare(stem + "Target")}
	p.declareTarget(t, methods)
	for i, m := range methods {
		methods[i] = p.infer(m)
	}
	constructor := g.file.Declare("new" + strings.ToUpper(p.name[:1]) + p.name[1:])
	p.declareProxy(constructor, methods)
	constructor = p.instantiate(constructor, methods)
	for i, m := range methods {
		p.method(m, i)
	}
	written := Proxy{Target: p.target, Constructor: constructor, Direct: direct}
	if len(p.inferred) == 0 {
		written.Type = "*" + p.name
	}
	return written
}

// Name is that of the proxy for t, unless it is taken.
func Name(t types.Type) string { return stemOf(t) + "Proxy" }

// proxy is one proxy while it is written.
type proxy struct {
	*Generator
	stem, name string
	target     string   // the target's type
	embedded   string   // the field that holds the target
	star       string   // "*" if that field is a pointer
	inferred   []string // the proxy's type parameters
}

func (p *proxy) declareTarget(t types.Type, methods []Method) {
	if !writable(t, p.file.Sees) {
		p.target = p.embedded
		p.printf("\n// %s has the methods of %s, which cannot be named here.\ntype %[1]s interface {\n", p.embedded, describe(t))
		for _, m := range methods {
			p.printf("%s%s\n", m.Name, p.signature(m.Signature, paramNames(m.Signature, func(string) bool { return false })))
		}
		p.printf("}\n")
		return
	}
	p.target = p.spell(t)
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t, p.star = pointer.Elem(), "*"
	}
	p.printf("\ntype %s = %s\n", p.embedded, p.spell(t))
}

func (p *proxy) declareProxy(constructor string, methods []Method) {
	p.printf("\n// %s stands in for a bean of type %s.\ntype %[1]s%[3]s struct {\n%s%s\n%s\nchains [%d]*%s\n}\n",
		p.name, p.target, typeParams(p.inferred), p.star, p.embedded, p.core, len(methods), p.aop("Chain"))
	p.printf("\nfunc %s(core %s) *%s {\np := &%[3]s{%s: core}\n",
		constructor+typeParams(p.inferred), p.aop("Proxy"), p.name+typeArgs(p.inferred), p.core)
	p.printf("p.%s, _ = %s(core).(%s%[1]s) // a scoped proxy has none\n", p.embedded, p.aop("Target"), p.star)
	for i, m := range methods {
		p.printf("p.chains[%d] = %s(core, %s)\n", i, p.aop("NewChain"), strconv.Quote(m.Name))
	}
	p.printf("return p\n}\n")
}

func (g *Generator) printf(format string, args ...any) { fmt.Fprintf(&g.text, format, args...) }

func (g *Generator) aop(name string) string { return g.file.Import(AOP, "aop") + "." + name }

func (g *Generator) spell(t types.Type) string {
	return types.TypeString(visible(t, g.file.Sees), func(pkg *types.Package) string { return g.file.Import(pkg.Path(), pkg.Name()) })
}

// describe spells a type for a comment, on one line.
func describe(t types.Type) string {
	return strings.Join(strings.Fields(types.TypeString(t, (*types.Package).Name)), " ")
}

// stemOf returns what the names of a type's declarations start with: "sqlStore" for *SQLStore.
func stemOf(t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := t.(interface{ Obj() *types.TypeName })
	if !ok || named.Obj().Name()[0] > unicode.MaxASCII {
		return "bean"
	}
	name := []rune(named.Obj().Name())
	for i := 0; i < len(name) && unicode.IsUpper(name[i]); i++ {
		if i == 0 || i+1 == len(name) || !unicode.IsLower(name[i+1]) {
			name[i] = unicode.ToLower(name[i])
		}
	}
	return string(name)
}
