package analysis

import (
	"fmt"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// callbackUse is all that the findings about callbacks depend on, for a bean that names no service's methods.
type callbackUse struct {
	t                                     typedesc.Type
	init, destroy                         beans.Callback
	prototype, cleansUp, lacksAnnotations bool
}

func (m *creation) checkCallbacks() {
	b, def := m.b, m.b.def
	if definition.NeedsSingleton(def) && b.node.Life != loops.Singleton {
		m.report(b.at(def.Pos, ""), wording.NotAService())
	}
	if m.t != nil && (!m.Brief || def.Lazy) { // its callbacks tell whether a refresh builds a lazy bean
		m.noteCallbacks()
	}
	use := callbackUse{m.t, def.Init, def.Destroy, b.root().node.Life == loops.Prototype, m.cleansUp, m.lacksAnnotations()}
	if isOpenType(m.t) || def.Service == nil && m.sound[use] {
		return
	}
	shape := m.shapeOf(m.t)
	_, initErr := shape.InitMethods(def.Init)
	destroy, destroyErr := shape.DestroyMethods(def.Destroy)
	unawaited := match.Unawaited(destroy)
	if def.Service == nil {
		m.sound[use] = initErr == nil && destroyErr == nil && unawaited == nil
	}
	if def.Init.Name != "" && !m.isOpen(def.Init.Name) {
		m.report(b.at(b.from.init, "init-method"), initErr)
	}
	if def.Destroy.Name != "" && !m.isOpen(def.Destroy.Name) {
		at := b.at(b.from.destroy, "destroy-method")
		if use.prototype {
			at.doubt = "a prototype is never destroyed"
		}
		m.report(at, destroyErr)
	}
	if s := def.Service; s != nil && !m.isOpen(s.StartMethod+s.RunMethod+s.StopMethod+s.HealthMethod) && (s.Run == nil || !m.isOpen(s.Run.Method)) && !m.isFactory(b) {
		methods, err := shape.Service(s)
		m.report(b.at(b.from.service, ""), err)
		if s.HealthMethod != "" {
			m.warn(b.at(b.from.service, ""), match.UnreadHealth(methods.Health))
		}
	}
	if !use.prototype {
		m.warn(b.at(def.Pos, ""), unawaited)
	}
	m.warnOfSignatures(shape)
	m.warnOfClose(shape)
	m.warnOfUncalled()
}

// warnOfSignatures tells, for the first bean of a type, of methods that the container will pass over.
func (m *creation) warnOfSignatures(shape *match.Shape) {
	def := m.b.def
	names := []string{match.AfterPropertiesSet, match.AfterSingletonsInstantiated, match.DestroyBean, match.StartBean, match.StopBean, match.CheckHealth}
	if m.annotations {
		names = append(names, annotation.PostConstruct, annotation.PreDestroy)
	}
	for _, byDefault := range []beans.Callback{def.Init, def.Destroy} {
		if byDefault.Optional && byDefault.Name != "" {
			if method, err := shape.Method(byDefault.Name); err == nil {
				names = append(names, method.Name)
			}
		}
	}
	for _, name := range names {
		if shape.Conventional(name) == nil {
			m.warnOfMethod(name, "it may take a context.Context, and nothing else")
		}
	}
	if !isContextAware(m.t) {
		m.warnOfMethod(match.SetContext, "appctx.Aware wants "+match.SetContext+"(*appctx.Context)")
	}
	for _, contract := range contracts {
		m.warnOfContract(contract.Type)
	}
}

// warnOfClose tells, for the first bean of a type, of a Close method that nothing will call.
func (m *creation) warnOfClose(shape *match.Shape) {
	type unclosed struct{ t typedesc.Type }
	if m.cleansUp || m.b.root().node.Life == loops.Prototype {
		return
	}
	if problem := shape.Unclosed(m.b.def); problem != nil && m.isFirst(unclosed{m.t}) {
		m.warn(m.b.at(m.b.raw.Pos, "").about("Close"), problem)
	}
}

// contractMethods has those of each contract, which reflect is slow to list.
var contractMethods memo.Map[typedesc.Type, []typedesc.Method]

// warnOfContract takes a type to mean an interface only if it has all its names: GetObject alone is
// also a method of storage clients.
func (m *creation) warnOfContract(contract typedesc.Type) {
	wanted, _ := contractMethods.Get(contract, func() ([]typedesc.Method, error) { return contract.Methods(), nil })
	lacks := func(want typedesc.Method) bool {
		_, has := m.t.Method(want.Name)
		return !has
	}
	if slices.ContainsFunc(wanted, lacks) {
		return
	}
	for _, want := range wanted {
		if has, _ := m.t.Method(want.Name); match.Spell(&has) != match.Spell(&want) {
			m.warnOfMethod(want.Name, fmt.Sprintf("%s wants %s", contract, match.Spell(&want)))
		}
	}
}

// warnOfMethod does nothing if the type has no method of that name.
func (m *creation) warnOfMethod(name, hint string) {
	type method struct {
		t    typedesc.Type
		name string
	}
	if has, ok := m.t.Method(name); ok && m.isFirst(method{m.t, name}) {
		m.warn(m.b.at(m.b.raw.Pos, "").about(name), match.NotCalled(m.t, &has).Hint(hint))
	}
}
