package link

import (
	"go/types"
	"slices"
	"strings"
)

// constructorsOf finds a type's constructors among its package's functions: NewT, or else New, and
// as fallbacks the other functions named NewT... that return a T.
func constructorsOf(class *plannedClass) []plannedConstructor {
	scope, t, own := class.object.Pkg().Scope(), class.classType(), "New"+class.object.Name()
	var found []plannedConstructor
	// Only NewT's name is evidence enough that an interface which it returns holds a T.
	if fn, result := maker(scope, own); fn != nil && (isInstance(result, t) || standsFor(result, t)) {
		found = append(found, plannedConstructor{fn: fn})
	}
	if fn, result := maker(scope, "New"); fn != nil && isInstance(result, t) {
		found = append(found, plannedConstructor{fn: fn, fallback: len(found) > 0})
	}
	for _, name := range scope.Names() {
		if name == own || !strings.HasPrefix(name, own) {
			continue
		}
		if fn, result := maker(scope, name); fn != nil && isInstance(result, t) {
			found = append(found, plannedConstructor{fn: fn, fallback: true})
		}
	}
	return found
}

// maker returns the function of that name and its first result. One with more results than that and
// an error is registered too, so that a bean of the type fails and is not built with new in silence.
func maker(scope *types.Scope, name string) (*types.Func, types.Type) {
	fn, ok := scope.Lookup(name).(*types.Func)
	if !ok || fn.Signature().TypeParams().Len() > 0 {
		return nil, nil
	}
	results := slices.Collect(fn.Signature().Results().Variables())
	if last := len(results) - 1; last >= 0 && isNamed(results[last].Type(), "", "error") {
		results = results[:last]
	}
	if len(results) == 0 {
		return nil, nil
	}
	return fn, results[0].Type()
}

func isInstance(result, t types.Type) bool {
	return types.Identical(result, t) || types.Identical(result, types.NewPointer(t))
}

func standsFor(result, t types.Type) bool {
	return types.AssignableTo(result, t) || types.AssignableTo(t, result) || types.AssignableTo(types.NewPointer(t), result)
}

// paramNames leaves a leading context out, and is nil if the parameters have no names.
func paramNames(fn *types.Func) []string {
	params := slices.Collect(fn.Signature().Params().Variables())
	if len(params) > 0 && isNamed(params[0].Type(), "context", "Context") {
		params = params[1:]
	}
	var names []string
	for _, param := range params {
		if param.Name() == "" {
			return nil
		}
		names = append(names, param.Name())
	}
	return names
}

func isNamed(t types.Type, pkgPath, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Name() != name {
		return false
	}
	pkg := named.Obj().Pkg()
	return pkg == nil && pkgPath == "" || pkg != nil && pkg.Path() == pkgPath
}
