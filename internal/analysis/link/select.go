package link

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"

	"github.com/beanrun/beanrun/internal/builtin/annotation"
)

// use adds a package that a file names. Of the user's own, more is registered than is named.
func (p *planner) use(pkg *loaded) *plannedPackage {
	if _, own := p.ws.owner(pkg.ID); own {
		p.addWhole(pkg, false)
	}
	return p.plan.add(pkg)
}

// addWhole adds a package's exported types. A program of its own also gets the functions and
// constants, and an included package gives its variables too. What cannot be registered is left
// out, and is reported if a file names it.
func (p *planner) addWhole(pkg *loaded, included bool) {
	planned := p.plan.add(pkg)
	if planned.whole {
		return
	}
	planned.whole = true
	// A function of the destination itself may be what builds the registry, and so loop back.
	withMembers := p.into == nil || included && pkg.ID != p.into.importPath
	for _, object := range pkg.exported() {
		_, isVariable := object.(*types.Var)
		if typeName, isType := object.(*types.TypeName); isType {
			if _, defined := types.Unalias(object.Type()).(*types.Named); defined && typeObstacle(typeName) == "" {
				p.addClass(planned, typeName)
			}
		} else if withMembers && (included || !isVariable) {
			p.addMember(planned, pkg.ID, object)
		}
	}
}

func (p *planner) addClass(pkg *plannedPackage, object *types.TypeName) *plannedClass {
	if class := pkg.classes[object.Name()]; class != nil {
		return class
	}
	_, own := p.ws.owner(pkg.path)
	class := &plannedClass{object: object, exact: !own || object.IsAlias()}
	class.constructors = constructorsOf(class)
	if isRenamed(object) {
		class.addName(pkg.path + "." + object.Name())
	}
	if s := p.sources[pkg.path]; s != nil {
		if mark, marked := s.declared().marks[object.Name()]; marked {
			class.component = &mark.options
		}
	}
	pkg.classes[object.Name()] = class
	return class
}

// isRenamed reports whether reflect knows a type by another name than its import path and its own.
func isRenamed(object *types.TypeName) bool { return object.IsAlias() || object.Pkg().Name() == "main" }

func (p *planner) addMember(pkg *plannedPackage, owner string, object types.Object) (obstacle string) {
	t, obstacle := memberType(object, cmp.Or(types.SizesFor("gc", p.ws.env.GOARCH), types.SizesFor("gc", "386")))
	if obstacle == "" {
		pkg.members[owner+"."+object.Name()] = plannedMember{owner, object, t}
	}
	return obstacle
}

// scanned returns the packages that a component scan must see.
func (p *planner) scanned(w want) []string {
	var marked, others []string
	for _, s := range sortedValues(p.sources) {
		if _, own := p.ws.owner(s.ImportPath); !annotation.Under(w.Name, s.ImportPath, own) {
			continue
		}
		if d := s.declared(); len(d.marks)+len(d.mistakes) > 0 {
			marked = append(marked, s.ImportPath)
		} else if p.barrier(s.ImportPath, s.Name) == nil {
			others = append(others, s.ImportPath)
		}
	}
	// Without any component, the types tell the scanner that the base package is no misspelling.
	if w.Kind == wantSubtree || len(marked) == 0 {
		return append(marked, others...)
	}
	return marked
}

// resolveScan leaves a base package that matches nothing for the scanner to report.
func (p *planner) resolveScan(w want) *Problem {
	var problems []*Problem
	for _, path := range p.scanned(w) {
		if problem := p.obstacle(path); problem != nil {
			problems = append(problems, problem)
			continue
		}
		p.addWhole(p.loaded[path], false)
		if mistakes := markMistakes(p.sources[path].declared(), p.loaded[path]); len(mistakes) > 0 {
			problems = append(problems, newProblem("package "+path+" has a //beans:component comment that cannot be followed", mistakes...))
		}
	}
	if len(problems) == 0 {
		return nil
	}
	first := problems[0]
	first.Message = "component-scan: " + first.Message
	for _, other := range problems[1:] {
		first.Hints = slices.Concat(first.Hints, []string{"also: " + other.Message}, other.Hints)
	}
	return first
}

func markMistakes(d *declarations, pkg *loaded) []string {
	var lines []string
	for _, mistake := range d.mistakes {
		lines = append(append(lines, fmt.Sprintf("%s: %s", mistake.Pos, mistake.Message)), mistake.Hints...)
	}
	for _, name := range slices.Sorted(maps.Keys(d.marks)) {
		obstacle := notExported(pkg.Name, name)
		if object := pkg.typeNamed(name); object != nil {
			obstacle = typeObstacle(object)
		}
		if obstacle != "" {
			lines = append(lines, fmt.Sprintf("%s: %s", d.marks[name].pos, obstacle))
		}
	}
	return lines
}
