package support

import (
	"cmp"
	"reflect"
	"strconv"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// plan is a merged definition, fixed when its bean is first asked for, with what building it has
// taught: a prototype's second instance looks nothing up.
type plan struct {
	entry    *entry
	original *beans.Definition
	revised  atomic.Pointer[beans.Definition] // set once, by the merged-definition hook
	scope    string                           // never empty
	holder   *plan                            // of an inner bean

	maker      atomic.Pointer[maker]
	choice     atomic.Pointer[match.Choice[any]]
	injections atomic.Pointer[injections]
	callbacks  atomic.Pointer[callbacks]
	// recorded is the graph's epoch at which all the plan's references were recorded.
	recorded  atomic.Uint64
	noStandIn atomic.Bool
}

func (p *plan) definition() *beans.Definition {
	if revised := p.revised.Load(); revised != nil {
		return revised
	}
	return p.original
}

func (p *plan) isSingleton() bool { return p.scope == beans.ScopeSingleton }

func isSingleton(def *beans.Definition) bool {
	return def.Scope == "" || def.Scope == beans.ScopeSingleton
}

// planOf merges an entry's definition afresh, so that every change up to now counts.
func (f *Factory) planOf(e *entry) (*plan, error) {
	if p := e.plan.Load(); p != nil {
		return p, nil
	}
	def := e.definition.Load()
	if def == nil {
		return nil, f.noSuchBean(e.name)
	}
	merged, err := f.mergeDefinition(e.name, def, nil)
	switch {
	case err != nil:
		return nil, err
	case merged.Abstract:
		return nil, wording.Abstract(e.name)
	}
	p, err := newPlan(e, merged, cmp.Or(merged.Scope, beans.ScopeSingleton), nil)
	if err != nil {
		return nil, err
	}
	if !f.used.Load() {
		f.used.Store(true)
	}
	if !e.plan.CompareAndSwap(nil, p) {
		return f.planOf(e)
	}
	return p, nil
}

func newPlan(e *entry, merged *beans.Definition, scope string, holder *plan) (*plan, error) {
	p := &plan{entry: e, scope: scope, holder: holder}
	if definition.NeedsSingleton(merged) && (holder != nil || !p.isSingleton()) {
		return nil, locate.At(merged.Pos, e.name, "", wording.NotAService())
	}
	if !p.isSingleton() {
		merged = merged.Clone() // it is used again and again, and later changes must not count
	}
	p.original = merged
	return p, nil
}

// innerPlan returns the plan of an inner bean, which lives no longer than its holder.
func (f *Factory) innerPlan(holder *plan, inner beans.Inner) (*plan, error) {
	if inner.Definition == nil {
		return nil, fault.New(beans.ErrBadDefinition, "an inner bean has no definition")
	}
	e := f.innerEntry(holder.entry, inner)
	if p := e.plan.Load(); p != nil && p.holder == holder {
		return p, nil
	}
	merged, err := f.mergeDefinition(e.name, inner.Definition, nil)
	if err != nil {
		return nil, err
	}
	scope := merged.Scope
	if isSingleton(merged) {
		scope = holder.scope
	}
	p, err := newPlan(e, merged, scope, holder)
	if err == nil {
		e.plan.Store(p)
	}
	return p, err
}

// innerEntry names an inner bean by its id if that is free, and else by its class and its holder:
// "dao.Cache#shop.1".
func (f *Factory) innerEntry(holder *entry, inner beans.Inner) *entry {
	f.definitions.mu.Lock()
	defer f.definitions.mu.Unlock()
	if e := holder.inner[inner.Definition]; e != nil {
		return e
	}
	name := inner.Name
	if name == "" || f.IsNameInUse(name) {
		name = wording.InnerStem(inner) + "#" + innerPath(holder) + "." + strconv.Itoa(len(holder.inner)+1)
	}
	e := &entry{name: name, holder: holder}
	e.order.Store(int32(len(holder.inner) + 1))
	e.definition.Store(inner.Definition)
	if holder.inner == nil {
		holder.inner = map[*beans.Definition]*entry{}
	}
	holder.inner[inner.Definition] = e
	return e
}

func innerPath(e *entry) string {
	const longest = 8 // a definition that contains itself would otherwise make ever longer names
	path := ""
	for n := 0; e.isInner(); n, e = n+1, e.holder {
		if n == longest {
			return "..." + path
		}
		path = "." + strconv.Itoa(e.Order()) + path
	}
	return e.name + path
}

// maker is what can make the beans of one class and factory method, worked out once for all of them.
type maker struct {
	match.Makers
	result reflect.Type // nil if it depends on the arguments
	// plainStruct is set if a definition without arguments is built with new(plainStruct).
	plainStruct reflect.Type
	plainName   string
}

type makerKey struct{ class, factoryMethod string }

func (f *Factory) makerOf(def *beans.Definition) (*maker, error) {
	return f.makers.Get(makerKey{def.Class, def.FactoryMethod}, func() (*maker, error) {
		if err := f.types.Err(); err != nil {
			return nil, locate.Split(err)[0]
		}
		makers, err := match.MakersOf(f.runtime.Rules.Classes, def)
		if err != nil {
			return nil, err
		}
		m := &maker{Makers: makers, result: typedesc.Reflect(makers.Result())}
		if len(makers.Funcs) == 1 && !makers.Funcs[0].Value.IsValid() && makers.MadeBy == nil {
			m.plainStruct, m.plainName = m.result.Elem(), makerName(makers.Funcs[0])
		}
		return m, nil
	})
}

// callbacks is what initialises and destroys the beans of one type with the same named methods.
type callbacks struct {
	t             reflect.Type
	init, destroy []*dynamic.Callback
	ready         *dynamic.Callback // AfterSingletonsInstantiated
	// A missing method is reported when it would be called, or registered, as in Spring.
	initErr, destroyErr error
	unawaited           error // the warning of a destroy method that only begins its work
	aware               bool  // it has at least one Aware callback
	contextAware        bool
	hasClose            bool // it has a method Close, which is not among those that destroy it
	delegates           bool // it is a dynamic.Delegate
}

type callbackKey struct {
	t             reflect.Type
	init, destroy beans.Callback
}

func (f *Factory) callbacksOf(p *plan, bean any) *callbacks {
	t := reflect.TypeOf(bean)
	if c := p.callbacks.Load(); c != nil && c.t == t {
		return c
	}
	def := p.definition()
	c, _ := f.callbacks.Get(callbackKey{t, def.Init, def.Destroy}, func() (*callbacks, error) {
		return f.findCallbacks(def, bean), nil
	})
	p.callbacks.Store(c)
	return c
}

func (f *Factory) findCallbacks(def *beans.Definition, bean any) *callbacks {
	c := &callbacks{t: reflect.TypeOf(bean)}
	t := f.runtime.TypeOf(c.t)
	ready := func(methods []*typedesc.Method, err error) ([]*dynamic.Callback, error) {
		all := make([]*dynamic.Callback, len(methods))
		for i, m := range methods {
			all[i] = t.CallbackFor(m)
		}
		return all, err
	}
	c.init, c.initErr = ready(t.InitMethods(def.Init))
	destroy, err := t.DestroyMethods(def.Destroy)
	c.destroy, c.destroyErr = ready(destroy, err)
	c.unawaited = match.Unawaited(destroy)
	c.ready = t.CallbackFor(t.Conventional(match.AfterSingletonsInstantiated))
	_, c.hasClose = t.Type.Method("Close")
	c.hasClose = c.hasClose && len(c.destroy) == 0
	aware, _ := t.Type.Method(match.SetContext)
	c.contextAware = len(aware.In) == 1 && len(aware.Out) == 0 && aware.In[0] == typedesc.Of(reflect.TypeOf(f.host.Context))
	_, c.delegates = bean.(dynamic.Delegate)
	switch bean.(type) {
	case beans.NameAware, beans.TypeRegistryAware, beans.FactoryAware:
		c.aware = true
	}
	return c
}
