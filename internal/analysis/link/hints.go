package link

import (
	"context"
	"fmt"
	"go/token"
	"path"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// unknownClassHints returns nothing where the catalog's own hints are as good.
func (p *planner) unknownClassHints(ctx context.Context, name string) []string {
	if catalog.IsJava(name) {
		return nil
	}
	owner, typeName := catalog.Split(name)
	if pkg := p.loaded[owner]; pkg.exists() {
		if maker(pkg.Types.Scope(), typeName) != nil {
			return []string{fmt.Sprintf("%s is a function: write class=%q factory-method=%q", typeName, owner, typeName)}
		}
		if closest := suggest.Closest(typeName, pkg.namesOf(true)); closest != "" {
			return []string{didYouMean(owner + "." + closest)}
		}
	}
	// An import path of another module is no slip for one of the user's types.
	if _, own := p.ws.owner(owner); own || !strings.Contains(owner, "/") || !hasDomain(owner) {
		if meant := p.meantClass(ctx, owner, typeName); meant != "" {
			return []string{didYouMean(meant)}
		}
	}
	switch {
	case p.loaded[owner].exists():
		return []string{fmt.Sprintf("package %s has no type %s", owner, typeName)}
	case owner == "" && strings.Contains(name, "/"):
		return []string{"a class is a package's import path and a type; with a factory-method, the import path alone will do"}
	case strings.Contains(owner, "/"):
		return p.unknownPackageHints(ctx, owner)
	case p.ws.outside():
		return []string{"outside a Go module only the standard library can be linked", "run beanrun in your module, or " + makeModule}
	default:
		return []string{fmt.Sprintf("no package of %s ends like this name and has the type %s", p.ws.modules[0].Path, typeName),
			`a type of another module needs its import path, as in "net/http.Server"`}
	}
}

// meantClass looks for a type that is near in name or in package, the user's before the standard
// library's. It answers in the style of the question where that would find the type.
func (p *planner) meantClass(ctx context.Context, owner, typeName string) string {
	last := owner[strings.LastIndexAny(owner, "./")+1:]
	sameEnd := func(s *source) bool { return path.Base(s.ImportPath) == last }
	nearEnd := func(s *source) bool { return suggest.Closest(last, []string{path.Base(s.ImportPath)}) != "" }
	anywhere := func(*source) bool { return true }
	exact := func(names []string) string {
		if slices.Contains(names, typeName) {
			return typeName
		}
		return ""
	}
	near := func(names []string) string { return suggest.Closest(typeName, names) }
	own := func() []*source { return p.own }
	standard := func() []*source {
		if strings.Contains(owner, "/") && hasDomain(owner) || strings.Count(owner, ".") > 1 {
			return nil // a module's path or a Java package
		}
		return p.standardLibrary(ctx)
	}
	for _, try := range []struct {
		among func() []*source
		where func(*source) bool
		pick  func([]string) string
	}{
		{own, sameEnd, exact}, {own, sameEnd, near}, {own, nearEnd, exact}, {standard, sameEnd, exact}, {own, anywhere, exact},
		{own, nearEnd, near}, {standard, nearEnd, exact}, {standard, sameEnd, near},
	} {
		for _, s := range try.among() {
			if !try.where(s) {
				continue
			}
			exported := slices.DeleteFunc(slices.Clone(s.declared().types), func(name string) bool { return !token.IsExported(name) })
			if found := try.pick(exported); found != "" {
				return p.spell(s.ImportPath, found, owner)
			}
		}
	}
	return ""
}

// spell names a type with the dotted owner's beginning if that leads to it, and else by import path.
func (p *planner) spell(importPath, typeName, owner string) string {
	dotted := owner[:strings.LastIndexByte(owner, '.')+1] + path.Base(importPath)
	if !strings.Contains(owner, "/") && slices.Equal(p.declaring(dotted, typeName), []string{importPath}) {
		return dotted + "." + typeName
	}
	return importPath + "." + typeName
}

func (p *planner) unknownPackageHints(ctx context.Context, importPath string) []string {
	known := slices.Clone(p.ws.required)
	for _, s := range slices.Concat(p.own, p.standardLibrary(ctx)) {
		known = append(known, s.ImportPath)
	}
	var hints []string
	if closest := suggest.Closest(importPath, known); closest != "" {
		hints = append(hints, fmt.Sprintf("did you mean the package %q?", closest))
	} else if at := slices.IndexFunc(known, func(k string) bool { return path.Base(k) == importPath }); at >= 0 {
		hints = append(hints, fmt.Sprintf("did you mean the package %q?", known[at]))
	}
	switch owner, own := p.ws.owner(importPath); {
	case own:
		return append(hints, fmt.Sprintf("the module %s has no package %s", owner.Path, importPath))
	case !hasDomain(importPath) || !isImportPath(importPath):
		return append(hints, "there is no such package in the standard library or in your modules")
	case p.ws.outside():
		return append(hints, "outside a Go module only the standard library can be linked", "run beanrun in your module, or "+makeModule)
	}
	if p.into == nil && p.ws.isVendored() && p.ws.provides(importPath) {
		return append(hints, "the vendor folder lacks the package "+importPath,
			`only what a Go file imports is vendored: write the registration into your module with "beanrun gen", then run "go mod vendor"`)
	}
	if pkg := p.loaded[importPath]; pkg != nil && len(pkg.faults) > 0 {
		hints = append(hints, strings.TrimSuffix(pkg.faults[0], "; to add it:"))
	} else {
		hints = append(hints, "no module in go.mod provides the package "+importPath)
	}
	return append(hints, fmt.Sprintf("add it with \"go get %s\"", importPath),
		`"go mod tidy" drops a module that only XML names: keep it by writing the registration into your module with "beanrun gen"`)
}

func (p *planner) standardLibrary(ctx context.Context) []*source {
	if p.standard == nil {
		all, _ := p.ws.list(ctx, "std") // without it there is only a suggestion less
		p.standard = slices.DeleteFunc(all, func(s *source) bool { return !mayImport("", s.ImportPath) || within(s.ImportPath, "vendor") })
	}
	return p.standard
}

func didYouMean(name string) string { return fmt.Sprintf("did you mean %q?", name) }
