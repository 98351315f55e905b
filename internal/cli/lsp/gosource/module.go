package gosource

import (
	"context"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/internal/analysis/link"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Module is the Go source that can be reached from one folder. It reads each thing when it is first
// asked for and never again, so it is replaced when Go code changes. It is safe for concurrent use.
type Module struct {
	packages func() []link.Package

	mu    sync.Mutex
	files map[string][]Decl // guarded by mu
}

// NewModule returns the module of a folder. The context ends its listing of packages.
func NewModule(ctx context.Context, dir string) *Module {
	return &Module{files: map[string][]Decl{}, packages: sync.OnceValue(func() []link.Package {
		all, _ := link.Linker{Dir: dir}.Packages(ctx) // a failure of the go command is among the diagnostics
		return all
	})}
}

// Packages lists those that a bean file could name.
func (m *Module) Packages() []link.Package { return m.packages() }

// Named returns the package with an import path, or else the user's that end most like a dotted name.
func (m *Module) Named(name string) []link.Package {
	var best []link.Package
	longest := 1
	for _, pkg := range m.Packages() {
		switch n := catalog.SharedEnding(name, pkg.Path); {
		case pkg.Path == name:
			return []link.Package{pkg}
		case !pkg.Own:
		case n > longest:
			best, longest = []link.Package{pkg}, n
		case n == longest:
			best = append(best, pkg)
		}
	}
	return best
}

func (m *Module) file(path string) []Decl {
	m.mu.Lock()
	defer m.mu.Unlock()
	decls, ok := m.files[path]
	if !ok {
		decls = Parse(path)
		m.files[path] = decls
	}
	return decls
}

// Declared lists what a package exports of some kinds. The kind Package gives each file's package clause.
func (m *Module) Declared(pkg link.Package, kinds ...Kind) []Decl {
	var all []Decl
	for _, path := range pkg.Files {
		for _, d := range m.file(path) {
			if slices.Contains(kinds, d.Kind) && (token.IsExported(d.Name) || d.Kind == Package) {
				all = append(all, d)
			}
		}
	}
	return all
}

// Find returns the source of what the analysis has described, or nil. If the file has changed since,
// it is the nearest declaration of that name.
func (m *Module) Find(described *typedesc.Decl) *Decl {
	if described == nil {
		return nil
	}
	var nearest *Decl
	distance := func(d *Decl) int {
		lines := d.File.LineOf(d.Span.Start) + 1 - described.Line
		return max(lines, -lines)
	}
	decls := m.file(m.pathOf(described))
	for i := range decls {
		if d := &decls[i]; d.Name == described.Name && (nearest == nil || distance(d) < distance(nearest)) {
			nearest = d
		}
	}
	return nearest
}

// pathOf completes a path that the compiler has shortened, as it does those of the standard library.
func (m *Module) pathOf(described *typedesc.Decl) string {
	if filepath.IsAbs(described.File) {
		return described.File
	}
	for _, pkg := range m.Named(described.PkgPath) {
		for _, path := range pkg.Files {
			if strings.HasSuffix(described.File, "/"+filepath.Base(path)) {
				return path
			}
		}
	}
	return ""
}
