package link

import (
	"context"
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
)

// addTransactions adds what a definition with transaction attributes names.
func (r *Request) addTransactions(def *beans.Definition, from *reading, u use) {
	errorNames, comments := proxy.TransactionNeeds(from, def)
	for _, name := range errorNames {
		r.addName(want{Kind: wantError, Name: name}, u)
	}
	if comments {
		r.add(want{Kind: wantComments}, u)
	}
}

// errorHomes returns the packages that a rollback rule's name may be of.
func (p *planner) errorHomes(w want) (paths []string) {
	owner, name := catalog.Split(w.Name)
	declares := func(s *source) bool { return s.declares(name) || slices.Contains(s.declared().values, name) }
	switch {
	case catalog.IsJava(w.Name) || !token.IsExported(name):
		return nil
	case owner != "" && p.ws.provides(owner) && (strings.Contains(owner, "/") || len(p.byEnding(owner, declares)) == 0):
		return []string{owner}
	case owner != "":
		return p.byEnding(owner, declares)
	}
	for _, s := range p.own {
		if declares(s) && p.barrier(s.ImportPath, s.Name) == nil {
			paths = append(paths, s.ImportPath)
		}
	}
	return paths
}

// resolveError registers the types and variables that a rule may mean. If there are none, the boot says so.
func (p *planner) resolveError(ctx context.Context, w want) *Problem {
	_, name := catalog.Split(w.Name)
	for _, path := range p.errorHomes(w) {
		var problem *Problem
		switch pkg := p.loaded[path]; {
		case !pkg.exists():
		case p.obstacle(path) != nil:
			problem = p.obstacle(path).about("the rollback rule", w.Name)
		case pkg.typeNamed(name) != nil:
			_, problem = p.resolveClass(ctx, path+"."+name)
		case pkg.Types.Scope().Lookup(name) != nil:
			problem = p.resolveMember(ctx, path, name)
		}
		if problem != nil {
			return problem
		}
	}
	return nil
}

// planComments adds the //beans:transactional comments of the program's packages, and returns what
// they need. Unless a file heeds comments it takes only the user's own, for check to warn of.
func (p *planner) planComments(heeded bool) (needs []want) {
	var mistakes []string
	for pkg := range packages.Postorder(p.linkedPackages()) {
		if _, own := p.ws.owner(pkg.ID); !own && (!heeded || !hasDomain(pkg.ID)) {
			continue
		}
		found := p.commentsIn(pkg.ID, pkg.GoFiles)
		for _, mistake := range found.mistakes {
			mistakes = append(append(mistakes, fmt.Sprintf("%s: %s", mistake.Pos, mistake.Message)), mistake.Hints...)
		}
		for _, comment := range found.comments {
			needs = append(needs, comment.needs(pkg.ID)...)
			comment.typeName = map[bool]string{false: pkg.ID, true: "main"}[pkg.Name == "main"] + "." + comment.typeName
			p.plan.comments = append(p.plan.comments, comment)
		}
	}
	if !heeded {
		return nil
	}
	if len(mistakes) > 0 {
		problem := newProblem("a "+pointcut.Transactional+" comment cannot be followed", mistakes...)
		problem.Want = want{Kind: wantComments}
		p.plan.problems = append(p.plan.problems, *problem)
	}
	return append(needs, p.markedInterfaces()...)
}

func (p *planner) linkedPackages() (linked []*packages.Package) {
	for _, pkg := range sortedValues(p.loaded) {
		if pkg.exists() {
			linked = append(linked, pkg.Package)
		}
	}
	return linked
}

// markedInterfaces looks in all of the user's packages, since an implementation need not import its interface.
func (p *planner) markedInterfaces() (needs []want) {
	for _, s := range p.own {
		var files []string
		for _, name := range slices.Concat(s.GoFiles, s.CgoFiles) {
			files = append(files, filepath.Join(s.Dir, name))
		}
		for _, comment := range p.commentsIn(s.ImportPath, files).comments {
			if comment.onInterface && p.barrier(s.ImportPath, s.Name) == nil {
				needs = append(needs, comment.needs(s.ImportPath)...)
			}
		}
	}
	return needs
}

func (p *planner) commentsIn(importPath string, files []string) *txComments {
	if p.comments[importPath] == nil {
		p.comments[importPath] = readTxComments(importPath, files, p.ws.tool.overlay)
	}
	return p.comments[importPath]
}

func (c txComment) needs(importPath string) (needs []want) {
	if c.onInterface {
		needs = append(needs, want{Kind: wantClass, Name: importPath + "." + c.typeName})
	}
	attribute, _ := transaction.ParseOptions(c.options) // it has been checked
	for _, name := range attribute.ErrorNames() {
		needs = append(needs, want{Kind: wantError, Name: name})
	}
	return needs
}

func badComment(format string, args ...any) error {
	return fault.New(fault.ErrBadDefinition, format, args...)
}

func (f *goFile) registerComments(comments []txComment) {
	if len(comments) > 0 {
		f.printf("\n// What %s comments say.\n", pointcut.Transactional[len("//"):])
	}
	for _, c := range comments {
		f.printf("%s\n", call(f.beans("RegisterTransactional"), append([]string{"types"}, quoted([]string{c.typeName, c.method, c.options})...)...))
	}
}
