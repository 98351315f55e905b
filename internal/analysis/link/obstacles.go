package link

import (
	"fmt"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/beanrun/beanrun/internal/problem/locate"
)

func newProblem(message string, hints ...string) *Problem {
	return &Problem{Note: locate.Note{Message: message, Hints: hints}}
}

// about leads the message with the name that the problem keeps from being linked.
func (p *Problem) about(kind, name string) *Problem {
	p.Message = strings.TrimSpace(fmt.Sprintf("%s %q cannot be linked: %s", kind, name, p.Message))
	return p
}

// obstacle says why the generated code cannot import a package that was to be loaded, or returns nil.
func (p *planner) obstacle(path string) *Problem {
	pkg := p.loaded[path]
	if !pkg.exists() {
		return newProblem("package " + path + " has no Go files for this system")
	}
	if problem := p.barrier(path, pkg.Name); problem != nil {
		return problem
	}
	if len(pkg.faults) > 0 {
		problem := newProblem("package "+pkg.broken+" does not compile", pkg.faults...)
		problem.Fatal, problem.Broken = true, pkg.broken
		return problem
	}
	if p.into != nil && path != p.into.importPath {
		for imported := range packages.Postorder([]*packages.Package{pkg.Package}) {
			if imported.ID == p.into.importPath {
				return newProblem(fmt.Sprintf("package %s imports %s, where the registration goes", path, imported.ID),
					"write the registration into a package that nothing it names imports, such as main")
			}
		}
	}
	return nil
}

// barrier is the part of obstacle that a package's path and name decide.
func (p *planner) barrier(path, name string) *Problem {
	_, own := p.ws.owner(path)
	switch {
	case p.into != nil && path == p.into.importPath:
		return nil
	case name == "main":
		return newProblem(path+" is a package main, which Go cannot import",
			`move what the bean file names to another package, or let "beanrun gen" write the registration into that package and call runner.Main there`)
	case p.into != nil && !mayImport(p.into.importPath, path):
		root, _ := internalRoot(path)
		if own {
			return newProblem("package "+path+" is internal", "write the registration into a package at or below "+root)
		}
		return newProblem("package " + path + " is internal to another module")
	case p.into == nil && !own && !mayImport("", path):
		return newProblem("package " + path + " is internal to another module")
	default:
		return nil
	}
}
