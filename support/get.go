package support

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// getBean is the pipeline behind every lookup and every reference. A failure of the name itself, such
// as there being no such bean, comes back without a place, for the caller to give it that of the reference.
func (r *request) getBean(ref reference, args []any) (any, error) {
	e, instance, err := r.getInstance(ref, args)
	switch {
	case err != nil:
		return nil, err
	case instance.Is == once.Missing:
		return r.getFrom(r.f, ref, args)
	default:
		return r.objectFor(e, instance, ref.factory)
	}
}

// getInstance finds or builds a bean's own instance. There is none if the name is not defined here.
func (r *request) getInstance(ref reference, args []any) (*entry, once.Result, error) {
	r.observe(beans.StepGet, ref.name, "")
	e := ref.entry.canonical()
	instance, err := r.cachedSingleton(e)
	if instance.Is != once.Missing || err != nil || !e.exists() {
		return e, instance, err
	}
	if err := r.refuseRecursion(e); err != nil {
		return e, once.Result{}, err
	}
	p, err := r.f.planOf(e)
	if err != nil {
		return e, once.Result{}, err
	}
	instance, err = r.build(p, args)
	return e, instance, err
}

// build makes an instance with the bean on the chain.
func (r *request) build(p *plan, args []any) (once.Result, error) {
	if r.builder == nil && p.isSingleton() {
		r.identify() // before the depth counts: the request may continue the chain of a bean that called in
	}
	if r.needsFreshStack() {
		return r.buildOnFreshStack(p, args)
	}
	if err := r.push(p); err != nil {
		return once.Result{}, err
	}
	var instance once.Result
	err := r.buildDependsOn(p)
	if err == nil {
		instance, err = r.createInScope(p, args)
	}
	r.pop()
	if err != nil && p.holder == nil {
		r.cleanUpAfterFailure(p)
	}
	return instance, err
}

func (r *request) createInScope(p *plan, args []any) (once.Result, error) {
	switch {
	case p.holder != nil:
		bean, err := r.createBean(p, args, nil)
		return once.Result{Bean: bean, Is: once.Unshared}, err
	case p.isSingleton():
		return r.createSingleton(p, args)
	case p.scope == beans.ScopePrototype:
		bean, err := r.createPrototype(p, args)
		return once.Result{Bean: bean, Is: once.Unshared}, err
	default:
		bean, err := r.createScoped(p, args)
		return once.Result{Bean: bean, Is: once.Unshared}, err
	}
}

// cleanUpAfterFailure lets a definition be mended before the next attempt.
func (r *request) cleanUpAfterFailure(p *plan) {
	if e := p.entry; e.instance.Load() == nil && !e.instance.Claimed() {
		e.plan.CompareAndSwap(p, nil)
	}
}

// getFrom asks the first of a factory and its ancestors that has the name.
func (r *request) getFrom(start *Factory, ref reference, args []any) (bean any, err error) {
	if r.f.builds.Closed() {
		return nil, closedProblem()
	}
	home, ref := start.homeOf(ref)
	if home == nil {
		return nil, start.noSuchBean(ref.canonicalName())
	}
	if bean, ok := home.finished(ref); ok {
		return bean, nil
	}
	inParent := home.begin(r.ctx)
	inParent.child = r
	defer inParent.end(&err)
	bean, err = inParent.getBean(ref, args)
	return bean, r.extendChain(err)
}

func (r *request) buildDependsOn(p *plan) error {
	def := p.definition()
	if len(def.DependsOn) == 0 {
		return nil
	}
	if p.scope == beans.ScopeRequest {
		r.identify()
	}
	r.top().mark = r.builder.Mark()
	for _, name := range def.DependsOn {
		r.top().inDependsOn = true
		r.observe(beans.StepDependsOn, p.entry.name, name)
		ref := r.f.refer(name)
		err := r.recordDependsOn(p, ref)
		if err == nil {
			_, err = r.getBean(ref, nil)
		}
		if err != nil {
			return r.fail(def.Pos, wording.Part("depends-on", name), err)
		}
		r.recordUse(p, ref) // again: another goroutine's failed attempt may have dropped the edge
		r.top().inDependsOn = false
	}
	return nil
}

// objectFor turns a FactoryBean into its product, unless the name asked for the factory.
func (r *request) objectFor(e *entry, instance once.Result, wantsFactory bool) (any, error) {
	factory, isFactory := instance.Bean.(beans.FactoryBean)
	switch {
	case isFactory && !wantsFactory:
		return r.productOf(e, factory, instance.Is == once.Finished)
	case wantsFactory && !isFactory && !identity.IsNil(instance.Bean):
		return nil, wording.NotAFactory(e.name)
	default:
		return instance.Bean, nil
	}
}
