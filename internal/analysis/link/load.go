package link

import (
	"context"
	"fmt"
	"go/types"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// loaded is a package with its types.
type loaded struct {
	*packages.Package
	broken string   // the package that does not compile, if any: this one, or one that it imports
	faults []string // why
}

// load reads the types of the packages that exist among paths. It compiles them, which the build
// will then find done, and runs none of their code.
func (w *workspace) load(ctx context.Context, paths []string) (map[string]*loaded, error) {
	found := map[string]*loaded{}
	if len(paths) == 0 {
		return found, nil
	}
	w.tool.trace("load %s", strings.Join(paths, " "))
	tool := w.tool
	if modfile := w.env.flag("modfile"); modfile != "" {
		// go/packages asks for Go's version with modules switched off, which -modfile in GOFLAGS makes an error.
		tool = tool.withEnv("GOFLAGS=" + w.env.GOFLAGS + " -modfile=").withFlags("-modfile=" + modfile)
	}
	roots, err := packages.Load(&packages.Config{
		Mode:       packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedTypes,
		Context:    ctx,
		Dir:        tool.dir,
		Env:        slices.Concat(os.Environ(), tool.env),
		BuildFlags: tool.flags,
	}, paths...)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("loading Go packages: %w", err)
	}
	for _, root := range roots {
		pkg := &loaded{Package: root}
		if pkg.broken, pkg.faults = faults(root); pkg.broken == w.unfinished && hasOnlyTypeErrors(root) {
			pkg.broken, pkg.faults = "", nil
		}
		found[root.ID] = pkg
	}
	return found, nil
}

func hasOnlyTypeErrors(pkg *packages.Package) bool {
	return pkg.Types != nil && !slices.ContainsFunc(pkg.Errors, func(e packages.Error) bool { return e.Kind == packages.ParseError })
}

// withImports returns the paths of the packages, and of all that they import.
func withImports(all map[string]*loaded) map[string]bool {
	var roots []*packages.Package
	for _, pkg := range all {
		roots = append(roots, pkg.Package)
	}
	paths := map[string]bool{}
	for pkg := range packages.Postorder(roots) {
		paths[pkg.ID] = true
	}
	return paths
}

// faults returns the lowest package at or below root that does not compile, and the first of its
// errors. Those of its importers only follow from them.
func faults(root *packages.Package) (broken string, lines []string) {
	const most = 5
	for pkg := range packages.Postorder([]*packages.Package{root}) {
		if len(pkg.GoFiles) == 0 && pkg != root {
			continue // a missing package is the fault of its importer
		}
		for _, path := range slices.Sorted(maps.Keys(pkg.Imports)) {
			if imported := pkg.Imports[path]; len(imported.GoFiles) == 0 {
				lines = append(lines, errorLines(imported)...)
			}
		}
		if len(lines) == 0 {
			lines = errorLines(pkg)
		}
		if len(lines) > most {
			lines = append(lines[:most], fmt.Sprintf("for the rest, run \"go build %s\"", pkg.ID))
		}
		if len(lines) > 0 {
			return pkg.ID, lines
		}
	}
	return "", nil
}

// errorLines uses the compiler's own words where there are any, since go/types would say the same again.
func errorLines(pkg *packages.Package) []string {
	var compiler, checker []string
	for _, e := range pkg.Errors {
		text := e.Msg
		if e.Pos != "" && e.Pos != "-" {
			text = e.Pos + ": " + text
		}
		if e.Kind == packages.ListError {
			compiler = append(compiler, faultLines(text)...)
		} else {
			checker = append(checker, faultLines(text)...)
		}
	}
	if len(compiler) == 0 {
		return checker
	}
	return compiler
}

func faultLines(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "# ") {
			lines = append(lines, line)
		}
	}
	return lines
}

// exists tells a package that has source from a path at which the go command found none.
func (p *loaded) exists() bool { return p != nil && len(p.GoFiles) > 0 }

func (p *loaded) typeNamed(name string) *types.TypeName {
	object, _ := p.Types.Scope().Lookup(name).(*types.TypeName)
	return object
}

// exported lists the package's exported objects by name.
func (p *loaded) exported() []types.Object {
	var objects []types.Object
	for _, name := range p.Types.Scope().Names() {
		if object := p.Types.Scope().Lookup(name); object.Exported() {
			objects = append(objects, object)
		}
	}
	return objects
}

// namesOf lists the names of the exported objects that are types, or of those that are not.
func (p *loaded) namesOf(ofTypes bool) []string {
	var names []string
	for _, object := range p.exported() {
		if _, isType := object.(*types.TypeName); isType == ofTypes {
			names = append(names, object.Name())
		}
	}
	return names
}
