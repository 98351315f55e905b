package link

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// Survey is what a first bean file can be made from.
type Survey struct {
	Types
	Module   string   // the path of the current one
	Editable []string // as in [Cache.Editable]
	Names    []string // of the packages' exported types that can be classes, with the aliases last
	Skipped  []string // why a package, or a type that has a constructor, is not among them
}

// Survey describes the current module, and the types in the packages that the patterns match.
func (l Linker) Survey(ctx context.Context, patterns []string) (*Survey, error) {
	ws, err := openWorkspace(ctx, l.newGoTool(false))
	if err != nil {
		return nil, err
	}
	if ws.outside() {
		return nil, errors.New("the working directory is in no Go module\n    make one with \"go mod init\"")
	}
	s := &Survey{Module: ws.modules[0].Path, Editable: ws.editable}
	p := &planner{ws: ws, sources: map[string]*source{}}
	paths, err := s.importable(ctx, p, patterns)
	if err != nil || len(paths) == 0 {
		return s, err
	}
	if p.loaded, err = ws.load(ctx, paths); err != nil {
		return nil, err
	}
	var aliases []string
	for _, path := range paths {
		if problem := p.obstacle(path); problem != nil {
			return nil, problem.asError()
		}
		aliases = append(aliases, s.addTypes(p.loaded[path])...)
	}
	s.Names = append(s.Names, aliases...)

	request := new(Request)
	for _, name := range s.Names {
		request.add(want{Kind: wantClass, Name: name}, use{})
	}
	s.Classes, s.Problems, err = l.Describe(ctx, request)
	return s, err
}

// importable returns the packages that the patterns match. One that cannot be imported is an error
// only if it is all that its pattern matches.
func (s *Survey) importable(ctx context.Context, p *planner, patterns []string) (paths []string, err error) {
	for _, pattern := range patterns {
		found, err := p.list(ctx, pattern)
		if err != nil {
			return nil, err
		}
		if found = slices.DeleteFunc(found, func(pkg *source) bool { return !p.ws.provides(pkg.ImportPath) }); len(found) == 0 {
			return nil, fmt.Errorf("%s matches no Go package\n    write a folder such as ./store or ./..., or an import path; a package of another module needs \"go get\" first", pattern)
		}
		for _, pkg := range found {
			switch problem := p.barrier(pkg.ImportPath, pkg.Name); {
			case problem == nil:
				paths = append(paths, pkg.ImportPath)
			case len(found) == 1:
				return nil, problem.asError()
			default:
				s.Skipped = append(s.Skipped, problem.Message)
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}

func (s *Survey) addTypes(pkg *loaded) (aliases []string) {
	for _, name := range pkg.namesOf(true) {
		object, class := pkg.typeNamed(name), pkg.ID+"."+name
		switch {
		case isGeneric(object) && makesGeneric(object):
			s.Skipped = append(s.Skipped, fmt.Sprintf("%s.%s is generic: write its bean with type arguments, as in class=%q", pkg.Name, name, class+"[string]"))
		case typeObstacle(object) != "":
		case object.IsAlias():
			aliases = append(aliases, class)
		default:
			s.Names = append(s.Names, class)
		}
	}
	return aliases
}

// makesGeneric reports whether a generic type would have a constructor, once it had type arguments.
func makesGeneric(object *types.TypeName) bool {
	scope := object.Pkg().Scope()
	if maker(scope, "New"+object.Name()) != nil {
		return true
	}
	fn := maker(scope, "New")
	return fn != nil && objectOf(indirect(fn.Signature().Results().At(0).Type())) == object
}

func (p *Problem) asError() error {
	return errors.New(strings.Join(append([]string{p.Message}, p.Hints...), "\n    "))
}
