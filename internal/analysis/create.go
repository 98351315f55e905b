package analysis

import (
	"cmp"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// creation is one bean on its way through the factory's steps.
type creation struct {
	*analyzer
	b *bean
	t typedesc.Type // of the instance; nil if unknown
	// blank is set if the instance comes from new, so that all its fields are zero.
	blank bool
	// cleansUp is set if its maker may return a cleanup.
	cleansUp bool
}

// visit checks one bean and its inner beans.
func (c *analyzer) visit(b *bean) {
	if b.visited != notStarted {
		return
	}
	b.visited = underWay
	m := &creation{analyzer: c, b: b, t: c.instanceType(b)}
	m.checkScope()
	for _, name := range b.def.DependsOn {
		if needed := c.lookUp(b.at(b.raw.Pos, wording.Part("depends-on", name)), name).bean; needed != nil {
			b.DependsOn = append(b.DependsOn, loops.Edge{To: &needed.Node, Pos: b.raw.Pos, ByAlias: name != needed.Name})
		}
	}
	m.instantiate()
	m.injectMethods()
	m.populate()
	for _, call := range b.def.Calls {
		m.call(call)
	}
	m.checkRun()
	m.checkCallbacks()
	m.checkHelper()
	b.visited = done
}

func (m *creation) before(pos beans.Position, what string) resolution {
	return resolution{m.analyzer, m.b.at(pos, what), &m.b.Before}
}

func (m *creation) after(pos beans.Position, what string) resolution {
	return resolution{m.analyzer, m.b.at(pos, what), &m.b.After}
}

func (m *creation) instantiate() {
	b, def := m.b, m.b.def
	if def.Supplier != nil {
		return
	}
	if def.FactoryBean != "" {
		m.useFactoryBean()
	} else if !m.typed() && def.Class == "" && !b.orphan && !b.damaged && !isForeign(def) {
		_, err := match.MakersOf(nil, def)
		m.report(b.at(b.raw.Pos, ""), err)
	}
	m.before(b.from.maker, "class").classExpression(def)
	r := m.before(def.Pos, "")
	values := r.arguments(def.Args)
	switch {
	case b.maker == nil:
	case b.maker.err != nil && def.Class+def.FactoryBean == "":
		m.report(r.site, b.maker.err)
	case b.maker.err != nil:
		m.report(b.at(b.from.maker, ""), b.maker.err)
	case len(b.maker.Funcs) > 0:
		if len(b.raw.Args) == 0 && len(def.Args) > 0 && def.Autowire != beans.AutowireConstructor {
			r = r.movedTo(b.from.maker) // the parent's arguments fail alike for each child
		}
		m.cleansUp = slices.ContainsFunc(b.maker.Funcs, match.ReturnsCleanup)
		m.noteChoice(r.choose(b.maker.Makers, def.Args, values, def.Autowire == beans.AutowireConstructor), values)
	}
}

func (m *creation) useFactoryBean() {
	b, def := m.b, m.b.def
	switch {
	case def.FactoryMethod == "" && !b.orphan && !b.damaged:
		m.report(b.at(def.Pos, ""), wording.NoFactoryMethod())
	case m.byName[m.Factory.CanonicalName(def.FactoryBean)] == b:
		m.report(b.at(def.Pos, ""), wording.OwnFactory())
	default:
		m.before(b.from.factoryBean, wording.Part("factory-bean", def.FactoryBean)).use(def.FactoryBean)
	}
}

// noteChoice narrows the instance's type, unless an unknown argument may have swayed the choice.
func (m *creation) noteChoice(choice *match.Choice[*argument], values []*argument) {
	if choice == nil {
		return
	}
	m.cleansUp = match.ReturnsCleanup(choice.Func)
	m.warn(m.b.at(m.b.from.maker, ""), m.b.maker.Useless(choice.Func))
	if m.b.root().Life == loops.Prototype {
		m.warn(m.b.at(m.b.from.maker, ""), match.LostCleanup(m.b.def, choice.Func))
	}
	m.blank = choice.Func.Name == match.New && m.b.def.FactoryBean == "" && (m.b.def.FactoryMethod == "" || m.b.def.FactoryMethod == match.New)
	for _, v := range values {
		if v.form == unknownForm || v.form == typedForm && isOpenType(v.typ) {
			return
		}
	}
	if isOpenType(m.t) {
		m.t = typedesc.Instance(choice.Func.Results()[0])
	}
}

// injectMethods checks lookup-method and replaced-method, whose beans are built only when they are called.
func (m *creation) injectMethods() {
	for _, lookup := range m.b.def.Lookups {
		m.lookupMethod(lookup)
	}
	for _, replaced := range m.b.def.Replacements {
		at := m.b.at(replaced.Pos, wording.Part("replaced-method", replaced.Name))
		if !isOpenType(m.t) {
			_, err := m.shapeOf(m.t).FuncField(replaced.Name)
			m.report(at, err)
		}
		m.reportFetched(at, m.lookUp(at, replaced.Replacer), typedesc.For[beans.MethodReplacer]())
	}
}

func (m *creation) lookupMethod(lookup beans.LookupMethod) {
	at := m.b.at(lookup.Pos, wording.Part("lookup-method", lookup.Name))
	var fetched value
	if lookup.Bean != "" {
		fetched = m.lookUp(at, lookup.Bean)
	}
	if isOpenType(m.t) {
		return
	}
	field, err := m.shapeOf(m.t).LookupField(lookup.Name)
	if err != nil {
		m.report(at, err)
		return
	}
	result := field.Type.Signature().Out[0]
	if lookup.Bean != "" {
		m.reportFetched(at, fetched, result)
	} else if _, err := m.candidatesOf(result).Lookup(); err != nil {
		w := m.unwired(m.candidatesOf(result), nil, err)
		m.report(at.doubted(w.doubt), w.err)
	}
}

// reportFetched reports a bean that a lookup would find to be of the wrong type.
func (m *creation) reportFetched(at site, fetched value, want typedesc.Type) {
	if fetched.form != typedForm {
		return
	}
	if problem, ok := m.typeMisfit(fetched, want).(*fault.Problem); ok { //nolint:errorlint // made there, never wrapped
		problem.Kind = beans.ErrWrongType
		m.report(at, problem)
	}
}

func (m *creation) call(call beans.Call) {
	r := m.after(call.Pos, wording.Part("call", cmp.Or(call.Func, call.Method)))
	values := r.arguments(call.Args)
	if call.Func != "" {
		m.callFunc(r, call, values)
		return
	}
	if m.t == nil {
		return
	}
	method, err := m.method(m.t, call.Method)
	if m.report(r.site, err); method != nil {
		r.choose(match.Makers{Funcs: []*catalog.Func{match.MethodFunc(method)}, Kind: beans.ErrNoSuchMethod}, match.InOrder(call.Args), values, false)
	}
}

// callFunc checks a call that has the bean as its first argument.
func (m *creation) callFunc(r resolution, call beans.Call, values []*argument) {
	if !m.typed() || m.isOpen(call.Func) {
		return
	}
	funcs, args, err := match.FuncCall(m.Classes, &call)
	if m.report(r.site, err); err != nil {
		return
	}
	self := new(argument)
	if m.t != nil {
		self.value = value{form: typedForm, typ: m.t}
	}
	r.choose(funcs, args, append([]*argument{self}, values...), false)
}
