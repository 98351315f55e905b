package link

import (
	"context"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// candidates returns the packages whose types must be loaded to settle a want.
func (p *planner) candidates(w want) []string {
	switch {
	case w.Kind >= wantComponents:
		return p.scanned(w)
	case w.Kind == wantPointcut:
		return p.namedByPointcut(w)
	case w.Kind == wantError:
		return p.errorHomes(w)
	case w.Kind == wantProxy, w.Kind == wantComments:
		return nil
	case w.Kind != wantImport && typeexpr.IsCompound(w.Name+w.Member):
		return p.compoundCandidates(w)
	}
	var paths []string
	pkg, typeName := catalog.Split(w.Name)
	if w.Kind != wantClass && p.ws.provides(w.Name) {
		paths = append(paths, w.Name)
	}
	if w.Kind == wantImport || catalog.IsJava(w.Name) {
		return paths
	}
	if p.ws.provides(pkg) {
		paths = append(paths, pkg)
	}
	if w.Kind == wantMember {
		paths = append(paths, p.byEnding(w.Name, func(*source) bool { return true })...)
	}
	return append(paths, p.declaring(pkg, typeName)...)
}

// declaring returns the user's packages that have the type and end most like the dotted name. One
// that may only hide the type behind a syntax error is a last resort.
func (p *planner) declaring(dotted, typeName string) []string {
	if best := p.byEnding(dotted, func(s *source) bool { return s.declares(typeName) }); len(best) > 0 {
		return best
	}
	return p.byEnding(dotted, func(s *source) bool { return s.declared().garbled })
}

// byEnding applies the catalog's rule to the user's packages. One that cannot be imported loses to
// any that can, since the catalog will never see it.
func (p *planner) byEnding(dotted string, fits func(*source) bool) []string {
	var best []string
	highest := 0
	for _, s := range p.own {
		score := catalog.SharedEnding(dotted, s.ImportPath)
		if score == 0 && dotted == "main" && s.Name == "main" {
			score = 1 // as reflect names it
		}
		if score == 0 || !fits(s) {
			continue
		}
		if p.barrier(s.ImportPath, s.Name) == nil {
			score += len(dotted)
		}
		if score > highest {
			best, highest = nil, score
		}
		if score == highest {
			best = append(best, s.ImportPath)
		}
	}
	return best
}

// resolve adds what a want names to the plan, or says why it cannot.
func (p *planner) resolve(ctx context.Context, w want) *Problem {
	switch w.Kind {
	case wantClass:
		_, problem := p.resolveClass(ctx, w.Name)
		return problem
	case wantMember:
		return p.resolveMember(ctx, w.Name, w.Member)
	case wantImport:
		return p.resolveImport(ctx, w.Name)
	case wantPointcut:
		p.addInterfaces(w)
		return nil
	case wantError:
		return p.resolveError(ctx, w)
	case wantProxy, wantComments:
		return nil // it waits for all classes
	default:
		return p.resolveScan(w)
	}
}

func (p *planner) resolveClass(ctx context.Context, name string) (*plannedClass, *Problem) {
	e := &typeexpr.Expr{Name: name}
	if typeexpr.IsCompound(name) && !catalog.IsJava(name) {
		var err error
		if e, err = typeexpr.Parse(name); err != nil {
			return nil, new(Problem) // the catalog's words are as good
		}
	} else if len(p.homesOf(name)) == 0 {
		return nil, &Problem{Note: locate.Note{Hints: p.unknownClassHints(ctx, name)}}
	}
	t, problem := p.resolveType(ctx, e)
	if problem == nil {
		problem = internalsClash(pathsIn(t))
	}
	if problem != nil {
		if strings.HasPrefix(problem.Message, fmt.Sprintf("class %q", name)) {
			return nil, problem
		}
		return nil, problem.about("class", name)
	}
	if pointer, ok := t.(*types.Pointer); ok && objectOf(pointer.Elem()) != nil {
		t = pointer.Elem() // as beans.Register takes it
	}
	class := p.addClass(t)
	if isRenamed(t) || e.Kind != typeexpr.Named {
		class.addName(e.String())
	}
	return class, nil
}

// resolveName finds the exported type of a qualified name.
func (p *planner) resolveName(ctx context.Context, name string) (*types.TypeName, *Problem) {
	paths := p.homesOf(name)
	if len(paths) == 0 {
		return nil, newProblem(fmt.Sprintf("unknown type %q", name), p.unknownClassHints(ctx, name)...)
	}
	_, typeName := catalog.Split(name)
	var found []*types.TypeName
	for _, path := range paths {
		if problem := p.obstacle(path); problem != nil {
			return nil, problem
		}
		object := p.loaded[path].typeNamed(typeName)
		if object == nil || !object.Exported() { // the compiler tells only of some that are not
			return nil, newProblem(notExported(p.loaded[path].Name, typeName))
		}
		p.use(p.loaded[path])
		found = append(found, object)
	}
	if slices.ContainsFunc(found, func(o *types.TypeName) bool { return !types.Identical(o.Type(), found[0].Type()) }) {
		return nil, newProblem(fmt.Sprintf("class %q is ambiguous: it matches %s.%s", name, strings.Join(paths, "."+typeName+" and "), typeName),
			"write the import path in full")
	}
	return found[0], nil
}

// homesOf returns the package that a class name means, or those that tie for it.
func (p *planner) homesOf(name string) []string {
	if catalog.IsJava(name) {
		return nil
	}
	path, typeName := catalog.Split(name)
	if pkg := p.loaded[path]; pkg.exists() && (len(pkg.faults) > 0 || pkg.typeNamed(typeName) != nil) {
		return []string{path}
	}
	return p.declaring(path, typeName)
}

func (p *planner) resolveMember(ctx context.Context, owner, name string) *Problem {
	path, registerUnder, problem := p.ownerOf(ctx, owner)
	if problem != nil {
		return problem
	}
	if problem := p.obstacle(path); problem != nil {
		return problem.about("", owner+"."+name)
	}
	pkg := p.loaded[path]
	planned, names := p.use(pkg), pkg.namesOf(false)
	plain, _, hasArgs := strings.Cut(name, "[")
	found := catalog.MatchMember(strings.TrimSpace(plain), names)
	if found == "" {
		problem := newProblem(fmt.Sprintf("package %s has no exported function, constant or variable %q", path, plain))
		if hint := suggest.Hint(plain, names); hint != "" {
			problem.Hints = []string{hint}
		}
		return problem
	}
	object := pkg.Types.Scope().Lookup(found)
	if fn, ok := object.(*types.Func); hasArgs || ok && fn.Signature().TypeParams().Len() > 0 {
		if problem := p.addInstance(ctx, registerUnder, name, object); problem != nil {
			return problem.about("", owner+"."+name)
		}
		return nil
	}
	if obstacle := p.addMember(planned, registerUnder, object); obstacle != "" {
		return newProblem(obstacle).about("", owner+"."+name)
	}
	return nil
}

// ownerOf finds the package that a member's owner stands for, and the name under which the catalog
// will look for its members. The owner is an import path, a class, or a package by its ending.
func (p *planner) ownerOf(ctx context.Context, owner string) (path, registerUnder string, problem *Problem) {
	if p.loaded[owner].exists() {
		return owner, owner, nil
	}
	if typeexpr.IsCompound(owner) {
		class, problem := p.resolveClass(ctx, owner)
		if problem != nil {
			return "", "", problem
		} else if object := objectOf(class.typ); object != nil {
			return object.Pkg().Path(), typeexpr.Canonical(owner), nil
		}
		return "", "", newProblem(fmt.Sprintf("%q is of no package, and so has no functions", owner))
	}
	homes := p.homesOf(owner)
	if len(homes) == 0 && !catalog.IsJava(owner) {
		if packages := p.byEnding(owner, func(*source) bool { return true }); len(packages) == 1 {
			return packages[0], owner, nil
		}
		if _, last := catalog.Split(owner); strings.ToLower(last) == last || strings.Contains(last, "/") {
			return "", "", &Problem{Note: locate.Note{Message: fmt.Sprintf("unknown package %q", owner), Hints: p.unknownPackageHints(ctx, owner)}}
		}
	}
	class, problem := p.resolveClass(ctx, owner)
	switch {
	case problem == nil && !isRenamed(class.typ):
		return homes[0], homes[0], nil
	case problem == nil, len(homes) == 1:
		// A type that reflect names otherwise, or that cannot be a class, still stands for its package.
		return homes[0], owner, nil
	default:
		return "", "", problem
	}
}

func (p *planner) resolveImport(ctx context.Context, path string) *Problem {
	if !p.loaded[path].exists() {
		problem := newProblem(fmt.Sprintf("go:import: unknown package %q", path))
		problem.Hints = p.unknownPackageHints(ctx, path)
		return problem
	}
	if problem := p.obstacle(path); problem != nil {
		problem.Message = "go:import: " + problem.Message
		return problem
	}
	p.plan.add(path)
	return nil
}
