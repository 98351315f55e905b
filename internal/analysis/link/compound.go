package link

import (
	"context"
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// largestArray keeps a slip in a length from ending the compiler or the program.
const largestArray = 1 << 24

// compoundCandidates is candidates for a want that is spelt with several names.
func (p *planner) compoundCandidates(w want) []string {
	var paths, names []string
	if !typeexpr.IsCompound(w.Name) {
		paths = p.candidates(want{Kind: w.Kind, Name: w.Name})
	} else if e, err := typeexpr.Parse(w.Name); err == nil {
		names = e.Names()
	}
	if e, err := typeexpr.Parse(w.Member); err == nil {
		names = append(names, e.Names()...)
	}
	for _, name := range names {
		if strings.Contains(name, ".") {
			paths = append(paths, p.candidates(want{Kind: wantClass, Name: name})...)
		}
	}
	return paths
}

// resolveType returns the type that a bean file spells, if Go code can spell it too.
func (p *planner) resolveType(ctx context.Context, e *typeexpr.Expr) (types.Type, *Problem) {
	parts, problem := p.resolveTypes(ctx, e.Parts)
	if problem != nil {
		return nil, problem
	}
	switch e.Kind {
	case typeexpr.Named:
		return p.resolveNamed(ctx, e.Name, parts)
	case typeexpr.Pointer:
		return types.NewPointer(parts[0]), nil
	case typeexpr.Slice:
		return types.NewSlice(parts[0]), nil
	case typeexpr.Array:
		if int64(e.Len) > largestArray/max(p.sizes().Sizeof(parts[0]), 1) {
			return nil, newProblem(e.String() + " passes the limit of 16 MiB")
		}
		return types.NewArray(parts[0], int64(e.Len)), nil
	case typeexpr.Map:
		if !types.Comparable(parts[0]) {
			return nil, newProblem(brief(parts[0]) + " cannot be a map's key")
		}
		return types.NewMap(parts[0], parts[1]), nil
	case typeexpr.Func:
		return types.NewSignatureType(nil, nil, nil, tuple(parts[:e.Len]), tuple(parts[e.Len:]), e.Variadic), nil
	}
	if p.sizes().Sizeof(parts[0]) > catalog.LargestElement {
		return nil, newProblem(brief(parts[0])+" is too large for a channel", "send a pointer to it")
	}
	directions := map[typeexpr.Kind]types.ChanDir{typeexpr.Chan: types.SendRecv, typeexpr.SendChan: types.SendOnly, typeexpr.RecvChan: types.RecvOnly}
	return types.NewChan(directions[e.Kind], parts[0]), nil
}

func (p *planner) resolveTypes(ctx context.Context, list []*typeexpr.Expr) (resolved []types.Type, problem *Problem) {
	resolved = make([]types.Type, len(list))
	for i, e := range list {
		if resolved[i], problem = p.resolveType(ctx, e); problem != nil {
			return nil, problem
		}
	}
	return resolved, nil
}

func (p *planner) resolveNamed(ctx context.Context, name string, args []types.Type) (types.Type, *Problem) {
	if name == typeexpr.EmptyStruct {
		return types.NewStruct(nil, nil), nil
	}
	object, predeclared := types.Universe.Lookup(name).(*types.TypeName)
	if !predeclared {
		var problem *Problem
		if object, problem = p.resolveName(ctx, name); problem != nil {
			return nil, problem
		}
	}
	t, problem := instantiate(object, args)
	if problem != nil {
		return nil, problem
	}
	if obstacle := valueObstacle(t); obstacle != "" {
		return nil, newProblem(obstacle)
	}
	return t, nil
}

func tuple(list []types.Type) *types.Tuple {
	vars := make([]*types.Var, len(list))
	for i, t := range list {
		vars[i] = types.NewParam(token.NoPos, nil, "", t)
	}
	return types.NewTuple(vars...)
}

// addInstance adds a generic function, under a name that is spelt as in the file. Where that has no
// type arguments, they are those that make the function return its owner, a class.
func (p *planner) addInstance(ctx context.Context, owner, name string, object types.Object) *Problem {
	e, err := typeexpr.Parse(name)
	if err != nil {
		return newProblem(err.Error())
	}
	args, problem := p.resolveTypes(ctx, e.Parts)
	if problem != nil {
		return problem
	}
	if fn := maker(object.Pkg().Scope(), object.Name()); fn != nil && len(args) == 0 {
		if class, problem := p.resolveClass(ctx, owner); problem == nil {
			if f := makerFor(fn, class.classType()); p.canSpell(class.typ, f) {
				args = f.args
			}
		}
	}
	t, problem := instantiate(object, args)
	if problem != nil {
		return problem
	}
	paths := append([]string{object.Pkg().Path()}, pathsIn(args...)...)
	if problem := internalsClash(paths); problem != nil {
		return problem
	}
	e.Name = object.Name()
	home, _ := mostInternal(paths)
	p.plan.add(home).members[owner+"."+e.String()] = plannedMember{owner: owner, name: e.String(), object: object, args: args, typ: t}
	return nil
}

// pathsIn lists the packages that the types are spelt with, outermost first.
func pathsIn(list ...types.Type) (paths []string) {
	for _, t := range list {
		types.TypeString(t, func(pkg *types.Package) string {
			paths = append(paths, pkg.Path())
			return ""
		})
	}
	return paths
}

// mostInternal returns the first of the packages that the fewest others may import, and another one
// that none of those may import, if there is any.
func mostInternal(paths []string) (home, beyond string) {
	deepest := ""
	for _, path := range paths {
		if root, internal := internalRoot(path); internal && len(root) > len(deepest) {
			home, deepest = path, root
		} else if home == "" {
			home = path
		}
	}
	if at := slices.IndexFunc(paths, func(path string) bool { return !mayImport(deepest, path) }); at >= 0 {
		beyond = paths[at]
	}
	return home, beyond
}

func internalsClash(paths []string) *Problem {
	if home, beyond := mostInternal(paths); beyond != "" {
		return newProblem(fmt.Sprintf("no package may import both %s and %s, which are internal", home, beyond))
	}
	return nil
}
