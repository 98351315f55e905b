package analysis

import (
	"cmp"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// injectMethods checks lookup-method and replaced-method, whose beans are built only when they are called.
func (m *creation) injectMethods() {
	for _, lookup := range m.b.def.Lookups {
		m.b.Injected = append(m.b.Injected, m.lookupMethod(lookup))
	}
	for _, replaced := range m.b.def.Replacements {
		r := m.part(definition.ByReplacer, replaced.Pos, wording.Part("replaced-method", replaced.Name))
		r.member = replaced.Name
		injected := Injected{Replaced: true, Pos: r.pos}
		if !isOpenType(m.t) {
			var err error
			injected.Field, err = m.shapeOf(m.t).FuncField(replaced.Name)
			m.report(r.site, err)
		}
		replacer := r.use(replaced.Replacer)
		m.reportFetched(r.site, replacer, typedesc.For[beans.MethodReplacer]())
		injected.Need = replacer.Need
		m.b.Injected = append(m.b.Injected, injected)
	}
}

func (m *creation) lookupMethod(lookup beans.LookupMethod) Injected {
	r := m.part(definition.ByLookup, lookup.Pos, wording.Part("lookup-method", lookup.Name))
	r.member = lookup.Name
	fetched := unknown(atFault)
	if lookup.Bean != "" {
		fetched = r.use(lookup.Bean)
	}
	if isOpenType(m.t) {
		return Injected{Need: fetched.Need, Pos: r.pos}
	}
	field, err := m.shapeOf(m.t).LookupField(lookup.Name)
	if err != nil {
		m.report(r.site, err)
	} else if result := field.Type.Signature().Out[0]; lookup.Bean != "" {
		m.reportFetched(r.site, fetched, result)
	} else {
		fetched = r.lookUpType(result)
	}
	return Injected{Field: field, Need: fetched.Need, Pos: r.pos}
}

func (r resolution) lookUpType(t typedesc.Type) *Value {
	found := r.candidatesOf(t)
	chosen, err := found.Lookup()
	if err != nil {
		w := r.unwired(found, nil, err)
		r.report(r.doubted(w.doubt), w.err)
		return w.value
	}
	if rival := found.rival(chosen); rival != nil {
		r.bean.lacks(OfValue, r.pos, mayBeTheOne(rival))
	}
	return r.needWired(r.wired(chosen, nil))
}

// reportFetched reports a bean that a lookup would find to be of the wrong type.
func (m *creation) reportFetched(at site, fetched *Value, want typedesc.Type) {
	if problem, ok := m.typeMisfit(fetched, want).(*fault.Problem); ok { //nolint:errorlint // made there, never wrapped
		problem.Kind = beans.ErrWrongType
		m.report(at, problem)
	}
}

// callArguments resolves those of the next <go:call>, or of the <go:run>.
func (m *creation) callArguments(element string, call *beans.Call) (resolution, []*Value) {
	name := cmp.Or(call.Func, call.Method)
	r := m.part(definition.ByCall, call.Pos, wording.Part(element, name))
	r.member, r.call = name, len(m.b.Calls)
	return r, r.arguments(call.Args)
}

func (m *creation) call(call beans.Call) Call {
	r, values := m.callArguments("call", &call)
	made := Call{Kind: CallMethod, Pos: r.pos}
	if call.Func != "" {
		made = m.callFunc(r, call, values)
	} else if m.t != nil {
		method, err := m.method(m.t, call.Method)
		m.report(r.site, err)
		made = r.callMethod(method, call.Args, values)
	}
	if f := made.Func; f != nil {
		m.warn(m.b.at(call.Pos, ""), match.DroppedCleanup(f))
		m.warnOfCopy(call.Pos, f.Name, m.t, f.Signature)
	}
	return made
}

// warnOfCopy tells of a call or a setter that changes only a copy of its target, whose type may be nil.
func (m *creation) warnOfCopy(pos beans.Position, name string, target typedesc.Type, s typedesc.Signature) {
	if target != nil && match.ReturnsCopy(target, s) {
		m.warn(m.b.at(pos, ""), match.LostCopy(name, s.Out[0]))
	}
}

// checkRun checks the arguments of <go:run>. That its method is there is for checkCallbacks to tell.
func (m *creation) checkRun() {
	run := definition.Run(m.b.def)
	if run == nil {
		return
	}
	r, values := m.callArguments("run", run)
	var method *typedesc.Method
	if m.t != nil && !m.isFactory(m.b) {
		method, _ = m.method(m.t, run.Method)
	}
	m.b.RunCall = new(r.callMethod(method, run.Args, values))
}

// callMethod takes nil for a method that is not known.
func (r resolution) callMethod(method *typedesc.Method, args []beans.Arg, values []*Value) Call {
	call := Call{Pos: r.pos}
	if method != nil {
		call = r.choose(match.Makers{Funcs: []*catalog.Func{match.MethodFunc(method)}, Kind: beans.ErrNoSuchMethod}, match.InOrder(args), values, false)
	}
	call.Kind = CallMethod
	return call
}

// callFunc checks a call that has the bean as its first argument.
func (m *creation) callFunc(r resolution, call beans.Call, values []*Value) Call {
	if !m.typed() || m.isOpen(call.Func) {
		return Call{Pos: r.pos}
	}
	funcs, args, err := match.FuncCall(m.Classes, &call)
	if m.report(r.site, err); err != nil {
		return Call{Pos: r.pos}
	}
	return r.choose(funcs, args, append([]*Value{{Kind: SelfValue, Type: m.t, Pos: r.pos}}, values...), false)
}
