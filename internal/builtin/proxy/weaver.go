package proxy

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// container is beanrun's own factory.
type container interface {
	beans.ConfigurableFactory
	Definitions
	Singleton(name string) (any, bool)
}

// weaver is what the beans of this package share: it works out a bean's advice, and makes its proxy.
type weaver struct {
	builtIn *catalog.Catalog
	name    string
	factory container
	classes catalog.Stack
	matcher func() *pointcut.Matcher
	warn    func(*beans.Error)
	planned *sync.Map // the []advice.Method of each bean, by its name, for [Plans]
}

// SetBeanName implements beans.NameAware.
func (w *weaver) SetBeanName(name string) { w.name = name }

// SetBeanFactory implements beans.FactoryAware.
func (w *weaver) SetBeanFactory(factory beans.Factory) {
	w.factory, w.planned = factory.(container), new(sync.Map)
	w.classes = catalog.Stack{(*catalog.Catalog)(w.factory.Types()), w.builtIn}
	w.matcher = sync.OnceValue(func() *pointcut.Matcher { return pointcut.NewMatcher(w.classes) })
}

// initialize is the start of each AfterPropertiesSet.
func (w *weaver) initialize(ctx context.Context) {
	if w.warn = settings.LogOf(ctx).Warn; w.warn == nil {
		w.warn = func(*beans.Error) {}
	}
}

func (w *weaver) position(name string) beans.Position {
	if def := w.factory.Definition(name); def != nil {
		return def.Pos
	}
	return beans.Position{}
}

func (w *weaver) warnOf(name string, problem error) {
	w.warn(locate.At(w.position(name), Names(w.factory, name)[0], "", problem))
}

// typeOf returns a bean's type if that is known without building anything.
func (w *weaver) typeOf(name string) typedesc.Type {
	if factory, _ := w.factory.BeanType("&" + name); factory != nil {
		return nil
	}
	t, _ := w.factory.BeanType(name) // building the bean reports the error
	return typedesc.Of(t)
}

// interceptors reads the property interceptorNames.
func (w *weaver) interceptors(names []string) ([]*advice.Advisor, error) {
	return Interceptors(w.factory, w.classes, names, w.position(w.name), func(name string) bool {
		t := w.typeOf(name)
		return t != nil && advice.IsInterceptor(t)
	})
}

// weave is the proxy that the beans of one name and type get.
type weave struct {
	class  *catalog.Proxy
	name   string
	advice map[string][]aop.Interceptor
}

func (v *weave) around(bean any) any { return v.class.New(aop.NewProxy(v.name, bean, v.advice)) }

// subject describes a bean for pointcuts, and finds the proxy for it, which may be nil.
func (w *weaver) subject(name string, bean any, declared typedesc.Type) (pointcut.Bean, *catalog.Proxy) {
	own := typedesc.Of(reflect.TypeOf(bean))
	subject := pointcut.Bean{Names: Names(w.factory, name), Type: typedesc.Of(reflect.TypeOf(aop.Target(bean)))}
	if declared != nil && subject.Type.AssignableTo(declared) { // inner beans may share a name
		subject.Declared = declared
	}
	return subject, w.classes.Proxy(own, declared)
}

// plan applies the shared rule to the methods that the bean's proxy, which may be nil, has.
func (w *weaver) plan(name string, advisors []*advice.Advisor, subject pointcut.Bean, class *catalog.Proxy) ([]advice.Method, error) {
	plan, refusals := advice.Plan(w.matcher(), advisors, subject, advice.Methods(proxiedAs(subject, class)))
	plan = slices.DeleteFunc(plan, func(m advice.Method) bool {
		if class == nil || !slices.Contains(class.Direct, m.Name) {
			return false
		}
		if problem, warning := advice.CannotAdvise(subject.Type, m); warning {
			w.warnOf(name, problem)
		} else {
			refusals = append(refusals, problem)
		}
		return true
	})
	w.planned.Store(name, plan)
	return plan, join(refusals)
}

// proxiedAs returns the type whose methods a bean's proxy has, or would have if it were generated.
func proxiedAs(subject pointcut.Bean, class *catalog.Proxy) typedesc.Type {
	if class != nil {
		return class.Target
	}
	return cmp.Or(subject.Declared, subject.Type)
}

// newWeave turns a plan into interceptors.
func (w *weaver) newWeave(subject pointcut.Bean, class *catalog.Proxy, plan []advice.Method, sourceOf func(*advice.Advisor) *source) (*weave, error) {
	if class == nil {
		return nil, advice.NoProxy(subject.Type)
	}
	v := &weave{class: w.narrowed(subject, class, plan), name: subject.Names[0], advice: make(map[string][]aop.Interceptor, len(plan))}
	for _, method := range plan {
		for _, link := range method.Links {
			v.advice[method.Name] = append(v.advice[method.Name], &interceptor{source: sourceOf(link.Advisor), attribute: link.Attribute})
		}
	}
	return v, nil
}

// narrowed gives a bean that is made as an interface that interface's proxy, although its own type may
// have one for the sake of other beans. It keeps class if the advice is on further methods.
func (w *weaver) narrowed(subject pointcut.Bean, class *catalog.Proxy, plan []advice.Method) *catalog.Proxy {
	declared := subject.Declared
	if declared == nil || declared.Kind() != reflect.Interface || slices.ContainsFunc(plan, func(m advice.Method) bool {
		_, offered := declared.Method(m.Name)
		return !offered
	}) {
		return class
	}
	if narrow := w.classes.Proxy(declared, nil); narrow != nil && narrow.Target == declared {
		return narrow
	}
	return class
}

// standIn returns the interface under which a given target is proxied, or nil if its own type has a proxy.
func (w *weaver) standIn(target typedesc.Type) typedesc.Type {
	if w.classes.Proxy(target, nil) != nil {
		return nil
	}
	return w.classes.WidestInterface(target)
}

// weaveNow is for advice that is named in a list. It gets the beans at once, so that each proxy has
// its own instance of a prototype.
func (w *weaver) weaveNow(ctx context.Context, name string, advisors []*advice.Advisor, bean any, declared typedesc.Type) (any, error) {
	sources := map[*advice.Advisor]*source{}
	for _, a := range advisors {
		sources[a] = &source{Advisor: a, factory: w.factory, keep: true}
		if _, err := sources[a].get(ctx); err != nil {
			return nil, err
		}
	}
	return w.weaveFrom(sources, name, advisors, bean, declared)
}

func (w *weaver) weaveFrom(sources map[*advice.Advisor]*source, name string, advisors []*advice.Advisor, bean any, declared typedesc.Type) (any, error) {
	subject, class := w.subject(name, bean, declared)
	plan, err := w.plan(name, advisors, subject, class)
	if err != nil {
		return nil, err
	}
	v, err := w.newWeave(subject, class, plan, func(a *advice.Advisor) *source { return sources[a] })
	if err != nil {
		return nil, err
	}
	return v.around(bean), nil
}
