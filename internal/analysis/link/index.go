package link

import (
	"context"
	"path/filepath"
	"slices"
)

// Package is one that a bean file could name.
type Package struct {
	Path, Name string
	Files      []string // absolute
	Own        bool     // it is in one of the user's modules
}

// Packages lists those of the user's modules, of the standard library and of the required modules
// that are on this machine. It compiles and fetches nothing.
func (l Linker) Packages(ctx context.Context) ([]Package, error) {
	ws, err := openWorkspace(ctx, l.newGoTool(false).withEnv("GOPROXY=off"))
	if err != nil {
		return nil, err
	}
	patterns := []string{"std"}
	if !ws.outside() {
		patterns = append(patterns, "work")
	}
	sources, err := ws.list(ctx, patterns...)
	if err != nil {
		return nil, err
	}
	var required []string
	for _, path := range ws.required {
		required = append(required, path+"/...")
	}
	if required != nil {
		more, _ := ws.list(ctx, required...) // a module that is missing must not hide the user's own
		sources = append(sources, more...)
	}

	var all []Package
	seen := map[string]bool{}
	for _, s := range sources {
		_, own := ws.owner(s.ImportPath)
		_, internal := internalRoot(s.ImportPath)
		if s.isEmpty() || s.Name == "main" || internal && !own || within(s.ImportPath, "vendor") || seen[s.ImportPath] {
			continue
		}
		seen[s.ImportPath] = true
		pkg := Package{Path: s.ImportPath, Name: s.Name, Own: own}
		for _, name := range slices.Concat(s.GoFiles, s.CgoFiles) {
			pkg.Files = append(pkg.Files, filepath.Join(s.Dir, name))
		}
		all = append(all, pkg)
	}
	return all, nil
}
