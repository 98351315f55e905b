package link

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// needsMaking reports whether t is a struct that only its own package can fill: no field is exported
// or tagged, and one that starts as nil has no setter.
func needsMaking(t types.Type) bool {
	structure, ok := t.Underlying().(*types.Struct)
	if !ok {
		return false
	}
	needs := false
	for i := range structure.NumFields() {
		field := structure.Field(i)
		if field.Exported() || structure.Tag(i) != "" {
			return false
		}
		switch field.Type().Underlying().(type) {
		case *types.Pointer, *types.Map, *types.Chan, *types.Signature, *types.Interface:
			setter, _, _ := types.LookupFieldOrMethod(t, true, nil, "Set"+catalog.Capitalize(field.Name()))
			needs = needs || setter == nil
		}
	}
	return needs
}

// makersOf names the functions of the packages that make a *t out of something else, the likeliest first.
func (p *planner) makersOf(t types.Type, packages []*types.Package) []string {
	const most = 4
	var found []plannedFunc
	for _, pkg := range slices.Compact(packages) {
		for _, name := range pkg.Scope().Names() {
			fn := maker(pkg.Scope(), name)
			if fn == nil {
				continue
			}
			f := makerFor(fn, t)
			if f.signature != nil && types.Identical(f.result(), types.NewPointer(t)) && !takes(f.signature, t) && p.canSpell(t, f) {
				found = append(found, f)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b plannedFunc) int { return cmp.Compare(rank(a.fn.Name()), rank(b.fn.Name())) })
	var names []string
	for _, f := range found[:min(len(found), most)] {
		names = append(names, f.fn.Pkg().Path()+"."+f.fn.Name()+bracketed(f.args, types.Type.String))
	}
	return names
}

func takes(fn *types.Signature, t types.Type) bool {
	return slices.ContainsFunc(slices.Collect(fn.Params().Variables()), func(param *types.Var) bool { return isInstance(param.Type(), t) })
}

// rank puts first the verbs with which Go's packages usually make things.
func rank(name string) int {
	verbs := []string{"New", "Open", "Dial", "Connect", "Listen", "Compile", "Parse", ""}
	return slices.IndexFunc(verbs, func(verb string) bool { return strings.HasPrefix(name, verb) })
}
