package complete

import (
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

var itemKinds = map[gosource.Kind]protocol.CompletionItemKind{
	gosource.Type: protocol.CompletionItemKindClass, gosource.Interface: protocol.CompletionItemKindInterface,
	gosource.Func: protocol.CompletionItemKindFunction, gosource.Value: protocol.CompletionItemKindConstant,
}

// qualified proposes packages, and the types or members of the user's own or of the one that is typed.
func (r *request) qualified(role vocabulary.Role) {
	kinds := map[vocabulary.Role][]gosource.Kind{
		vocabulary.Class: {gosource.Type, gosource.Interface}, vocabulary.Member: {gosource.Func, gosource.Value},
	}[role]
	likely := gosource.Type
	if role == vocabulary.Member {
		if likely = gosource.Func; vocabulary.Kind(r.element) == "util:constant" {
			likely = gosource.Value
		}
	}
	contents := func(pkg link.Package, as string) {
		for _, d := range r.Go.Declared(pkg, kinds...) {
			r.add(candidate{label: as + "." + d.Name, kind: itemKinds[d.Kind], detail: d.Signature, rank: late(d.Kind == likely)})
		}
	}
	r.partial = true
	if owner, _ := catalog.Split(r.typed()); owner != "" && kinds != nil {
		for _, pkg := range r.Go.Named(owner) {
			contents(pkg, owner)
		}
		for _, pkg := range r.Go.Packages() { // "shop.st" may become "shop.store.Disk"
			if dotted := owner + "." + path.Base(pkg.Path); pkg.Own && catalog.SharedEnding(dotted, pkg.Path) > 1 {
				contents(pkg, dotted)
			}
		}
		if r.found != nil {
			return
		}
	}
	for _, pkg := range r.Go.Packages() {
		if pkg.Own && kinds != nil {
			contents(pkg, pkg.Path)
		}
		r.add(candidate{label: pkg.Path, kind: protocol.CompletionItemKindModule, rank: 2 + late(pkg.Own || r.typed() != "" && strings.HasPrefix(pkg.Path, r.typed()))})
	}
	for i := 0; role == vocabulary.Class && r.typed() != "" && i < len(builtin.Stack(nil)); i++ {
		for _, class := range builtin.Stack(nil)[i].Classes() {
			for _, name := range class.Names {
				r.add(candidate{label: name, kind: protocol.CompletionItemKindClass, rank: 2 + late(strings.HasPrefix(name, r.typed()))})
			}
		}
	}
}

// properties proposes those that the bean has not been given, or the next step of a path.
func (r *request) properties(role vocabulary.Role, attr *syntax.Attr) {
	t := r.Receiver(r.element, role)
	if t == nil {
		return
	}
	given := r.given(lookup.Owner(r.element), role, attr)
	if dot := strings.LastIndexByte(r.typed(), '.'); dot >= 0 {
		if t, given = r.Property(t, r.typed()[:dot], false).Type, nil; t == nil {
			return
		}
		t, r.word.Start = typedesc.Instance(t), r.word.Start+dot+1
	}
	for _, m := range match.ShapeOf(t).Properties() {
		if !given[strings.ToLower(m.Name)] && (role == vocabulary.Property || m.Field != nil && m.Type.Kind() == reflect.Func) {
			r.add(candidate{label: m.Property(), detail: m.Type.String(), kind: protocol.CompletionItemKindProperty})
		}
	}
}

// readPath is how an expression ends after a bean and any properties or calls without arguments.
var readPath = regexp.MustCompile(`(?:^#\{|[^\pL\d_.#])([\pL_][\pL\d_]*)\.((?:[\pL\d_]+\.)*)$`)

// members proposes what an expression can read or call after its lead, which ends with a dot.
func (r *request) members(lead string) {
	found := readPath.FindStringSubmatch(strings.NewReplacer("?.", ".", "().", ".").Replace(lead))
	if found == nil {
		return
	}
	t := r.TypeOfName(found[1])
	if found[2] != "" {
		t = r.Property(t, strings.TrimSuffix(found[2], "."), false).Type
	}
	if t == nil {
		return
	}
	readable, methods := match.ShapeOf(typedesc.Instance(t)).Getters()
	for _, m := range readable {
		r.add(candidate{label: m.Property(), detail: m.Type.String(), kind: protocol.CompletionItemKindProperty})
	}
	for _, m := range methods {
		r.add(candidate{label: m.Name, detail: match.Describe(match.MethodFunc(m.Method)), kind: protocol.CompletionItemKindMethod, rank: 1})
	}
}

func (r *request) parameters(attr *syntax.Attr) {
	bean := lookup.Owner(r.element)
	for _, maker := range r.Makers(bean) {
		given := r.given(bean, vocabulary.Parameter, attr)
		for i, name := range maker.ParamNames {
			if !given[strings.ToLower(name)] {
				r.add(candidate{label: name, detail: maker.Params()[i].String(), kind: protocol.CompletionItemKindVariable, rank: late(!maker.Fallback)})
			}
		}
	}
}

// methods proposes those that the container could call for the attribute.
func (r *request) methods(role vocabulary.Role, attr *syntax.Attr) {
	if def := r.Definition(r.element); role == vocabulary.FactoryMethod && def.FactoryBean == "" {
		r.factoryFuncs(def.Class)
		return
	}
	t := r.Receiver(r.element, role)
	if t == nil {
		return
	}
	wanted, forHealth := r.Wanted(r.element, ""), vocabulary.AttrKind(r.element, attr.Name) == "go:health-method"
	for _, m := range t.Methods() {
		fn := match.MethodFunc(&m)
		if _, err := match.Factories(fn); role == vocabulary.FactoryMethod && err != nil || role == vocabulary.Callback && !match.IsCallback(m.Signature) {
			continue
		}
		if r.canAdvise(t, m.Name) {
			likely := fitsFunc(m.Signature, wanted) || forHealth && len(m.Out) > 0 && match.UnreadHealth(&m) == nil
			r.add(candidate{label: m.Name, detail: match.Describe(fn), kind: protocol.CompletionItemKindMethod, rank: late(likely)})
		}
	}
}

// canAdvise is false for a method that cannot be the advice that the element declares.
func (r *request) canAdvise(aspect typedesc.Type, method string) bool {
	kind, isAdvice := strings.CutPrefix(vocabulary.Kind(r.element), "aop:")
	if !isAdvice {
		return true
	}
	// The attribute that binds a result or an error may be still to come.
	advisor := advice.Advisor{Kind: advice.Kind(kind), Method: method, Binds: strings.HasPrefix(kind, "after-")}
	_, err := advisor.Bind(aspect)
	return err == nil
}

// fitsFunc reports whether one of some types is a func with a signature.
func fitsFunc(s typedesc.Signature, types []typedesc.Type) bool {
	return slices.ContainsFunc(types, func(t typedesc.Type) bool {
		return t.Kind() == reflect.Func && slices.EqualFunc(t.Signature().In, s.In, typedesc.Type.AssignableTo) &&
			slices.EqualFunc(s.Out, t.Signature().Out, typedesc.Type.AssignableTo)
	})
}

// factoryFuncs puts first the functions that return the class.
func (r *request) factoryFuncs(class string) {
	_, typeName := catalog.Split(class)
	for _, pkg := range r.Go.Named(r.PackageOf(class)) {
		for _, d := range r.Go.Declared(pkg, gosource.Func) {
			if len(d.Results) > 0 && !slices.Equal(d.Results, []string{"error"}) {
				r.add(candidate{label: d.Name, detail: d.Signature, kind: protocol.CompletionItemKindFunction, rank: late(strings.TrimPrefix(d.Results[0], "*") == typeName)})
			}
		}
	}
	if known, _ := r.Classes.Class(class); known != nil {
		r.add(candidate{label: match.New, detail: "without a constructor", kind: protocol.CompletionItemKindKeyword, rank: 1})
	}
}
