package link

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// namedByPointcut returns the user's packages that declare a type which the pointcut may mean.
func (p *planner) namedByPointcut(w want) (paths []string) {
	parsed, err := pointcut.Parse(w.Name)
	for _, s := range p.own {
		if err == nil && p.barrier(s.ImportPath, s.Name) == nil &&
			slices.ContainsFunc(s.declared().types, func(name string) bool { return parsed.MayName(s.ImportPath, name) }) {
			paths = append(paths, s.ImportPath)
		}
	}
	return paths
}

// addInterfaces registers the interfaces that a pointcut may mean: it can match only those that are known.
func (p *planner) addInterfaces(w want) {
	parsed, _ := pointcut.Parse(w.Name)
	for _, path := range p.namedByPointcut(w) {
		if p.obstacle(path) != nil {
			continue
		}
		for _, object := range p.loaded[path].exported() {
			if name, ok := object.(*types.TypeName); ok && types.IsInterface(name.Type()) && typeObstacle(name) == "" && parsed.MayName(path, name.Name()) {
				p.addClass(name.Type())
			}
		}
	}
}

// chooseProxies gives a proxy to each type that may need one. It comes after all classes are planned.
func (p *plan) chooseProxies(wants []want) {
	wants = slices.DeleteFunc(slices.Clone(wants), func(w want) bool { return w.Kind != wantProxy })
	if len(wants) == 0 {
		return
	}
	classes := append(catalog.Stack{p.catalog()}, builtin.Stack(nil)...)
	matcher, parsed := pointcut.NewMatcher(classes), map[string]*pointcut.Pointcut{}
	for _, w := range wants {
		if parsed[w.Pointcut] == nil {
			parsed[w.Pointcut], _ = pointcut.Parse(w.Pointcut) // nil, which selects all, for a target
		}
		for _, t := range typesMade(classes, w) {
			if w.Pointcut == "" && len(t.Methods()) > 0 ||
				!advice.IsExempt(t) && advice.Selects(matcher, parsed[w.Pointcut], pointcut.Bean{Type: t}) != pointcut.No {
				p.addProxy(gotypes.TypeOf(t))
			}
		}
	}
}

func (p *plan) addProxy(t types.Type) {
	if t == nil {
		return // built in
	}
	home, _ := mostInternal(pathsIn(t))
	if pkg := p.add(home); !slices.ContainsFunc(pkg.proxies, func(old types.Type) bool { return types.Identical(old, t) }) {
		pkg.proxies = append(pkg.proxies, t)
	}
}

// typesMade lists the types that the beans of a wantProxy may have. Where only a run can tell, as
// with a FactoryBean's product, that is any registered class.
func typesMade(classes catalog.Stack, w want) []typedesc.Type {
	var made []typedesc.Type
	switch {
	case w.Name == anyBean || w.Name == anyComponent:
		for _, class := range classes[0].Classes() {
			if w.Name == anyBean || class.Component != nil {
				made = append(made, instancesOf(class)...)
			}
		}
	case w.Member == "":
		if class, err := classes.Class(w.Name); err == nil {
			made = instancesOf(class)
		}
	default:
		if funcs, err := classes.Funcs(w.Name, w.Member); err == nil {
			made = resultsOf(funcs)
		} else if symbol, err := classes.Symbol(w.Name, w.Member); err == nil {
			made = append(made, symbol.Type)
		}
	}
	for _, call := range strings.Split(w.Calls, ".")[1:] {
		var funcs []*catalog.Func
		for _, factory := range orProducts(classes, made) {
			if method, err := match.ShapeOf(factory).Method(call); err == nil {
				funcs = append(funcs, match.MethodFunc(method))
			}
		}
		made = resultsOf(funcs)
	}
	return orProducts(classes, made)
}

// orProducts adds every class to the types, if one of them does not tell what the bean is.
func orProducts(classes catalog.Stack, made []typedesc.Type) []typedesc.Type {
	if slices.ContainsFunc(made, func(t typedesc.Type) bool {
		return typedesc.IsAny(t) || t.AssignableTo(typedesc.For[beans.FactoryBean]())
	}) {
		for _, class := range classes[0].Classes() {
			made = append(made, instancesOf(class)...)
		}
	}
	return made
}

func instancesOf(class *catalog.Class) []typedesc.Type {
	made := resultsOf(class.Constructors)
	if class.Type.Kind() != reflect.Interface && slices.ContainsFunc(class.Constructors, func(fn *catalog.Func) bool { return !fn.Fallback }) {
		return made
	}
	return append(made, typedesc.Instance(class.Type))
}

func resultsOf(funcs []*catalog.Func) (results []typedesc.Type) {
	for _, fn := range funcs {
		if all := fn.Results(); len(all) > 0 {
			results = append(results, typedesc.Instance(all[0]))
		}
	}
	return results
}
