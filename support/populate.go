package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// populateBean gives a raw instance its properties, and then makes its calls.
func (r *request) populateBean(hooks *processors, p *plan, bean any) error {
	if populate, err := r.postProcessAfterInstantiation(hooks, p, bean); !populate || err != nil {
		return err
	}
	def := p.definition()
	properties := def.Properties
	var err error
	if def.Autowire == beans.AutowireByName || def.Autowire == beans.AutowireByType {
		if properties, err = r.autowireProperties(p, bean, properties); err != nil {
			return err
		}
	}
	if properties, err = r.postProcessProperties(hooks, p, bean, properties); err != nil {
		return err
	}
	if def.DependencyCheck != beans.CheckNone {
		if err := r.checkDependencies(p, bean, properties); err != nil {
			return err
		}
	}
	if err := r.applyProperties(p, bean, properties); err != nil {
		return err
	}
	if err := r.makeCalls(p, bean); err != nil {
		return err
	}
	if def.Service == nil {
		return nil
	}
	r.warnOfHealth(p, bean)
	return r.resolveRunArgs(p)
}

// resolveRunArgs builds the arguments of <go:run>, and keeps them until the bean is started.
func (r *request) resolveRunArgs(p *plan) error {
	run := definition.Run(p.definition())
	if run == nil {
		return nil
	}
	values, err := r.resolveArgs(p, run.Args)
	if err != nil {
		return r.fail(run.Pos, wording.Part("run", run.Method), err)
	}
	r.f.runArgs.Store(p.entry, values)
	return nil
}

// unsetProperties returns the setters, and the fields that are still zero, which no property names.
func (f *Factory) unsetProperties(bean any, properties []beans.Property) []*dynamic.Setter {
	target := reflect.ValueOf(bean)
	t := f.runtime.TypeOf(target.Type())
	unset := slices.Clone(t.Setters())
	for _, property := range properties {
		if named, err := t.Setter(property.Name); err == nil {
			unset = slices.DeleteFunc(unset, func(s *dynamic.Setter) bool { return s.Name == named.Name })
		}
	}
	return slices.DeleteFunc(unset, func(s *dynamic.Setter) bool { return s.Field != nil && !s.IsZero(target) })
}

func (r *request) checkDependencies(p *plan, bean any, properties []beans.Property) error {
	def := p.definition()
	for _, setter := range r.f.unsetProperties(bean, properties) {
		if autowire.Required(def.DependencyCheck, setter.Type) {
			return r.fail(def.Pos, "", wording.Unsatisfied(setter.Property()))
		}
	}
	return nil
}
