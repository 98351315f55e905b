// Package lookup finds in a snapshot what the elements and words of a bean file stand for. Where the
// analysis has no bean, as in an inactive profile or a template, it goes by the names that are written.
package lookup

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// View is one bean file in a snapshot. Its methods take nil for an element, and return nil for what
// is not known.
type View struct {
	*workspace.Snapshot
	Doc *workspace.Document
}

// Owner returns the innermost <bean> that is or holds an element.
func Owner(e *syntax.Element) *syntax.Element {
	for e != nil && vocabulary.Kind(e) != "bean" {
		e = e.Parent
	}
	return e
}

// Analysed returns what the analysis has made of an element.
func (v View) Analysed(e *syntax.Element) *analysis.Bean {
	if e == nil {
		return nil
	}
	return v.BeanAt(v.Doc.Path, e.Start)
}

// Definition returns that of a <bean>, merged with its parents: at least how it is made.
func (v View) Definition(bean *syntax.Element) *beans.Definition {
	if b := v.Analysed(bean); b != nil && b.Definition != nil {
		return b.Definition
	}
	if bean == nil {
		return new(beans.Definition)
	}
	written := &beans.Definition{Class: bean.Get("class"), Parent: bean.Get("parent"), FactoryBean: bean.Get("factory-bean"), FactoryMethod: bean.Get("factory-method")}
	merged, _ := definition.Inherit(v.Registry, bean.Get("id"), written) // as it stands if its parent is at fault
	return merged
}

// Makers lists the functions that may make a <bean>.
func (v View) Makers(bean *syntax.Element) []*catalog.Func {
	def := v.Definition(bean)
	if def.FactoryBean == "" {
		makers, _ := match.MakersOf(v.Classes, def)
		return makers.Funcs
	}
	if method := Method(v.TypeOfName(def.FactoryBean), def.FactoryMethod); method != nil {
		return []*catalog.Func{match.MethodFunc(method)}
	}
	return nil
}

// TypeOf returns the type of a <bean>'s instance.
func (v View) TypeOf(bean *syntax.Element) typedesc.Type {
	if b := v.Analysed(bean); b != nil && b.Type != nil {
		return b.Type
	}
	for _, maker := range v.Makers(bean) {
		if results := maker.Results(); len(results) > 0 {
			return typedesc.Instance(results[0])
		}
	}
	// A template may name an interface, which nothing makes.
	if def := v.Definition(bean); def.FactoryMethod == "" {
		if class, _ := v.Classes.Class(def.Class); class != nil {
			return typedesc.Instance(class.Type)
		}
	}
	return nil
}

// Written returns the first <bean> that gives a name, in any profile, with the view of its file.
func (v View) Written(name string) (View, *syntax.Element) {
	for doc, w := range Words(v.Files, vocabulary.BeanName) {
		if w.Name == name && vocabulary.Kind(w.Element) == "bean" {
			return View{v.Snapshot, doc}, w.Element
		}
	}
	return v, nil
}

// TypeOfName returns the type of what a reference gives.
func (v View) TypeOfName(name string) typedesc.Type {
	switch b := v.Bean(strings.TrimLeft(name, "&")); {
	case b == nil && v.Registry.Definition(name) == nil:
		// One that a factory-bean makes is not followed, since those may form a loop.
		if in, bean := v.Written(name); bean != nil && in.Definition(bean).FactoryBean == "" {
			return in.TypeOf(bean)
		}
		return nil
	case b == nil:
		return nil
	case b.Roles.Has(analysis.FactoryBean) && !strings.HasPrefix(name, "&"):
		return b.Product
	default:
		return b.Type
	}
}

// Receiver returns the type whose method or field a word of a role names in an element.
func (v View) Receiver(e *syntax.Element, role vocabulary.Role) typedesc.Type {
	switch {
	case role == vocabulary.FactoryMethod:
		return v.TypeOfName(v.Definition(e).FactoryBean)
	case vocabulary.Kind(e) == "go:method":
		return v.TypeOfName(e.Get("bean"))
	case vocabulary.Kind(e.Parent) == "aop:aspect":
		return v.TypeOfName(e.Parent.Get("ref"))
	default:
		return v.TypeOf(Owner(e))
	}
}

// Method finds a method as the container does.
func Method(t typedesc.Type, name string) *typedesc.Method {
	if t == nil {
		return nil
	}
	method, _ := match.ShapeOf(t).Method(name)
	return method
}

// Property finds the last member of a path, to set it or else to read it. Its Type is nil if there is none.
func (v View) Property(t typedesc.Type, path string, write bool) match.Member {
	if t != nil {
		if members, _ := match.Path(convert.Rules{Classes: v.Classes}, match.ShapeOf, t, path, write); len(members) > 0 {
			return members[len(members)-1]
		}
	}
	return match.Member{}
}

// Wanted lists the types that a reference in an attribute could be meant to have.
func (v View) Wanted(e *syntax.Element, attribute string) []typedesc.Type {
	switch role, name := vocabulary.Shortcut(e, attribute); {
	case role == vocabulary.Property:
		return known(v.Property(v.TypeOf(e), strings.ReplaceAll(name, "-", ""), true).Type)
	case role == vocabulary.Parameter:
		return params(v.Makers(e), strings.ReplaceAll(name, "-", ""), strings.TrimPrefix(name, "_"))
	case vocabulary.Kind(e) == "bean":
		return nil
	case vocabulary.Kind(e) == "ref", vocabulary.Kind(e) == "go:method":
		return v.taken(e.Parent, e)
	default:
		return v.taken(e, nil)
	}
}

// taken lists the types that an element may take as its value, or as one of them.
func (v View) taken(e, value *syntax.Element) []typedesc.Type {
	switch kind := vocabulary.Kind(e); kind {
	case "property":
		return known(v.Property(v.TypeOf(Owner(e)), e.Get("name"), true).Type)
	case "constructor-arg":
		return params(v.Makers(Owner(e)), e.Get("name"), cmp.Or(e.Get("index"), position(e, kind)))
	case "go:call", "go:run":
		if method := Method(v.TypeOf(Owner(e)), e.Get("method")); method != nil && value != nil {
			return params([]*catalog.Func{match.MethodFunc(method)}, "", position(value, ""))
		}
	case "entry":
		return v.taken(e.Parent, e)
	case "list", "set", "array", "map":
		var elements []typedesc.Type
		for _, t := range v.taken(e.Parent, e) {
			if t.Kind() == reflect.Slice || t.Kind() == reflect.Array || t.Kind() == reflect.Map {
				elements = append(elements, t.Elem())
			}
		}
		return elements
	}
	return nil
}

func known(t typedesc.Type) []typedesc.Type {
	if t == nil {
		return nil
	}
	return []typedesc.Type{t}
}

// position counts an element's elder siblings of a kind, or of any.
func position(e *syntax.Element, kind string) string {
	n := 0
	for i := 0; e.Parent != nil && e.Parent.Children[i] != e; i++ {
		if kind == "" || vocabulary.Kind(e.Parent.Children[i]) == kind {
			n++
		}
	}
	return strconv.Itoa(n)
}

// params returns each function's parameter of a name, or else at an index.
func params(funcs []*catalog.Func, name, index string) (types []typedesc.Type) {
	for _, f := range funcs {
		i := slices.IndexFunc(f.ParamNames, func(param string) bool { return strings.EqualFold(param, name) })
		if n, err := strconv.Atoi(index); i < 0 && err == nil {
			i = n
		}
		switch all := f.Params(); {
		case f.Variadic && i >= len(all)-1:
			types = append(types, all[len(all)-1], all[len(all)-1].Elem())
		case 0 <= i && i < len(all):
			types = append(types, all[i])
		}
	}
	return types
}
