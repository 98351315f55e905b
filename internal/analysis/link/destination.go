package link

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
)

// Generate returns the registration as a source file for the given path, which it does not write.
// Whatever is at that path now plays no part, so it need not compile. An empty path stands for a
// new file in the linker's folder. The package's name, if it is empty, is that of the folder's
// other files.
func (l Linker) Generate(ctx context.Context, r *Request, file, packageName string) ([]byte, Problems, error) {
	return l.intoPackage(ctx, func(ws workspace) ([]byte, Problems, error) { return l.generate(ctx, ws, r, file, packageName) })
}

// intoPackage calls a function that writes a file for the user's module.
func (l Linker) intoPackage(ctx context.Context, write func(workspace) ([]byte, Problems, error)) ([]byte, Problems, error) {
	ws, err := openWorkspace(ctx, l.newGoTool(false))
	if err != nil {
		return nil, nil, err
	}
	text, problems, err := write(*ws)
	if len(problems) > 0 && ws.isVendored() {
		// The vendor folder has only what Go files import, and this one may be the first to.
		ws.tool = ws.tool.withFlags("-mod=readonly")
		if whole, fewer, err := write(*ws); err == nil && len(fewer) < len(problems) {
			return whole, fewer, nil
		}
	}
	return text, problems, err
}

func (l Linker) generate(ctx context.Context, ws workspace, r *Request, file, packageName string) ([]byte, Problems, error) {
	into, err := newDestination(&ws, l.Dir, file, packageName)
	if err != nil {
		return nil, nil, err
	}
	blank, err := into.emptyRegistration(&ws)
	if err != nil {
		return nil, nil, err
	}
	p, err := into.plan(ctx, ws, r, blank)
	if err != nil {
		return nil, nil, err
	}
	f := into.newFile()
	f.register(sortedValues(p.packages), p.comments, nil)
	text, err := f.source()
	return text, p.problems, err
}

// destination is the user's package that a registration is generated for.
type destination struct {
	file       string // as the go command spells it; empty if it is not known
	importPath string // empty outside the user's modules
	name       string
	declared   []string // by its other files
	imported   []string // the names under which those import packages
}

func newDestination(ws *workspace, dir, file, name string) (*destination, error) {
	base := ""
	if file != "" {
		dir, base = filepath.Split(file)
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	d := new(destination)
	longest := 0
	for _, m := range ws.modules {
		if inside, err := filepath.Rel(realPath(m.Dir), realPath(dir)); err == nil && filepath.IsLocal(inside) && len(m.Dir) > longest {
			d.importPath, longest = path.Join(m.Path, filepath.ToSlash(inside)), len(m.Dir)
			if base != "" {
				d.file = filepath.Join(m.Dir, inside, base)
			}
		}
	}
	d.readNeighbours(dir, base)
	d.name = cmp.Or(name, d.name, nameAfter(ws, dir))
	return d, nil
}

// realPath resolves the symbolic links in as much of a path as exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}

// nameAfter names a new package: main at a module's root or in cmd, and else as its folder.
func nameAfter(ws *workspace, dir string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, filepath.Base(dir))
	if ws.outside() || !token.IsIdentifier(name) || filepath.Base(filepath.Dir(dir)) == "cmd" || filepath.Dir(above(dir, "go.mod")) == dir {
		return "main"
	}
	return name
}

func (d *destination) newFile() *goFile {
	f := newGoFile(d.name, d.importPath, d.declared...)
	f.neighbours = d.imported
	return f
}

// readNeighbours learns the package's name, and the names that the file must not take.
func (d *destination) readNeighbours(dir, except string) {
	entries, _ := os.ReadDir(dir) // the folder may not exist yet
	for _, entry := range entries {
		if entry.Name() == except || filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		file, _ := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, entry.Name()), nil, parser.SkipObjectResolution)
		if file == nil {
			continue
		}
		if built, _ := build.Default.MatchFile(dir, entry.Name()); built && d.name == "" {
			d.name = strings.TrimSuffix(file.Name.Name, "_test")
		}
		for _, decl := range file.Decls {
			d.declared = append(d.declared, declaredBy(decl)...)
		}
		for _, spec := range file.Imports {
			d.imported = append(d.imported, importedAs(spec)...)
		}
	}
}

// importedAs guesses where it must: a package is called as the end of its path, or what stands before a version.
func importedAs(spec *ast.ImportSpec) []string {
	if spec.Name != nil {
		return []string{spec.Name.Name}
	}
	folder, last := path.Split(strings.Trim(spec.Path.Value, "\"`"))
	if major, err := strconv.Atoi(strings.TrimPrefix(last, "v")); err == nil && major > 1 {
		return []string{last, path.Base(folder)}
	}
	return []string{last}
}

func declaredBy(decl ast.Decl) (names []string) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			names = append(names, decl.Name.Name)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}

// emptyRegistration lets the package and its importers compile.
func (d *destination) emptyRegistration(ws *workspace) ([]byte, error) {
	if !ws.hasSelf() {
		return fmt.Appendf(nil, "package %s\n\nfunc %s(any) {}\n", d.name, registerFunc), nil
	}
	f := d.newFile()
	f.register(nil, nil, nil)
	return f.source()
}

// plan shows the go command a blank, or nothing, in place of the file, which may be stale or missing.
func (d *destination) plan(ctx context.Context, ws workspace, r *Request, blank []byte) (*plan, error) {
	if d.file != "" && d.importPath != "" {
		cache, err := bincache.Open()
		if err != nil {
			return nil, err
		}
		shop, err := openWorkshop(cache)
		if err != nil {
			return nil, err
		}
		defer shop.close()
		if ws.tool, err = shop.overlay(ws.tool, map[string][]byte{d.file: blank}); err != nil {
			return nil, err
		}
	}
	return makePlan(ctx, &ws, d, r.wants(), r.Include)
}
