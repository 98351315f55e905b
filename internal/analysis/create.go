package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/definition"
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
		if need := m.part(definition.ByDependsOn, b.raw.Pos, wording.Part("depends-on", name)).use(name).Need; need != nil {
			need.byAlias = name != need.Bean.Name
		}
	}
	m.instantiate()
	m.injectMethods()
	m.populate()
	for _, call := range b.def.Calls {
		b.Calls = append(b.Calls, m.call(call))
	}
	m.checkRun()
	m.checkCallbacks()
	m.checkHelper()
	b.Type, b.visited = m.t, done
}

// part begins to resolve the values of one part of the bean.
func (m *creation) part(kind definition.NeedKind, pos beans.Position, what string) resolution {
	return resolution{m.analyzer, m.b.at(pos, what), purpose{kind: kind, deferred: kind == definition.ByLookup || kind == definition.ByReplacer}}
}

func (m *creation) instantiate() {
	b, def := m.b, m.b.def
	if def.Supplier != nil {
		return
	}
	var receiver *Value
	if def.FactoryBean != "" {
		receiver = m.useFactoryBean()
	} else if !m.typed() && def.Class == "" && !b.orphan && !b.damaged && !isForeign(def) {
		_, err := match.MakersOf(nil, def)
		m.report(b.at(b.raw.Pos, ""), err)
	}
	m.part(definition.ByConstructor, b.from.maker, "class").classExpression(def)
	r := m.part(definition.ByConstructor, def.Pos, "")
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
		if call := m.chooseMaker(r, values); call.Func != nil {
			call.Receiver, call.Pos = receiver, b.from.maker
			m.noteMaker(&call, values)
		}
	}
}

// chooseMaker chooses only once for the beans of a class that give and get no arguments.
func (m *creation) chooseMaker(r resolution, values []*Value) Call {
	maker, autowiring := m.b.maker, m.b.def.Autowire == beans.AutowireConstructor
	isBare := len(values) == 0 && !autowiring
	if isBare && maker.bare.Func != nil {
		return maker.bare
	}
	call := r.choose(maker.Makers, m.b.def.Args, values, autowiring)
	if isBare && len(call.Args) == 0 {
		maker.bare = call
	}
	return call
}

func (m *creation) useFactoryBean() *Value {
	b, def := m.b, m.b.def
	switch {
	case def.FactoryMethod == "" && !b.orphan && !b.damaged:
		m.report(b.at(def.Pos, ""), wording.NoFactoryMethod())
	case m.byName[m.CanonicalName(def.FactoryBean)] == b:
		m.report(b.at(def.Pos, ""), wording.OwnFactory())
	default:
		return m.part(definition.ByFactoryBean, b.from.factoryBean, wording.Part("factory-bean", def.FactoryBean)).use(def.FactoryBean)
	}
	return nil
}

// noteMaker narrows the instance's type, unless an unknown argument may have swayed the choice.
func (m *creation) noteMaker(call *Call, values []*Value) {
	m.b.Maker, call.Kind = call, makerKind(m.b.def, call.Func)
	m.cleansUp = match.ReturnsCleanup(call.Func)
	m.warn(m.b.at(m.b.from.maker, ""), m.b.maker.Useless(call.Func))
	if m.b.root().node.Life == loops.Prototype {
		m.warn(m.b.at(m.b.from.maker, ""), match.LostCleanup(m.b.def, call.Func))
	}
	m.blank = call.Func.Name == match.New && m.b.def.FactoryBean == "" && (m.b.def.FactoryMethod == "" || m.b.def.FactoryMethod == match.New)
	if isOpenType(m.t) && !slices.ContainsFunc(values, (*Value).isVague) {
		m.t = typedesc.Instance(call.Func.Results()[0])
	}
}

func makerKind(def *beans.Definition, f *catalog.Func) CallKind {
	switch {
	case def.FactoryBean != "":
		return CallMethod
	case f.Decl != nil:
		return CallFunc
	case f.Name == match.New || f.Name == match.Make:
		return CallNew
	case len(f.In) == 1 && f.Name == f.In[0].String():
		return CallConversion
	default:
		return CallFunc
	}
}
