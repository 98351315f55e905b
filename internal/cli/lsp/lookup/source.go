package lookup

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/gosource"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Source returns the Go declaration that a word names, or nil. In a path, the cursor chooses the step.
func (v View) Source(w vocabulary.Word, cursor int) *gosource.Decl {
	switch w.Role {
	case vocabulary.Class:
		return v.class(w.Name)
	case vocabulary.Package:
		return v.packageClause(w.Name)
	case vocabulary.Member:
		return v.member(catalog.Split(w.Name))
	case vocabulary.Property, vocabulary.FuncField:
		return v.property(w, cursor)
	case vocabulary.Parameter:
		return v.parameter(w)
	case vocabulary.FactoryMethod:
		if def := v.Definition(w.Element); def.FactoryBean == "" {
			return v.member(def.Class, w.Name)
		}
		fallthrough
	case vocabulary.Callback, vocabulary.Method:
		t := v.Receiver(w.Element, w.Role)
		if method := Method(t, w.Name); method != nil && method.Decl != nil {
			return v.Go.Find(method.Decl)
		}
		if w.Role == vocabulary.Callback || t != nil {
			return v.memberOf(t, Owner(w.Element), gosource.Method, w.Name)
		}
	}
	return nil
}

func (v View) property(w vocabulary.Word, cursor int) *gosource.Decl {
	if decl := declOf(v.Step(w, cursor)); decl != nil {
		return v.Go.Find(decl)
	}
	t, bean := v.Receiver(w.Element, w.Role), Owner(w.Element)
	return cmp.Or(v.memberOf(t, bean, gosource.Method, "Set"+w.Name), v.memberOf(t, bean, gosource.Field, w.Name))
}

// memberOf looks in the source for what has no place in a description. That is so for beanrun's own
// types and, where t is nil, for the class of a <bean> whose package does not compile.
func (v View) memberOf(t typedesc.Type, bean *syntax.Element, kind gosource.Kind, name string) *gosource.Decl {
	var pkgName, owner string
	if def := v.Definition(bean); t != nil {
		pkgName, owner = typedesc.Indirect(t).PkgPath(), typedesc.Indirect(t).Name()
	} else if def.FactoryMethod == "" {
		pkgName, owner = catalog.Split(def.Class)
	}
	for _, pkg := range v.Go.Named(pkgName) {
		for _, d := range v.Go.Declared(pkg, kind) {
			if d.Owner == owner && strings.EqualFold(d.Name, name) {
				return &d
			}
		}
	}
	return nil
}

// TypeSource returns the declaration of a type, which may be nil, or of the one that it points to.
func (v View) TypeSource(t typedesc.Type) *gosource.Decl {
	if t == nil {
		return nil
	}
	if decl := typedesc.DeclOf(t); decl != nil {
		return v.Go.Find(decl)
	}
	t = typedesc.Indirect(t)
	return v.declared(t.PkgPath(), t.Name(), gosource.Type, gosource.Interface)
}

// Step returns the setter, getter or field that a property's name or path has at the cursor.
func (v View) Step(w vocabulary.Word, cursor int) match.Member {
	path, from := w.Name, min(max(cursor-w.Start, 0), len(w.Name))
	if end := strings.IndexAny(path[from:], ".["); end >= 0 {
		path = path[:from+end]
	}
	return v.Property(v.Receiver(w.Element, w.Role), path, path == w.Name)
}

// declOf returns that of a member's method or field.
func declOf(m match.Member) *typedesc.Decl {
	switch {
	case m.Method != nil:
		return m.Method.Decl
	case m.Field != nil:
		return m.Field.Decl
	default:
		return nil
	}
}

// class looks in the source where the compiler has given no type, as for code that does not compile.
func (v View) class(name string) *gosource.Decl {
	if class, _ := v.Classes.Class(name); class != nil {
		return v.TypeSource(class.Type)
	}
	owner, typeName := catalog.Split(name)
	if decl := v.declared(owner, typeName, gosource.Type, gosource.Interface); decl != nil {
		return decl
	}
	return v.packageClause(name) // which a factory-method's class may be
}

// PackageOf returns the name of the package that a class or a package stands for.
func (v View) PackageOf(owner string) string {
	if class, _ := v.Classes.Class(owner); class != nil {
		return class.Type.PkgPath()
	}
	if outer, _ := catalog.Split(owner); v.Go.Named(owner) == nil {
		return outer
	}
	return owner
}

func (v View) member(owner, name string) *gosource.Decl {
	name, _, _ = strings.Cut(name, "[")
	return v.declared(v.PackageOf(owner), name, gosource.Func, gosource.Value)
}

func (v View) declared(pkgName, name string, kinds ...gosource.Kind) *gosource.Decl {
	for _, pkg := range v.Go.Named(pkgName) {
		decls := v.Go.Declared(pkg, kinds...)
		names := make([]string, len(decls))
		for i, d := range decls {
			names[i] = d.Name
		}
		if i := slices.Index(names, catalog.MatchMember(name, names)); i >= 0 {
			return &decls[i]
		}
	}
	return nil
}

// packageClause prefers the one with the package's comment.
func (v View) packageClause(name string) *gosource.Decl {
	for _, pkg := range v.Go.Named(name) {
		if clauses := v.Go.Declared(pkg, gosource.Package); len(clauses) > 0 {
			return &clauses[max(slices.IndexFunc(clauses, func(d gosource.Decl) bool { return d.Doc != "" }), 0)]
		}
	}
	return nil
}

// parameter gives it the doc comment of its function.
func (v View) parameter(w vocabulary.Word) *gosource.Decl {
	makers := v.Makers(Owner(w.Element))
	if b := v.Analysed(Owner(w.Element)); b != nil && b.Maker != nil && b.Maker.Func != nil {
		makers = []*catalog.Func{b.Maker.Func}
	}
	for _, maker := range makers {
		fn := v.Go.Find(maker.Decl)
		for i := 0; fn != nil && i < len(fn.Params); i++ {
			if param := fn.Params[i]; strings.EqualFold(param.Name, w.Name) {
				param.Signature, param.Doc = fn.Signature, fn.Doc
				return &param
			}
		}
	}
	return nil
}
