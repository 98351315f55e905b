package probe

import (
	"context"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
)

// ranked takes an order, which only the types that add BeanOrder tell the container.
type ranked struct {
	probe
	order int
}

// SetOrder sets what BeanOrder returns.
func (r *ranked) SetOrder(order int) { r.order = order }

// tracing logs both initialisation hooks for every probe.
type tracing struct {
	ranked
	stopAt string
}

func (l *Log) newTracing(kind string) tracing {
	return tracing{ranked: ranked{probe: l.newProbe(kind)}}
}

// SetStopAt names the bean for which the hooks return nil.
func (t *tracing) SetStopAt(beanName string) { t.stopAt = beanName }

// SetA logs the call.
func (t *tracing) SetA(part Part) { t.mustDo("setA", part) }

// PostProcessBeforeInit implements [beans.BeforeInitProcessor].
func (t *tracing) PostProcessBeforeInit(_ context.Context, bean any, name string) (any, error) {
	return t.trace("before", bean, name)
}

// PostProcessAfterInit implements [beans.AfterInitProcessor].
func (t *tracing) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	return t.trace("after", bean, name)
}

func (t *tracing) trace(callback string, bean any, name string) (any, error) {
	if _, ok := bean.(identified); ok {
		if err := t.did(callback, bean, stem(name)); err != nil {
			return nil, err
		}
	}
	if names(t.stopAt, name) {
		return nil, nil
	}
	return bean, nil
}

// names reports whether a property that may be unset names the bean.
func names(property, beanName string) bool { return property != "" && property == beanName }

// Tracer is a bean post-processor without an order.
type Tracer struct{ tracing }

// OrderedTracer is a [Tracer] with an order.
type OrderedTracer struct{ tracing }

// BeanOrder implements [beans.Ordered].
func (t *OrderedTracer) BeanOrder() int { return t.order }

// PriorityTracer is a [Tracer] with priority.
type PriorityTracer struct{ OrderedTracer }

// BeanHasPriority implements [beans.PriorityOrdered].
func (*PriorityTracer) BeanHasPriority() {}

// Wrapper puts a [Proxy] in the place of one Part.
type Wrapper struct {
	probe
	target       string
	early        bool
	wrappedEarly []Part
}

// SetTarget names the bean to wrap.
func (w *Wrapper) SetTarget(beanName string) { w.target = beanName }

// SetEarly makes it wrap as soon as a cycle asks for the bean, and not only after initialisation.
func (w *Wrapper) SetEarly(early bool) { w.early = early }

// EarlyBeanReference implements [beans.EarlyReferenceProcessor].
func (w *Wrapper) EarlyBeanReference(_ context.Context, bean any, name string) (any, error) {
	if _, ok := bean.(identified); ok {
		if err := w.did("earlyReference", bean); err != nil {
			return nil, err
		}
	}
	part, ok := bean.(Part)
	if !ok || !w.early || !names(w.target, name) {
		return bean, nil
	}
	w.wrappedEarly = append(w.wrappedEarly, part)
	return w.log.newProxy(bean), nil
}

// PostProcessAfterInit implements [beans.AfterInitProcessor].
func (w *Wrapper) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	part, ok := bean.(Part)
	if !ok || !names(w.target, name) || slices.Contains(w.wrappedEarly, part) {
		return bean, nil
	}
	return w.log.newProxy(bean), nil
}

// Interceptor logs the instantiation and destruction hooks of one bean.
type Interceptor struct {
	probe
	target, mode string
}

// SetTarget names the bean to watch.
func (i *Interceptor) SetTarget(beanName string) { i.target = beanName }

// SetMode makes it supply a stand-in ("replace"), leave the properties unset ("skip") or change the
// name property ("rename").
func (i *Interceptor) SetMode(mode string) { i.mode = mode }

func (i *Interceptor) watch(name, callback string, arg any) error {
	if !names(i.target, name) {
		return nil
	}
	return i.did(callback, arg)
}

func (i *Interceptor) applies(mode, name string) bool { return i.mode == mode && names(i.target, name) }

// PostProcessBeforeInstantiation implements [beans.BeforeInstantiationProcessor].
func (i *Interceptor) PostProcessBeforeInstantiation(_ context.Context, _ reflect.Type, name string) (any, error) {
	if err := i.watch(name, "beforeInstantiation", name); err != nil || !i.applies("replace", name) {
		return nil, err
	}
	return i.log.newNode("stand-in"), nil
}

// PostProcessMergedDefinition implements [beans.MergedDefinitionProcessor].
func (i *Interceptor) PostProcessMergedDefinition(_ context.Context, _ *beans.Definition, _ reflect.Type, name string) error {
	return i.watch(name, "mergedDefinition", name)
}

// PostProcessAfterInstantiation implements [beans.AfterInstantiationProcessor].
func (i *Interceptor) PostProcessAfterInstantiation(_ context.Context, bean any, name string) (bool, error) {
	return !i.applies("skip", name), i.watch(name, "afterInstantiation", bean)
}

// PostProcessProperties implements [beans.PropertiesProcessor].
func (i *Interceptor) PostProcessProperties(_ context.Context, properties []beans.Property, bean any, name string) ([]beans.Property, error) {
	edited := beans.Definition{Properties: properties}
	if i.applies("rename", name) {
		edited.SetProperty("name", beans.Text{Value: "renamed"})
	}
	return edited.Properties, i.watch(name, "properties", bean)
}

// RequiresDestruction implements [beans.DestructionProcessor].
func (*Interceptor) RequiresDestruction(bean any) bool {
	_, ok := bean.(Part)
	return ok
}

// PostProcessBeforeDestruction implements [beans.DestructionProcessor].
func (i *Interceptor) PostProcessBeforeDestruction(_ context.Context, bean any, name string) error {
	return i.watch(name, "beforeDestruction", bean)
}
