package link

import (
	"go/types"
	"reflect"

	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// catalog describes what running the plan's generated code would register.
func (p *plan) catalog() *catalog.Catalog {
	c, universe := new(catalog.Catalog), &gotypes.Universe{Files: p.files}
	for _, pkg := range sortedValues(p.packages) {
		for _, class := range sortedValues(pkg.classes) {
			c.AddClass(describeClass(universe, class))
		}
		for _, member := range sortedValues(pkg.members) {
			describeMember(c, universe, member)
		}
		for _, target := range pkg.proxies {
			c.AddProxy(describeProxy(universe, pkg.path, target))
		}
	}
	for _, comment := range p.comments {
		c.AddMark(comment.typeName, comment.method, comment.options)
	}
	return c
}

func describeClass(universe *gotypes.Universe, planned *plannedClass) *catalog.Class {
	class := &catalog.Class{
		Type: universe.Of(planned.classType()), Names: planned.names, ExactName: planned.exact,
		Alias: planned.apart, MadeBy: planned.madeBy,
	}
	for _, constructor := range planned.constructors {
		fn := describeFunc(universe, constructor.plannedFunc)
		fn.Name, fn.Fallback = constructor.fn.Pkg().Name()+"."+fn.Name, constructor.fallback
		class.Constructors = append(class.Constructors, fn)
	}
	if o := planned.component; o != nil {
		class.Component = &catalog.Component{Name: o.Name, Scope: o.Scope, Profile: o.Profile, Lazy: o.Lazy, Primary: o.Primary}
	}
	return class
}

func describeMember(c *catalog.Catalog, universe *gotypes.Universe, member plannedMember) {
	symbol := catalog.Symbol{Type: universe.Of(member.typ), Decl: universe.Decl(member.object)}
	if fn, ok := member.object.(*types.Func); ok {
		described := describeFunc(universe, plannedFunc{fn: fn, args: member.args, signature: member.typ.(*types.Signature)})
		described.Name = member.name
		c.AddFunc(member.owner, described, symbol)
		return
	}
	_, symbol.Variable = member.object.(*types.Var)
	if symbol.Type.Kind() == reflect.Struct { // beans.RegisterVar does not copy one
		symbol.Type, symbol.Addressed = symbol.Type.Pointer(), true
	}
	c.AddSymbol(member.owner, member.object.Name(), symbol)
}

func describeFunc(universe *gotypes.Universe, f plannedFunc) *catalog.Func {
	described := &catalog.Func{Name: f.fn.Name(), Signature: universe.Signature(f.signature), ParamNames: paramNames(f.signature), Decl: universe.Decl(f.fn)}
	for _, arg := range f.args {
		described.TypeArgs = append(described.TypeArgs, universe.Of(arg))
	}
	return described
}
