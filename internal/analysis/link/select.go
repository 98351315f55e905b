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
	return p.plan.add(pkg.ID)
}

// addWhole adds a package's exported types. A program of its own also gets the functions and
// constants, and an included package gives its variables too. What cannot be registered is left
// out, and is reported if a file names it.
func (p *planner) addWhole(pkg *loaded, included bool) {
	planned := p.plan.add(pkg.ID)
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
				p.addClass(typeName.Type())
			}
		} else if withMembers && (included || !isVariable) {
			p.addMember(planned, pkg.ID, object)
		}
	}
}

// addClass adds a type that the generated code can spell.
func (p *planner) addClass(t types.Type) *plannedClass {
	spelling := types.TypeString(t, nil)
	if class := p.plan.classes[spelling]; class != nil {
		return class
	}
	class := &plannedClass{typ: t, exact: true}
	p.findConstructors(class)
	if object := objectOf(t); object != nil && !isGeneric(object) {
		path := object.Pkg().Path()
		_, own := p.ws.owner(path)
		class.exact = !own || object.IsAlias()
		if isRenamed(t) {
			class.addName(path + "." + object.Name())
		}
		if s := p.sources[path]; s != nil {
			if mark, marked := s.declared().marks[object.Name()]; marked {
				class.component = &mark.options
			}
		}
	}
	paths := pathsIn(t)
	for _, constructor := range class.constructors {
		paths = append(paths, constructor.paths()...)
	}
	home, _ := mostInternal(paths)
	p.plan.add(home).classes[spelling], p.plan.classes[spelling] = class, class
	return class
}

// isRenamed reports whether reflect may know a type by another name than a bean file does.
func isRenamed(t types.Type) bool {
	object := objectOf(t)
	return object == nil || isGeneric(object) || object.IsAlias() || object.Pkg().Name() == "main"
}

func (p *planner) sizes() types.Sizes {
	return cmp.Or(types.SizesFor("gc", p.ws.env.GOARCH), types.SizesFor("gc", "386"))
}

func (p *planner) addMember(pkg *plannedPackage, owner string, object types.Object) (obstacle string) {
	t, obstacle := memberType(object, p.sizes())
	if obstacle == "" {
		pkg.members[owner+"."+object.Name()] = plannedMember{owner: owner, name: object.Name(), object: object, typ: t}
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
