package gotypes

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

func (d *described) Fields() []typedesc.Field   { return slices.Clone(d.fields()) }
func (d *described) Methods() []typedesc.Method { return slices.Clone(d.methods()) }

func (d *described) Method(name string) (typedesc.Method, bool) {
	methods := d.methods()
	for i := range methods {
		if methods[i].Name == name {
			return methods[i], true
		}
	}
	return typedesc.Method{}, false
}

func (d *described) exportedMethods() []typedesc.Method {
	methods := []typedesc.Method{}
	for selection := range types.NewMethodSet(d.t).Methods() {
		if fn := selection.Obj(); fn.Exported() {
			signature := d.universe.Signature(selection.Type().(*types.Signature))
			methods = append(methods, typedesc.Method{Name: fn.Name(), Signature: signature, Decl: d.universe.Decl(fn)})
		}
	}
	slices.SortFunc(methods, func(a, b typedesc.Method) int { return strings.Compare(a.Name, b.Name) })
	for i := range methods {
		methods[i].Index = i
	}
	return methods
}

// visibleFields keeps, for each name, the field that is alone at the shallowest depth.
func (d *described) visibleFields() []typedesc.Field {
	all := d.allFields(d.t, nil, nil)
	type claim struct{ depth, count int }
	claims := map[string]claim{}
	for _, f := range all {
		switch c, seen := claims[f.Name]; {
		case !seen || len(f.Index) < c.depth:
			claims[f.Name] = claim{len(f.Index), 1}
		case len(f.Index) == c.depth:
			claims[f.Name] = claim{c.depth, c.count + 1}
		}
	}
	return slices.DeleteFunc(all, func(f typedesc.Field) bool { return claims[f.Name] != claim{len(f.Index), 1} })
}

// allFields lists each field of t, followed by those that it embeds. Outer holds the structs on the
// way to t, since a struct may embed a pointer to itself.
func (d *described) allFields(t types.Type, index []int, outer []types.Type) []typedesc.Field {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structure, ok := t.Underlying().(*types.Struct)
	if !ok || slices.ContainsFunc(outer, func(o types.Type) bool { return types.Identical(o, t) }) {
		return nil
	}
	var fields []typedesc.Field
	for i := range structure.NumFields() {
		v, path := structure.Field(i), append(slices.Clip(index), i)
		fields = append(fields, typedesc.Field{
			Name: v.Name(), Type: d.universe.Of(v.Type()), Tag: reflect.StructTag(structure.Tag(i)),
			Index: path, Exported: v.Exported(), Embedded: v.Embedded(), Decl: d.universe.Decl(v),
		})
		if v.Embedded() {
			fields = append(fields, d.allFields(v.Type(), path, append(outer, t))...)
		}
	}
	return fields
}
