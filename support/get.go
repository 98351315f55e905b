package support

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// found is an instance on its way out of getBean.
type found struct {
	bean any
	ok   bool
	// kept marks a finished singleton, as opposed to an early reference or a bean of another scope.
	kept bool
}

// getBean is the pipeline behind every lookup and every reference. A failure of the name itself, such
// as there being no such bean, comes back without a place, for the caller to give it that of the reference.
func (r *request) getBean(ref reference, args []any) (any, error) {
	e, instance, err := r.getInstance(ref, args)
	switch {
	case err != nil:
		return nil, err
	case !instance.ok:
		return r.getFrom(r.f, ref, args)
	default:
		return r.objectFor(e, instance, ref.factory)
	}
}

// getInstance finds or builds a bean's own instance. There is none if the name is not defined here.
func (r *request) getInstance(ref reference, args []any) (*entry, found, error) {
	r.observe(beans.StepGet, ref.name, "")
	e := ref.entry.canonical()
	instance, err := r.cachedSingleton(e)
	if instance.ok || err != nil || !e.exists() {
		return e, instance, err
	}
	if err := r.refuseRecursion(e, creating); err != nil {
		return e, found{}, err
	}
	p, err := r.f.planOf(e)
	if err != nil {
		return e, found{}, err
	}
	instance, err = r.build(p, args)
	return e, instance, err
}

// build makes an instance with the bean on the chain.
func (r *request) build(p *plan, args []any) (found, error) {
	if r.owner == nil && p.isSingleton() {
		r.identify() // before the depth counts: the request may continue the chain of a bean that called in
	}
	if r.needsFreshStack() {
		return r.buildOnFreshStack(p, args)
	}
	if err := r.push(p); err != nil {
		return found{}, err
	}
	var instance found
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

func (r *request) createInScope(p *plan, args []any) (found, error) {
	switch {
	case p.holder != nil:
		bean, err := r.createBean(p, args, nil)
		return found{bean: bean, ok: true}, err
	case p.isSingleton():
		return r.createSingleton(p, args)
	case p.scope == beans.ScopePrototype:
		bean, err := r.createPrototype(p, args)
		return found{bean: bean, ok: true}, err
	default:
		bean, err := r.createScoped(p, args)
		return found{bean: bean, ok: true}, err
	}
}

// cleanUpAfterFailure lets a definition be mended before the next attempt.
func (r *request) cleanUpAfterFailure(p *plan) {
	if e := p.entry; e.instance.finished.Load() == nil && e.instance.build.Load() == nil {
		e.plan.CompareAndSwap(p, nil)
	}
}

// getFrom asks the first of a factory and its ancestors that has the name.
func (r *request) getFrom(start *Factory, ref reference, args []any) (bean any, err error) {
	if r.f.closed.Load() {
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
func (r *request) objectFor(e *entry, instance found, wantsFactory bool) (any, error) {
	factory, isFactory := instance.bean.(beans.FactoryBean)
	switch {
	case isFactory && !wantsFactory:
		return r.productOf(e, factory, instance.kept)
	case wantsFactory && !isFactory && !convert.IsNil(instance.bean):
		return nil, wording.NotAFactory(e.name)
	default:
		return instance.bean, nil
	}
}
