package advice

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// callbacks are the methods that only the container calls. They are never advised.
var callbacks = []string{
	"SetBeanName", "SetTypeRegistry", "SetBeanFactory", "SetApplicationContext", "BeanOrder", "BeanHasPriority", "BeanPhase",
	"PostConstruct", "PreDestroy", match.AfterPropertiesSet, match.AfterSingletonsInstantiated, match.DestroyBean,
	match.StartBean, match.StopBean, match.CheckHealth,
}

// Methods lists the methods of a type that advice can be on.
func Methods(t typedesc.Type) []typedesc.Method {
	return slices.DeleteFunc(t.Methods(), func(m typedesc.Method) bool { return slices.Contains(callbacks, m.Name) })
}

// IsExempt reports whether beans of a type are left alone whatever a pointcut says: plain values,
// advice itself, and the parts of the container. A FactoryBean is exempt, but not its product.
func IsExempt(t typedesc.Type) bool {
	if kind := t.Kind(); kind < reflect.Array || kind == reflect.String {
		_, prints := t.Method("String") // as a time.Duration does, and an http.Dir does not
		return prints || len(t.Methods()) == 0
	}
	path := typedesc.Indirect(t).PkgPath()
	return strings.Contains(path, "/beanrun/internal/builtin") || strings.HasSuffix(path, "/beanrun/tx") || IsInterceptor(t) ||
		t.AssignableTo(typedesc.For[beans.FactoryBean]()) || t.AssignableTo(typedesc.For[beans.Scope]()) ||
		slices.ContainsFunc(t.Methods(), func(m typedesc.Method) bool { return slices.Contains(hooks, m.Name) })
}

// hooks are the methods that make a post-processor.
var hooks = []string{
	"PostProcessRegistry", "PostProcessFactory", "PostProcessBeforeInstantiation", "PostProcessMergedDefinition",
	"EarlyBeanReference", "PostProcessAfterInstantiation", "PostProcessProperties", "PostProcessBeforeInit",
	"PostProcessAfterInit", "PostProcessBeforeDestruction",
}

// Selects tells whether a pointcut, which may be nil, selects any method of a bean.
func Selects(m *pointcut.Matcher, p *pointcut.Pointcut, bean pointcut.Bean) pointcut.Verdict {
	methods := []typedesc.Method{{}}
	if bean.Type != nil {
		methods = Methods(bean.Type)
	}
	best := pointcut.No
	for _, method := range methods {
		if p == nil {
			return pointcut.Yes
		}
		best = max(best, m.Match(p, bean, method))
	}
	return best
}

// Selecting returns the advisors that select some method of a bean, at least so surely.
func Selecting(m *pointcut.Matcher, advisors []*Advisor, bean pointcut.Bean, least pointcut.Verdict) []*Advisor {
	if IsAdvice(advisors, bean.Names) || bean.Type != nil && IsExempt(bean.Type) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(advisors), func(a *Advisor) bool { return Selects(m, a.Pointcut, bean) < least })
}

// Plan lists, by name, those of the methods that have advice. The advisors come in the order of the
// files. Of a bean whose type is an interface, it lists what is sure. It goes on after a method that
// an advisor refuses, and returns a problem for each.
func Plan(m *pointcut.Matcher, advisors []*Advisor, bean pointcut.Bean, methods []typedesc.Method) (plan []Method, refusals []error) {
	var applying []*Advisor
	for _, method := range methods {
		advised := Method{Name: method.Name}
		for _, a := range advisors {
			link, ok, err := a.linkTo(m, bean, method)
			if err != nil {
				refusals = append(refusals, err)
			} else if ok {
				advised.Links, applying = append(advised.Links, link), append(applying, a)
			}
		}
		if len(advised.Links) > 0 {
			plan = append(plan, advised)
		}
	}
	nested := nest(slices.DeleteFunc(slices.Clone(advisors), func(a *Advisor) bool { return !slices.Contains(applying, a) }))
	for _, method := range plan {
		slices.SortStableFunc(method.Links, func(a, b Link) int { return slices.Index(nested, a.Advisor) - slices.Index(nested, b.Advisor) })
	}
	return plan, refusals
}

func (a *Advisor) linkTo(m *pointcut.Matcher, bean pointcut.Bean, method typedesc.Method) (link Link, ok bool, err error) {
	if a.Pointcut != nil && m.Match(a.Pointcut, bean, method) != pointcut.Yes || !a.mayReturn(method) {
		return link, false, nil
	}
	if link.Advisor = a; a.Pick == nil {
		return link, true, nil
	}
	link.Attribute, err = a.Pick(bean, method)
	return link, link.Attribute != nil, err
}

// mayReturn reports whether the method's first result can be of the type that the advice takes.
func (a *Advisor) mayReturn(method typedesc.Method) bool {
	wanted := a.Shape.Value
	if a.Kind != AfterReturning || wanted == nil || typedesc.IsAny(wanted) {
		return true
	}
	results := pointcut.Results(method)
	return len(results) > 0 && (results[0].AssignableTo(wanted) ||
		results[0].Kind() == reflect.Interface && (wanted.Kind() == reflect.Interface || wanted.AssignableTo(results[0])))
}

// nest sorts advisors outermost first: by order, then by the files, each aspect's advice together.
func nest(advisors []*Advisor) []*Advisor {
	var groups [][]*Advisor
	for _, a := range advisors {
		i := slices.IndexFunc(groups, func(group []*Advisor) bool {
			return a.Kind != Interceptor && group[0].Kind != Interceptor && group[0].Bean == a.Bean && group[0].Order == a.Order
		})
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], a)
	}
	slices.SortStableFunc(groups, func(a, b []*Advisor) int { return cmp.Compare(a[0].Order, b[0].Order) })
	var nested []*Advisor
	for _, group := range groups {
		nested = append(nested, nestAspect(group)...)
	}
	return nested
}

// nestAspect applies Spring's rule: of two pieces of advice the later is the outer if either is an
// after kind, and else the earlier. Where that goes in a circle, the order of the file stands.
func nestAspect(pieces []*Advisor) []*Advisor {
	nested := make([]*Advisor, len(pieces))
	for i, a := range pieces {
		around := 0 // how many pieces are further out
		for j, other := range pieces {
			if j != i && (j > i) == (a.Kind.isAfter() || other.Kind.isAfter()) {
				around++
			}
		}
		if nested[around] != nil {
			return pieces
		}
		nested[around] = a
	}
	return nested
}

// NoProxy is the problem of a bean that needs a proxy, when none is registered for its type.
func NoProxy(t typedesc.Type) *fault.Problem {
	return fault.New(fault.ErrNoSuchClass, "it needs a proxy, and none is registered for %s", t).
		Hint("Go cannot make one at run time: run beanrun gen on the bean files, and call the RegisterTypes that it writes",
			"if that is done, name the type in a bean's class or in the pointcut, or make the bean with a function that returns it")
}

// CannotAdvise is the problem of a selected method that a proxy calls directly. It is only a warning,
// unless the method would lose its transaction.
func CannotAdvise(t typedesc.Type, method Method) (_ *fault.Problem, warning bool) {
	return fault.New(fault.ErrBadDefinition, "the method %s of %s gets no advice: its signature has a type that generated code cannot name", method.Name, t).
			Hint("export that type, or leave the method out of the pointcut"),
		!slices.ContainsFunc(method.Links, func(link Link) bool { return link.Attribute != nil })
}

// SelectsNothing is the warning for an advisor that is on no method.
func SelectsNothing(a *Advisor) *fault.Problem {
	if a.Pointcut.String() == pointcut.Transactional {
		return fault.New(fault.ErrBadDefinition, "no method of any bean has a %s comment", pointcut.Transactional).
			Hint("a program with its own registrations learns of the comments from beanrun gen: run that again after adding one")
	}
	return fault.New(fault.ErrBadDefinition, "the pointcut %q selects no method of any bean", a.Pointcut).
		Hint("a leading context.Context and a last error do not count in a signature, and beans that are advice are not advised")
}
