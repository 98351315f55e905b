package support

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// createBean makes one instance. B is the build of a top-level singleton, and otherwise nil.
func (r *request) createBean(p *plan, args []any, b *once.Build) (any, error) {
	if err := r.mayGoOn(); err != nil {
		return nil, r.fail(p.definition().Pos, "", err)
	}
	if !r.observed() {
		return r.doCreateBean(p, args, b)
	}
	r.observeSpan(beans.StepCreate, p, nil)
	bean, err := r.doCreateBean(p, args, b)
	r.observeSpan(beans.StepCreated, p, err)
	return bean, err
}

func (r *request) doCreateBean(p *plan, args []any, b *once.Build) (bean any, err error) {
	hooks := r.f.processorsFor(p)
	if standIn, err := r.standIn(hooks, p); standIn != nil || err != nil {
		return standIn, err
	}
	raw, err := r.instantiate(p, args)
	if r.top().cleanup != nil {
		defer func() { err = wording.WithAftermath(err, r.abandonCleanup(p)) }()
	}
	if err != nil {
		return nil, err
	}
	if raw == nil {
		if err := r.refuseValuesForNil(p); err != nil {
			return nil, err
		}
		return nil, r.keepCleanup(p)
	}
	if err := r.postProcessMergedDefinition(hooks, p, raw); err != nil {
		return nil, err
	}
	r.exposeEarlyReference(p, b, raw)
	if err := r.populateBean(hooks, p, raw); err != nil {
		return nil, err
	}
	if bean, err = r.initializeBean(hooks, p, raw); err != nil {
		return nil, err
	}
	if bean, err = r.reconcileWithEarlyReference(p, b, raw, bean); err != nil {
		return nil, r.fail(p.definition().Pos, "", err)
	}
	return bean, r.registerForDestruction(hooks, p, raw, bean)
}

// refuseValuesForNil lets a factory method return nil, as long as nothing is to be set on it.
func (r *request) refuseValuesForNil(p *plan) error {
	if def := p.definition(); len(def.Properties)+len(def.Calls) > 0 {
		return r.fail(def.Pos, "", fault.New(beans.ErrBeanFailed, "it was made as nil, which has no properties"))
	}
	return nil
}

// reconcileWithEarlyReference returns what the world gets of a singleton that a cycle has seen
// already, and fails if others hold an instance that a post-processor has since replaced.
func (r *request) reconcileWithEarlyReference(p *plan, b *once.Build, raw, bean any) (any, error) {
	if b == nil {
		return bean, nil
	}
	early := b.Early()
	if early == nil {
		return bean, nil
	}
	if identity.Same(raw, bean) || identity.Same(early.Bean, bean) {
		return early.Bean, nil
	}
	holders := r.f.createdDependents(p.entry)
	if len(holders) == 0 {
		return bean, nil
	}
	return nil, fault.New(beans.ErrInCreation, "it was injected into %s as part of a cycle, and then replaced by a post-processor", suggest.List(holders)).
		Hint("break the cycle, or let the post-processor replace it in EarlyBeanReference")
}
