package link

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// The makers of a wantProxy that are no class.
const (
	anyComponent = "(component)"
	anyBean      = "(unknown)"
)

// everyBean is the pointcut of a bean that gets a proxy by its name.
const everyBean = "bean(*)"

// maxCalls bounds a chain of factory beans, which may go in a circle.
const maxCalls = 16

// advising collects, from all readings, what decides which proxies are needed. The pointcuts of one
// profile meet the beans of every other, so that a built binary serves any choice of profiles.
type advising struct {
	pointcuts map[string]*pointcut.Pointcut
	patterns  []string // of every BeanNameAutoProxyCreator
	targets   []want   // those that get a proxy whatever the pointcuts say
	readings  []*reading
}

func (a *advising) read(from *reading) {
	a.readings = append(a.readings, from)
	from.eachBean(func(_ string, def *beans.Definition) {
		if text := proxy.Expression(def); text != "" {
			a.addPointcut(text)
		}
		if def.Class == proxy.NameCreatorClass {
			a.patterns = append(a.patterns, proxy.Texts(def, "beanNames")...)
		}
		switch target := proxy.TargetOf(def).(type) {
		case beans.Ref:
			a.targets = append(a.targets, from.makersOfBean(target.Name, 0)...)
		case beans.Inner:
			a.targets = append(a.targets, from.makersOf(from.merged(target.Name, target.Definition), 0)...)
		}
	})
}

// addPointcut leaves one that does not parse for the boot to report.
func (a *advising) addPointcut(text string) {
	if parsed, err := pointcut.Parse(text); err == nil {
		if a.pointcuts == nil {
			a.pointcuts = map[string]*pointcut.Pointcut{}
		}
		a.pointcuts[parsed.String()] = parsed
	}
}

// addProxies turns what has been collected into wants. They hold no bean's name, unless it is in a pointcut.
func (r *Request) addProxies() {
	a := r.advice
	r.advice = advising{}
	for _, target := range a.targets {
		r.add(target, use{})
	}
	for text, p := range a.pointcuts {
		r.add(want{Kind: wantPointcut, Name: text}, use{})
		for _, class := range p.Classes() {
			r.addType(class, use{})
		}
	}
	if len(a.pointcuts)+len(a.patterns) == 0 {
		return
	}
	for _, from := range a.readings {
		from.eachBean(func(name string, def *beans.Definition) {
			for _, w := range from.makersOf(def, 0) {
				for _, w.Pointcut = range a.pointcutsFor(proxy.Names(from, name), def.Class == annotation.ScannerClass) {
					r.add(w, use{})
				}
			}
		})
	}
}

// pointcutsFor returns the pointcuts as they apply to a bean with these names, or with any.
func (a advising) pointcutsFor(names []string, anyNames bool) (texts []string) {
	names[0], _, _ = strings.Cut(names[0], definition.Overridden)
	if len(a.patterns) > 0 && (anyNames || proxy.IsNamed(a.patterns, names)) {
		return []string{everyBean}
	}
	for text, p := range a.pointcuts {
		if !anyNames {
			text = p.For(names)
		}
		texts = append(texts, text)
	}
	return texts
}

// eachBean visits the merged definitions that can be built, those of inner beans too.
func (r *reading) eachBean(visit func(name string, def *beans.Definition)) {
	for _, name := range r.DefinitionNames() {
		def := r.merged(name, r.Definition(name))
		if def.Abstract {
			continue
		}
		visit(name, def)
		definition.Values(def, func(_ definition.Site, v beans.Value) bool {
			if inner, ok := v.(beans.Inner); ok && inner.Definition != nil {
				visit(wording.InnerStem(inner), r.merged(name, inner.Definition))
			}
			return true
		})
	}
}

// makersOfBean is makersOf for each definition that has had the name, in any profile.
func (r *reading) makersOfBean(name string, calls int) (makers []want) {
	name = r.CanonicalName(name)
	for _, defined := range r.DefinitionNames() {
		if defined == name || strings.HasPrefix(defined, name+definition.Overridden) {
			makers = append(makers, r.makersOf(r.merged(defined, r.Definition(defined)), calls)...)
		}
	}
	if r.Definition(name) == nil {
		makers = append(makers, want{Kind: wantProxy, Name: anyComponent})
	}
	return makers
}

// makersOf returns the ways in which a definition's bean may be made, as wants without a pointcut.
func (r *reading) makersOf(def *beans.Definition, calls int) (makers []want) {
	switch {
	case calls > maxCalls:
	case def.FactoryBean != "":
		makers = r.makersOfBean(def.FactoryBean, calls+1)
		for i := range makers {
			makers[i].Calls += "." + def.FactoryMethod
		}
	case def.Class == annotation.ScannerClass:
		makers = []want{{Name: anyComponent}}
		if scan, _ := annotation.ScanOf(def, func(text beans.Text) (beans.Text, error) { return text, nil }); len(scan.IncludeFilters) > 0 {
			makers = []want{{Name: anyBean}}
		}
	case expr.Has(def.Class) || strings.Contains(def.Class, "${"):
		makers = []want{{Name: anyBean}}
	case isBuiltIn(makerWant(def.Class, def.FactoryMethod)):
		for _, member := range builtin.Needs(def).Members {
			makers = append(makers, want{Name: member.Owner, Member: member.Name})
		}
		if target, ok := builtin.PropertyOf(def, "targetObject").(beans.Ref); ok && proxy.Text(def, "targetMethod") != "" {
			return r.makersOf(&beans.Definition{FactoryBean: target.Name, FactoryMethod: proxy.Text(def, "targetMethod")}, calls)
		}
	default:
		makers = []want{makerWant(def.Class, def.FactoryMethod)}
	}
	for i := range makers {
		makers[i].Kind = wantProxy
	}
	return slices.DeleteFunc(makers, func(w want) bool { return w.Name == "" })
}
