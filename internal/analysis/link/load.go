package link

import (
	"context"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// loaded is a package with its types.
type loaded struct {
	*packages.Package
	faults []string // why it, or something that it imports, does not compile
}

// load reads the types of the packages that exist among paths. It compiles them, which the build
// will then find done, and runs none of their code.
func (w *workspace) load(ctx context.Context, paths []string) (map[string]*loaded, error) {
	found := map[string]*loaded{}
	if len(paths) == 0 {
		return found, nil
	}
	w.tool.trace("load %s", strings.Join(paths, " "))
	roots, err := packages.Load(&packages.Config{
		Mode:       packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedTypes,
		Context:    ctx,
		Dir:        w.tool.dir,
		Env:        slices.Concat(os.Environ(), w.tool.env),
		BuildFlags: w.tool.flags,
	}, paths...)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("loading Go packages: %w", err)
	}
	for _, root := range roots {
		found[root.ID] = &loaded{root, faults(root)}
	}
	return found, nil
}

// faults lists the errors of a package and of those below it. The compiler's own words are used
// where there are any, since go/types would say the same again.
func faults(root *packages.Package) []string {
	const most = 12
	var compiler, checker []string
	for pkg := range packages.Postorder([]*packages.Package{root}) {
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
	}
	if len(compiler) == 0 {
		compiler = checker
	}
	if len(compiler) > most {
		return append(compiler[:most], "...")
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
