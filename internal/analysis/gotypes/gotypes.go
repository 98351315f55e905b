// Package gotypes describes go/types types as typedesc.Type, so that the rules which the factory
// applies to reflect can be applied to code that is not linked in and never runs.
//
// A description says what reflect would say of the same type. Types that are built from predeclared
// ones alone, such as []string and map[string]any, get reflect's own description, so they are == to
// those in the built-in classes.
package gotypes

import (
	"go/token"
	"go/types"
	"reflect"
	"sync"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Universe hands out one description for each type. The types must come from one load. The zero
// value is ready, and safe for concurrent use.
type Universe struct {
	// Files, if set, is that of the load, and gives the descriptions their typedesc.Decl.
	Files *token.FileSet

	mu       sync.Mutex
	interned typeutil.Map // guarded by mu
}

// Of describes t. An alias is described as its target, and an untyped constant's type as its default.
func (u *Universe) Of(t types.Type) typedesc.Type {
	t = types.Unalias(types.Default(t))
	if r := predeclared(t); r != nil {
		return typedesc.Of(r)
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	d, ok := u.interned.At(t).(*described)
	if !ok {
		d = &described{universe: u, t: t}
		d.fields, d.methods, d.elem = sync.OnceValue(d.visibleFields), sync.OnceValue(d.exportedMethods), sync.OnceValue(d.findElem)
		u.interned.Set(t, d)
	}
	return d
}

// Signature describes a function, without its receiver.
func (u *Universe) Signature(fn *types.Signature) typedesc.Signature {
	s := typedesc.Signature{Variadic: fn.Variadic()}
	for param := range fn.Params().Variables() {
		s.In = append(s.In, u.Of(param.Type()))
	}
	for result := range fn.Results().Variables() {
		s.Out = append(s.Out, u.Of(result.Type()))
	}
	return s
}

// Decl returns where an object is declared, or nil.
func (u *Universe) Decl(object types.Object) *typedesc.Decl {
	if u.Files == nil || object.Pkg() == nil {
		return nil
	}
	pos := u.Files.Position(object.Pos())
	return &typedesc.Decl{PkgPath: object.Pkg().Path(), PkgName: object.Pkg().Name(), Name: object.Name(), File: pos.Filename, Line: pos.Line, Column: pos.Column}
}

// TypeOf returns the type behind a description from a Universe, or nil for one from reflect.
func TypeOf(t typedesc.Type) types.Type {
	if d, ok := t.(*described); ok {
		return d.t
	}
	return nil
}

// described implements typedesc.Foreign.
type described struct {
	universe *Universe
	t        types.Type // never an alias
	fields   func() []typedesc.Field
	methods  func() []typedesc.Method
	elem     func() typedesc.Type
	fits     memo.Map[typedesc.Type, bool] // whether t is assignable to a reflected type
}

func (d *described) Kind() reflect.Kind { return kindOf(d.t) }
func (d *described) String() string     { return spell(d.t, (*types.Package).Name) }

func (d *described) Decl() *typedesc.Decl {
	if named, ok := d.t.(*types.Named); ok {
		return d.universe.Decl(named.Obj())
	}
	return nil
}

func (d *described) Name() string {
	switch t := d.t.(type) {
	case *types.Named:
		return nameOf(t)
	case *types.Basic:
		return t.Name()
	default:
		return ""
	}
}

func (d *described) PkgPath() string {
	if d.t == types.Typ[types.UnsafePointer] {
		return "unsafe"
	}
	if named, ok := d.t.(*types.Named); ok && named.Obj().Pkg() != nil {
		return runtimePath(named.Obj().Pkg())
	}
	return ""
}

func (d *described) Elem() typedesc.Type { return d.elem() }

func (d *described) findElem() typedesc.Type {
	return d.universe.Of(d.t.Underlying().(interface{ Elem() types.Type }).Elem())
}

func (d *described) Key() typedesc.Type     { return d.universe.Of(d.t.Underlying().(*types.Map).Key()) }
func (d *described) Len() int               { return int(d.t.Underlying().(*types.Array).Len()) }
func (d *described) Pointer() typedesc.Type { return d.universe.Of(types.NewPointer(d.t)) }

func (d *described) Signature() typedesc.Signature {
	return d.universe.Signature(d.t.Underlying().(*types.Signature))
}

// runtimePath is a package's path as reflect gives it.
func runtimePath(pkg *types.Package) string {
	if pkg.Name() == "main" {
		return "main"
	}
	return pkg.Path()
}
