package link

import (
	"context"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/analysis/compile"
	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/analysis/link/bincache"
	"github.com/beanrun/beanrun/internal/analysis/proxygen"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// Compilation says which bean files to compile.
type Compilation struct {
	Request *Request
	Source  analysis.Source
	// Vet sees the findings before anything is written, and stops the work by returning an error.
	Vet  func(analysis.Findings) error
	Warn func(*beans.Error)
}

// Compile returns the wiring as a source file for the given path, which it does not write. The path
// and the package's name are as for [Linker.Generate].
func (l Linker) Compile(ctx context.Context, c Compilation, file, packageName string) ([]byte, error) {
	var finish func() ([]byte, error)
	_, _, err := l.intoPackage(ctx, func(ws workspace) ([]byte, Problems, error) {
		into, err := newDestination(&ws, l.Dir, file, packageName)
		if err != nil {
			return nil, nil, err
		}
		ws.unfinished = into.importPath
		p, err := into.plan(ctx, ws, c.Request, nil)
		if err != nil {
			return nil, nil, err
		}
		finish = func() ([]byte, error) {
			return c.write(ctx, &ws, p, into.newFile(), false)
		}
		return nil, p.problems, nil
	})
	if err != nil {
		return nil, err
	}
	return finish()
}

// BuildCompiled writes a binary for GOOS and GOARCH that has the wiring compiled in.
func (l Linker) BuildCompiled(ctx context.Context, c Compilation, path string) error {
	cache, err := bincache.Open()
	if err != nil {
		return err
	}
	if path, err = filepath.Abs(path); err != nil {
		return err
	}
	ws, err := openWorkspace(ctx, l.newGoTool(false))
	if err != nil {
		return err
	}
	j := new(job)
	if j.home, err = ws.home(ctx, cache); err != nil {
		return err
	}
	p, err := makePlan(ctx, ws, nil, c.Request.wants(), c.Request.Include)
	if err != nil {
		return err
	}
	main := j.home.mainFor(p)
	text, err := c.write(ctx, ws, p, newGoFile("main", main.path), true)
	if err != nil {
		return err
	}
	if j.shop, err = openWorkshop(cache); err != nil {
		return err
	}
	defer j.shop.close()
	if j.tool, err = j.shop.overlay(j.home.tool, map[string][]byte{filepath.Join(main.dir, "main.go"): text}); err != nil {
		return err
	}
	defer l.warnIfSlow()()
	j.main = main.path
	return j.build(ctx, path)
}

// mainFor places a main package inside the deepest tree of internal packages that the plan needs.
func (w *workspace) mainFor(p *plan) unit {
	home, root := w.modules[0], ""
	for _, pkg := range sortedValues(p.packages) {
		owner, own := w.owner(pkg.path)
		if deeper, _ := internalRoot(pkg.path); own && len(deeper) > len(root) && within(deeper, owner.Path) {
			home, root = owner, deeper
		}
	}
	below := strings.TrimPrefix(root, home.Path) + "/" + linkFolder + "/beanrun"
	return unit{path: home.Path + below, dir: filepath.Join(home.Dir, below)}
}

func (c Compilation) write(ctx context.Context, ws *workspace, p *plan, f *goFile, command bool) ([]byte, error) {
	described := Types{Classes: p.catalog(), Problems: p.problems, Request: c.Request}
	c.Source.KeepValues = true
	result := described.Analyse(ctx, c.Source)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := c.Vet(result.Findings); err != nil {
		return nil, err
	}
	proxies := proxygen.New(f)
	text, err := compile.Source(f, compile.Input{
		Result: result, Classes: described.Stack(), Files: c.Source.Files, Shorten: ws.shorten, Classpath: folders(result.Classpath),
		WriteProxy: func(class *catalog.Proxy) proxygen.Proxy { return proxies.Add(gotypes.TypeOf(class.Target)) },
		Profiles:   c.Source.Environment.ActiveProfiles(), NamesProfiles: len(c.Source.Environment.Profiles) > 0,
		Warn: c.Warn, LinksContext: p.linked[compile.ContextPackage], Command: command,
	})
	if err != nil {
		return nil, err
	}
	f.command = "compile"
	f.body.WriteString(text + proxies.Source())
	f.dropUnusedImports()
	for _, pkg := range result.Packages {
		if f.imports[pkg.Path] == "" && pkg.Path != f.importPath {
			f.imports[pkg.Path] = "_"
		}
	}
	formatted, err := f.source()
	if err != nil {
		return nil, fmt.Errorf("the compiled code is not Go, which is a fault of beanrun: %w", err)
	}
	return formatted, nil
}

// shorten spells a path from the module's root, so that the output is the same from every folder.
func (w *workspace) shorten(path string) string {
	if absolute, err := filepath.Abs(path); err == nil && !w.outside() {
		if inside, err := filepath.Rel(realPath(w.modules[0].Dir), realPath(absolute)); err == nil && filepath.IsLocal(inside) {
			path = inside
		}
	}
	return filepath.ToSlash(path)
}

// dropUnusedImports forgets those that were spelt only in code that was then not taken.
func (f *goFile) dropUnusedImports() {
	var s scanner.Scanner
	text := []byte(f.body.String())
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	qualifiers := map[string]bool{}
	for before, last, name := token.ILLEGAL, token.ILLEGAL, ""; last != token.EOF; {
		_, next, literal := s.Scan()
		if next == token.PERIOD && last == token.IDENT && before != token.PERIOD {
			qualifiers[name] = true
		}
		before, last, name = last, next, literal
	}
	maps.DeleteFunc(f.imports, func(_, name string) bool { return !qualifiers[name] })
}

func folders(roots []fs.FS) (paths []string) {
	for _, root := range roots {
		if path, ok := resource.FolderOf(root); ok {
			paths = append(paths, filepath.ToSlash(path))
		}
	}
	return paths
}
