package link

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// planner chooses what to register.
type planner struct {
	ws *workspace
	// into is set when the registration goes into a package of the user's. Otherwise it goes into a
	// program of its own, which reaches more packages and takes more of each, for later rewiring.
	into *destination

	own      []*source
	sources  map[string]*source // by import path: the own, the included and the scanned
	included []string
	standard []*source              // listed when a suggestion needs it
	behind   map[string]bool        // the packages of the types that aliases stand for
	comments map[string]*txComments // by import path
	loaded   map[string]*loaded
	plan     *plan
}

// makePlan resolves the wants. Only a failure of the go command, or of --include, is an error: a
// name that cannot be linked becomes one of the plan's problems.
func makePlan(ctx context.Context, ws *workspace, into *destination, wants []want, include []string) (*plan, error) {
	p := &planner{ws: ws, into: into, sources: map[string]*source{}, behind: map[string]bool{}, comments: map[string]*txComments{}}
	wants = slices.DeleteFunc(slices.Clone(wants), isBuiltIn)
	if err := p.survey(ctx, wants, include); err != nil {
		return nil, err
	}
	// A struct tag can name a member, whose package can have more tags, a comment can name an error,
	// and an alias leads to another package's constructors. The types of two loads do not mix, so each
	// round starts afresh.
	for {
		behind := len(p.behind)
		if err := p.resolveAll(ctx, wants); err != nil {
			return nil, err
		}
		more := append(p.plan.wantsInTags(), p.planComments(slices.Contains(wants, want{Kind: wantComments}))...)
		more = slices.DeleteFunc(more, func(w want) bool { return isBuiltIn(w) || slices.Contains(wants, w) })
		if len(more) == 0 && len(p.behind) == behind {
			p.plan.settleAliases()
			p.plan.chooseProxies(wants)
			p.plan.diagnose()
			p.plan.linked = withImports(p.loaded)
			return p.plan, ctx.Err()
		}
		wants = append(wants, more...)
	}
}

func isBuiltIn(w want) bool {
	return (w.Kind == wantClass || w.Kind == wantMember) && !typeexpr.IsCompound(w.Name) && len(lookUp(builtin.Stack(nil), w)) == 0
}

// survey lists the packages among which names are looked for.
func (p *planner) survey(ctx context.Context, wants []want, include []string) (err error) {
	if !p.ws.outside() {
		if p.own, err = p.list(ctx, "work"); err != nil {
			return err
		}
	}
	for _, pattern := range include {
		if err := p.include(ctx, pattern); err != nil {
			return err
		}
	}
	for _, w := range wants {
		base := strings.TrimRight(strings.TrimSuffix(w.Name, "/..."), "/.")
		if _, own := p.ws.owner(base); w.Kind >= wantComponents && !own && strings.Contains(base, "/") && p.ws.provides(base) {
			if _, err := p.list(ctx, base+"/..."); err != nil {
				return err
			}
		}
	}
	return nil
}

// list adds the packages that a pattern matches to the known sources.
func (p *planner) list(ctx context.Context, pattern string) ([]*source, error) {
	found, err := p.ws.list(ctx, pattern)
	found = slices.DeleteFunc(found, (*source).isEmpty)
	for _, s := range found {
		if p.sources[s.ImportPath] == nil {
			p.sources[s.ImportPath] = s
		}
	}
	return found, err
}

func (p *planner) include(ctx context.Context, pattern string) error {
	found, err := p.list(ctx, pattern)
	if err != nil {
		return err
	}
	before := len(p.included)
	for _, s := range found {
		// A wildcard passes over what cannot be imported; a package that is named alone is reported.
		if len(found) == 1 || p.barrier(s.ImportPath, s.Name) == nil {
			p.included = append(p.included, s.ImportPath)
		}
	}
	if len(p.included) == before {
		return fmt.Errorf("--include %s matches no package that can be imported\n    write an import path, or a folder such as ./plugins/...; a package of another module needs \"go get\" first", pattern)
	}
	return nil
}

func (p *planner) resolveAll(ctx context.Context, wants []want) (err error) {
	paths := maps.Clone(p.behind)
	for _, path := range p.included {
		paths[path] = true
	}
	for _, w := range wants {
		for _, path := range p.candidates(w) {
			paths[path] = true
		}
	}
	if p.loaded, err = p.ws.loadCached(ctx, slices.Sorted(maps.Keys(paths))); err != nil {
		return err
	}
	p.plan = &plan{packages: map[string]*plannedPackage{}, classes: map[string]*plannedClass{}}
	for _, pkg := range p.loaded {
		if pkg.exists() {
			p.plan.files = pkg.Fset
		}
	}
	for _, path := range p.included {
		if problem := p.obstacle(path); problem != nil {
			return errors.New(strings.Join(append([]string{"--include: " + problem.Message}, problem.Hints...), "\n    "))
		}
		p.addWhole(p.loaded[path], true)
	}
	for _, w := range wants {
		if problem := p.resolve(ctx, w); problem != nil {
			problem.Want = w
			problem.Absent = slices.ContainsFunc(p.candidates(w), func(path string) bool {
				_, own := p.ws.owner(path)
				return !own && !p.loaded[path].exists()
			})
			p.plan.problems = append(p.plan.problems, *problem)
		}
	}
	return nil
}

func (p *plan) wantsInTags() []want {
	var tagged Request
	for _, pkg := range p.packages {
		for _, class := range pkg.classes {
			structure, _ := class.classType().Underlying().(*types.Struct)
			for i := 0; structure != nil && i < structure.NumFields(); i++ {
				tagged.addExpression(reflect.StructTag(structure.Tag(i)).Get("value"), use{})
			}
		}
	}
	return tagged.wants()
}

// diagnose completes the problems with what a container will say when it looks their names up.
func (p *plan) diagnose() {
	if len(p.problems) == 0 {
		return
	}
	classes := append(catalog.Stack{p.catalog()}, builtin.Stack(nil)...)
	for i := range p.problems {
		problem := &p.problems[i]
		failures := lookUp(classes, problem.Want)
		for _, failure := range failures {
			problem.Symptoms = append(problem.Symptoms, failure.Message)
		}
		switch {
		case len(failures) == 0:
			// Nothing would fail, or the name would be taken for some other type.
			problem.Fatal = true
			if problem.Message == "" {
				problem.Message = fmt.Sprintf("%q cannot be linked", problem.Want.Name)
			}
		case problem.Message == "" && len(problem.Hints) == 0:
			problem.Hints = failures[0].Hints
		}
	}
}

// lookUp returns the ways in which a container fails to find a class or a member.
func lookUp(classes catalog.Stack, w want) (failures []*fault.Problem) {
	var errs []error
	switch w.Kind {
	case wantClass:
		_, err := classes.Class(w.Name)
		errs = append(errs, err)
	case wantMember:
		if _, err := classes.Symbol(w.Name, w.Member); err != nil {
			_, asFunc := classes.Funcs(w.Name, w.Member)
			errs = append(errs, err, asFunc)
		}
	}
	for _, err := range errs {
		if problem, ok := errors.AsType[*fault.Problem](err); ok {
			failures = append(failures, problem)
		}
	}
	return failures
}
