package link

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// registerProxies writes the lines that register the proxies, and returns their declarations.
func (f *goFile) registerProxies(packages []*plannedPackage) (declarations string) {
	var targets []types.Type
	for _, pkg := range packages {
		targets = append(targets, pkg.proxies...)
	}
	if len(targets) > 0 {
		f.printf("\n// The types that may get advice.\n")
	}
	g := proxygen.New(f)
	for _, t := range targets {
		p := g.Add(t)
		f.printf("%s\n", call(f.beans("RegisterProxy")+"["+p.Target+"]", append([]string{"types", p.Constructor}, quoted(p.Direct)...)...))
	}
	return g.Source()
}

// Import implements proxygen.File.
func (f *goFile) Import(path, name string) string {
	return strings.TrimSuffix(f.qualifier(path, name), ".")
}

// Sees implements proxygen.File.
func (f *goFile) Sees(object types.Object) bool { return sees(f.importPath, object) }

// Declare implements proxygen.File.
func (f *goFile) Declare(wanted string) string {
	free := wanted
	for n := 2; f.taken[free] || slices.Contains(f.neighbours, free); n++ {
		free = wanted + strconv.Itoa(n)
	}
	f.taken[free] = true
	return free
}

// sees reports whether code in a package can refer to an object.
func sees(importPath string, object types.Object) bool {
	pkg := object.Pkg()
	return pkg == nil || pkg.Path() == importPath ||
		object.Exported() && pkg.Name() != "main" && !strings.HasPrefix(pkg.Path(), "vendor/") && mayImport(importPath, pkg.Path())
}

// describeProxy stands for the generated type with one that embeds the target, as that does.
func describeProxy(universe *gotypes.Universe, near string, target types.Type) *catalog.Proxy {
	home := types.NewPackage(near+"/"+linkFolder, "main")
	_, direct := proxygen.Methods(target, func(object types.Object) bool { return sees(home.Path(), object) })
	fields := []*types.Var{types.NewField(token.NoPos, home, "target", target, true)}
	named := types.NewNamed(types.NewTypeName(token.NoPos, home, proxygen.Name(target), nil), types.NewStruct(fields, nil), nil)
	return &catalog.Proxy{Type: universe.Of(types.NewPointer(named)), Target: universe.Of(target), Direct: direct}
}
