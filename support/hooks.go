package support

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// callHook calls one hook of the named post-processor for a bean.
func (r *request) callHook(e *entry, processor, method string, call func() error) error {
	if r.observed() {
		r.observe(beans.StepPostProcess, e.name, processor+" "+method)
	}
	if err := fault.Try(call); err != nil {
		return r.failIn(e, fmt.Sprintf("%s of %q", method, processor), err)
	}
	return nil
}

// standIn returns what a post-processor supplies in place of the bean, or nil. As in Spring, a
// definition that got none is not offered again.
func (r *request) standIn(hooks *processors, p *plan) (bean any, err error) {
	if len(hooks.beforeInstantiation) == 0 || p.noStandIn.Load() {
		return nil, nil
	}
	t := r.f.declaredType(p.definition())
	if t == nil {
		return nil, nil
	}
	for _, h := range hooks.beforeInstantiation {
		err = r.callHook(p.entry, h.name, "PostProcessBeforeInstantiation", func() (err error) {
			bean, err = h.processor.PostProcessBeforeInstantiation(r.ctx, t, p.entry.name)
			return err
		})
		if err != nil {
			return nil, err
		}
		if !identity.IsNil(bean) {
			return r.postProcessAfterInit(hooks, p.entry, bean)
		}
	}
	p.noStandIn.Store(true)
	return nil, nil
}

// postProcessMergedDefinition lets the hooks change a copy of the definition, once for each plan.
// Instances that are built meanwhile run the hooks on copies of their own, and do not wait.
func (r *request) postProcessMergedDefinition(hooks *processors, p *plan, bean any) error {
	if len(hooks.mergedDefinition) == 0 || p.revised.Load() != nil {
		return nil
	}
	merged := p.original.Clone()
	for _, h := range hooks.mergedDefinition {
		err := r.callHook(p.entry, h.name, "PostProcessMergedDefinition", func() error {
			return h.processor.PostProcessMergedDefinition(r.ctx, merged, reflect.TypeOf(bean), p.entry.name)
		})
		if err != nil {
			return err
		}
	}
	if p.revised.CompareAndSwap(nil, merged) {
		p.injections.Store(nil)
		p.callbacks.Store(nil)
		p.choice.Store(nil)
	}
	return nil
}

func (r *request) postProcessEarlyReference(e *entry, bean any) (any, error) {
	hooks := r.f.processorsFor(e.plan.Load()).earlyReference
	return replaceThrough(r, hooks, "EarlyBeanReference", beans.EarlyReferenceProcessor.EarlyBeanReference, e, bean)
}

func (r *request) postProcessAfterInstantiation(hooks *processors, p *plan, bean any) (populate bool, err error) {
	for _, h := range hooks.afterInstantiation {
		err = r.callHook(p.entry, h.name, "PostProcessAfterInstantiation", func() (err error) {
			populate, err = h.processor.PostProcessAfterInstantiation(r.ctx, bean, p.entry.name)
			return err
		})
		if !populate || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (r *request) postProcessProperties(hooks *processors, p *plan, bean any, properties []beans.Property) ([]beans.Property, error) {
	if len(hooks.properties) == 0 {
		return properties, nil
	}
	properties = slices.Clone(properties)
	for _, h := range hooks.properties {
		err := r.callHook(p.entry, h.name, "PostProcessProperties", func() (err error) {
			properties, err = h.processor.PostProcessProperties(r.ctx, properties, bean, p.entry.name)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	r.top().recorded = false // the references may differ from the last instance's
	return properties, nil
}

func (r *request) postProcessBeforeInit(hooks *processors, e *entry, bean any) (any, error) {
	if len(hooks.beforeInit) == 0 {
		return bean, nil
	}
	return replaceThrough(r, hooks.beforeInit, "PostProcessBeforeInit", beans.BeforeInitProcessor.PostProcessBeforeInit, e, bean)
}

func (r *request) postProcessAfterInit(hooks *processors, e *entry, bean any) (any, error) {
	if len(hooks.afterInit) == 0 {
		return bean, nil
	}
	return replaceThrough(r, hooks.afterInit, "PostProcessAfterInit", beans.AfterInitProcessor.PostProcessAfterInit, e, bean)
}

// replaceThrough passes a bean from hook to hook, until one returns nil.
func replaceThrough[T any](r *request, hooks []hook[T], name string, method func(T, context.Context, any, string) (any, error), e *entry, bean any) (any, error) {
	for _, h := range hooks {
		var next any
		err := r.callHook(e, h.name, name, func() (err error) {
			next, err = method(h.processor, r.ctx, bean, e.name)
			return err
		})
		if err != nil {
			return nil, err
		}
		if identity.IsNil(next) {
			break
		}
		bean = next
	}
	return bean, nil
}
