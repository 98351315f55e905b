package link

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis/proxygen"
)

// plannedFunc is a function with its type arguments, if it takes any.
type plannedFunc struct {
	fn        *types.Func
	args      []types.Type
	signature *types.Signature // with the arguments filled in; nil if they do not fit
	// inferFrom is set if the arguments cannot be spelt. It is the signature in other words, from which
	// the compiler can infer them.
	inferFrom *types.Signature
}

func (f plannedFunc) result() types.Type { return f.signature.Results().At(0).Type() }

// spelt lists the types that a reference to the function is spelt with.
func (f plannedFunc) spelt() []types.Type {
	if f.inferFrom != nil {
		return []types.Type{f.inferFrom}
	}
	return f.args
}

func (f plannedFunc) paths() []string { return append(pathsIn(f.spelt()...), f.fn.Pkg().Path()) }

// throughAlias returns the signature of a class's constructor with the class's own name for the result, or nil.
func throughAlias(fn *types.Func, class *plannedClass) *types.Signature {
	f := makerFor(fn, class.classType())
	if f.signature == nil {
		return nil
	}
	for _, t := range []types.Type{class.typ, types.NewPointer(class.typ)} {
		if types.Identical(t, f.result()) {
			results := typesOf(f.signature.Results())
			results[0] = t
			return types.NewSignatureType(nil, nil, nil, tuple(typesOf(f.signature.Params())), tuple(results), f.signature.Variadic())
		}
	}
	return nil
}

func typesOf(vars *types.Tuple) (list []types.Type) {
	for v := range vars.Variables() {
		list = append(list, v.Type())
	}
	return list
}

// canSpell reports whether generated code can name a class and such a function in one statement.
func (p *planner) canSpell(class types.Type, f plannedFunc) bool {
	sees := func(o types.Object) bool { return o.Exported() && p.barrier(o.Pkg().Path(), o.Pkg().Name()) == nil }
	return internalsClash(append(pathsIn(class), f.paths()...)) == nil &&
		!slices.ContainsFunc(f.spelt(), func(t types.Type) bool { return !proxygen.Spellable(t, sees) })
}

// objectOf returns the name of a defined type or an alias, or nil if no package declares t.
func objectOf(t types.Type) *types.TypeName {
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok && named.Obj().Pkg() != nil {
		return named.Obj()
	}
	return nil
}

func typeArgs(t types.Type) []types.Type {
	if instance, ok := t.(interface{ TypeArgs() *types.TypeList }); ok {
		return slices.Collect(instance.TypeArgs().Types())
	}
	return nil
}

// brief spells a type for a message.
func brief(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }

// bracketed spells a list of type arguments or parameters, and is empty for an empty one.
func bracketed[T any](list []T, spell func(T) string) string {
	if len(list) == 0 {
		return ""
	}
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = spell(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// instantiate returns the type of a type's name or a function, given as many arguments as it takes.
func instantiate(object types.Object, args []types.Type) (types.Type, *Problem) {
	name := object.Name()
	if object.Pkg() != nil {
		name = object.Pkg().Name() + "." + name
	}
	var params []*types.TypeParam
	if generic, ok := object.Type().(interface{ TypeParams() *types.TypeParamList }); ok {
		if _, isVariable := object.(*types.Var); !isVariable && len(typeArgs(object.Type())) == 0 {
			params = slices.Collect(generic.TypeParams().TypeParams())
		}
	}
	declared := name + bracketed(params, func(p *types.TypeParam) string { return p.Obj().Name() + " " + brief(p.Constraint()) })
	switch {
	case len(params)+len(args) == 0:
		return object.Type(), nil
	case len(params) == 0:
		return nil, newProblem(name + " is not generic, and takes no type arguments")
	case len(args) == 0:
		return nil, newProblem(name+" is generic: write its type arguments in brackets after its name", "it is "+declared)
	case len(args) != len(params):
		return nil, newProblem(fmt.Sprintf("%s needs a type argument for each parameter: it has %d, not %d", name, len(params), len(args)), "it is "+declared)
	}
	t, err := types.Instantiate(nil, object.Type(), args, true)
	if err != nil {
		return nil, newProblem(err.Error(), "it is "+declared)
	}
	return t, nil
}

func instantiateFunc(fn *types.Func, args []types.Type) plannedFunc {
	t, _ := instantiate(fn, args)
	signature, _ := t.(*types.Signature)
	return plannedFunc{fn: fn, args: args, signature: signature}
}

// makerFor gives a function that has a result the type arguments that would make it return a t or a *t.
func makerFor(fn *types.Func, t types.Type) plannedFunc {
	params := fn.Signature().TypeParams()
	args := make([]types.Type, params.Len())
	if result := indirect(types.Unalias(fn.Signature().Results().At(0).Type())); objectOf(result) != nil {
		if _, makesAnything := result.(*types.TypeParam); !makesAnything {
			infer(result, t, args)
		}
	}
	// A constraint such as ~[]E or interface{ *T } ties one parameter to another.
	for param := range params.TypeParams() {
		switch only := onlyTerm(param); {
		case only == nil:
		case args[param.Index()] != nil:
			infer(only, args[param.Index()].Underlying(), args)
		default:
			if target, ok := indirect(only).(*types.TypeParam); ok && args[target.Index()] != nil {
				args[param.Index()] = types.NewPointer(args[target.Index()])
			}
		}
	}
	if slices.Contains(args, nil) {
		return plannedFunc{fn: fn}
	}
	return instantiateFunc(fn, args)
}

// onlyTerm returns the one type that a parameter's constraint names beside its methods, or nil.
func onlyTerm(param *types.TypeParam) types.Type {
	constraint := param.Underlying().(*types.Interface)
	for embedded := range constraint.EmbeddedTypes() {
		if union, ok := embedded.(*types.Union); ok && union.Len() == 1 {
			return union.Term(0).Type()
		} else if !ok && !types.IsInterface(embedded) {
			return embedded
		}
	}
	return nil
}

// infer sets the argument of each type parameter in pattern to what stands in its place in t. Whether
// the two then agree is for the caller to see.
func infer(pattern, t types.Type, args []types.Type) {
	if param, ok := types.Unalias(pattern).(*types.TypeParam); ok {
		args[param.Index()] = t
		return
	}
	if wanted, has := partsOf(pattern), partsOf(t); len(wanted) == len(has) {
		for i := range wanted {
			infer(wanted[i], has[i], args)
		}
	}
}

func partsOf(t types.Type) []types.Type {
	switch t := types.Unalias(t).(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	default:
		return typeArgs(t)
	}
}
