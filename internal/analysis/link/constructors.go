package link

import (
	"go/types"
	"slices"
	"strings"
)

// findConstructors gives a class those of its name. An alias that has no main one gets those of the
// type that it stands for, too.
func (p *planner) findConstructors(class *plannedClass) {
	t := class.classType()
	var looked []*types.Package
	var unusable []string
	for named := class.typ; objectOf(named) != nil && !slices.ContainsFunc(class.constructors, isMain); named = behind(named) {
		object := objectOf(named)
		if path := object.Pkg().Path(); p.barrier(path, object.Pkg().Name()) != nil {
			continue
		} else if p.loaded[path] == nil {
			p.behind[path] = true // an importer knows only some of a package's functions
		}
		looked = append(looked, object.Pkg())
		for _, c := range constructorsOf(named, t) {
			if c.signature != nil && !p.canSpell(class.typ, c.plannedFunc) {
				c.inferFrom = throughAlias(c.fn, class)
			}
			switch {
			case slices.ContainsFunc(class.constructors, func(other plannedConstructor) bool { return other.fn == c.fn }):
			case c.signature != nil && p.canSpell(class.typ, c.plannedFunc):
				class.constructors = append(class.constructors, c)
				class.ownsConstructors = class.ownsConstructors || object.IsAlias()
			case !c.fallback:
				unusable = append(unusable, object.Pkg().Path()+"."+c.fn.Name())
			}
		}
	}
	if !slices.ContainsFunc(class.constructors, isMain) {
		if class.madeBy = unusable; len(unusable) == 0 && needsMaking(t) {
			class.madeBy = p.makersOf(t, looked)
		}
	}
}

func isMain(c plannedConstructor) bool { return !c.fallback }

// behind returns what an alias is declared as, without a pointer. For any other type it returns nil.
func behind(t types.Type) types.Type {
	if alias, ok := t.(*types.Alias); ok {
		return indirect(alias.Rhs())
	}
	return nil
}

func indirect(t types.Type) types.Type {
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// constructorsOf finds the constructors of t under one of its names, among that package's functions:
// NewT, or else New, and as fallbacks the other functions named NewT... that return a T. One has no
// signature if t does not settle its type arguments.
func constructorsOf(named, t types.Type) []plannedConstructor {
	object := objectOf(named)
	scope, own := object.Pkg().Scope(), "New"+object.Name()
	var found []plannedConstructor
	if fn := maker(scope, own); fn != nil {
		f := makerFor(fn, t)
		if f.signature == nil {
			f = instantiateFunc(fn, typeArgs(named))
		}
		// Only NewT's name is evidence enough that an interface which it returns holds a T.
		if f.signature != nil && standsFor(f.result(), t) || f.signature == nil && (isGeneric(object) || isInstance(fn.Signature().Results().At(0).Type(), t)) {
			found = append(found, plannedConstructor{plannedFunc: f})
		}
	}
	names := slices.DeleteFunc(scope.Names(), func(name string) bool { return name == own || !strings.HasPrefix(name, own) })
	// In its type's own package, New is not an alias's.
	if target := objectOf(behind(named)); target == nil || target.Pkg() != object.Pkg() {
		names = slices.Insert(names, 0, "New")
	}
	for _, name := range names {
		if fn := maker(scope, name); fn != nil {
			if f := makerFor(fn, t); f.signature != nil && isInstance(f.result(), t) {
				found = append(found, plannedConstructor{f, name != "New" || len(found) > 0})
			}
		}
	}
	return found
}

// maker returns the exported function of that name, if it has a result. One with results that a
// container cannot use is registered too, so that a bean of the type fails and is not built with new in silence.
func maker(scope *types.Scope, name string) *types.Func {
	fn, ok := scope.Lookup(name).(*types.Func)
	if !ok || !fn.Exported() {
		return nil
	}
	results := slices.Collect(fn.Signature().Results().Variables())
	if last := len(results) - 1; last >= 0 && isNamed(results[last].Type(), "", "error") {
		results = results[:last]
	}
	if len(results) == 0 {
		return nil
	}
	return fn
}

func isInstance(result, t types.Type) bool {
	return types.Identical(result, t) || types.Identical(result, types.NewPointer(t))
}

func standsFor(result, t types.Type) bool {
	return types.AssignableTo(result, t) || types.AssignableTo(t, result) || types.AssignableTo(types.NewPointer(t), result)
}

// paramNames leaves a leading context out, and is nil if the parameters have no names.
func paramNames(fn *types.Signature) []string {
	params := slices.Collect(fn.Params().Variables())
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
