package annotation

import (
	"context"
	"errors"
	"math"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/memo"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// The methods that the processor calls on a bean that has them in a callback's shape.
const (
	PostConstruct = "PostConstruct"
	PreDestroy    = "PreDestroy"
)

// Processor is the bean post-processor for tags, PostConstruct and PreDestroy. It only adds
// properties: the factory resolves them, so they take part in its cycles, order and errors.
type Processor struct {
	factoryHolder
	runtime dynamic.Runtime
	plans   memo.Map[reflect.Type, *plan]
}

var _ interface {
	beans.FactoryAware
	beans.PriorityOrdered
	beans.MergedDefinitionProcessor
	beans.PropertiesProcessor
	beans.BeforeInitProcessor
	beans.DestructionProcessor
} = (*Processor)(nil)

// plan is what the processor does for one type.
type plan struct {
	t             *dynamic.Type
	tagged        []taggedField
	badTags       error
	postConstruct *dynamic.Callback
	preDestroy    *dynamic.Callback
	targets       memo.Map[string, string] // by the name of a property
}

func (p *Processor) planFor(t reflect.Type) *plan {
	if t == nil {
		return new(plan)
	}
	known, _ := p.plans.Get(t, func() (*plan, error) {
		made := &plan{t: p.runtime.TypeOf(t)}
		made.postConstruct = made.t.CallbackFor(made.t.Conventional(PostConstruct))
		made.preDestroy = made.t.CallbackFor(made.t.Conventional(PreDestroy))
		var problems []error
		if made.tagged, problems = taggedFields(typedesc.Of(t)); len(problems) == 1 {
			made.badTags = problems[0] // alone, it keeps its hints
		} else {
			made.badTags = errors.Join(problems...)
		}
		return made, nil
	})
	return known
}

func (p *plan) target(property beans.Property) string {
	if property.Field {
		return property.Name
	}
	name, _ := p.targets.Get(property.Name, func() (string, error) { return target(p.t.Shape, property), nil })
	return name
}

// names reports whether a definition's init or destroy method is the callback.
func (p *plan) names(named beans.Callback, callback *dynamic.Callback) bool {
	if callback == nil || named.Name == "" {
		return false
	}
	m, err := p.t.Method(named.Name)
	return err == nil && m.Name == callback.Name
}

// BeanHasPriority implements beans.PriorityOrdered, so that other post-processors are injected too.
func (*Processor) BeanHasPriority() {}

// BeanOrder implements beans.Ordered.
func (*Processor) BeanOrder() int { return math.MaxInt32 - 2 }

// PostProcessMergedDefinition drops an init or destroy method that the processor calls anyway.
func (p *Processor) PostProcessMergedDefinition(_ context.Context, merged *beans.Definition, t reflect.Type, _ string) error {
	if merged.Synthetic {
		return nil
	}
	plan := p.planFor(t)
	if plan.names(merged.Init, plan.postConstruct) {
		merged.Init = beans.Callback{None: true}
	}
	if plan.names(merged.Destroy, plan.preDestroy) {
		merged.Destroy = beans.Callback{None: true}
	}
	return nil
}

// PostProcessProperties puts the tagged fields before the bean's own properties.
func (p *Processor) PostProcessProperties(_ context.Context, own []beans.Property, bean any, _ string) ([]beans.Property, error) {
	plan := p.planFor(reflect.TypeOf(bean))
	if len(plan.tagged) == 0 || plan.badTags != nil {
		return own, plan.badTags
	}
	properties := make([]beans.Property, 0, len(plan.tagged)+len(own))
	for _, f := range unset(plan.tagged, own, plan.target) {
		if f.indirect && isFilled(bean, f) {
			continue
		}
		property := f.property()
		if text, ok := f.value.(beans.Text); ok {
			resolved, err := p.factory.ResolvePlaceholders(text)
			if err != nil {
				return nil, locate.At(beans.Position{}, "", "the value tag of the field "+f.name, err)
			}
			property.Value = resolved
		}
		properties = append(properties, property)
	}
	return append(properties, own...), nil
}

func isFilled(bean any, f taggedField) bool {
	field, err := reflect.Indirect(reflect.ValueOf(bean)).FieldByIndexErr(f.index)
	return err == nil && !field.IsZero()
}

// PostProcessBeforeInit calls PostConstruct.
func (p *Processor) PostProcessBeforeInit(ctx context.Context, bean any, _ string) (any, error) {
	return bean, call(ctx, p.planFor(reflect.TypeOf(bean)).postConstruct, bean)
}

// RequiresDestruction reports whether the bean has PreDestroy.
func (p *Processor) RequiresDestruction(bean any) bool {
	return p.planFor(reflect.TypeOf(bean)).preDestroy != nil
}

// PostProcessBeforeDestruction calls PreDestroy.
func (p *Processor) PostProcessBeforeDestruction(ctx context.Context, bean any, _ string) error {
	return call(ctx, p.planFor(reflect.TypeOf(bean)).preDestroy, bean)
}

func call(ctx context.Context, callback *dynamic.Callback, bean any) error {
	if callback == nil {
		return nil
	}
	if err := callback.Call(ctx, bean); err != nil {
		return locate.At(beans.Position{}, "", callback.Name, err)
	}
	return nil
}
