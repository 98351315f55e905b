package probe

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/beans"
)

// editing gives one definition a new class, a new name property, or both.
type editing struct {
	ranked
	target, newClass, newName string
}

func (l *Log) newEditing(kind string) editing {
	return editing{ranked: ranked{probe: l.newProbe(kind)}}
}

// SetTarget names the definition.
func (e *editing) SetTarget(beanName string) { e.target = beanName }

// SetNewClass sets the class that the definition gets.
func (e *editing) SetNewClass(className string) { e.newClass = className }

// SetNewName sets the name property that the definition gets.
func (e *editing) SetNewName(name string) { e.newName = name }

// PostProcessFactory implements [beans.FactoryPostProcessor].
func (e *editing) PostProcessFactory(_ context.Context, factory beans.ConfigurableFactory) error {
	if err := e.did("postProcessBeanFactory"); err != nil || e.newClass+e.newName == "" {
		return err
	}
	definition := factory.Definition(e.target)
	if definition == nil {
		return &beans.Error{Kind: beans.ErrNoSuchBean, Message: fmt.Sprintf("no definition is named %q", e.target)}
	}
	if e.newClass != "" {
		definition.Class = e.newClass
	}
	if e.newName != "" {
		definition.SetProperty("name", beans.Text{Value: e.newName})
	}
	return nil
}

// Editor is a factory post-processor without an order.
type Editor struct{ editing }

// OrderedEditor is an [Editor] with an order.
type OrderedEditor struct{ editing }

// BeanOrder implements [beans.Ordered].
func (e *OrderedEditor) BeanOrder() int { return e.order }

// PriorityEditor is an [Editor] with priority.
type PriorityEditor struct{ OrderedEditor }

// BeanHasPriority implements [beans.PriorityOrdered].
func (*PriorityEditor) BeanHasPriority() {}

// registering adds the definition that editing would change.
type registering struct{ editing }

func (l *Log) newRegistering(kind string) registering { return registering{l.newEditing(kind)} }

// PostProcessRegistry implements [beans.RegistryPostProcessor].
func (r *registering) PostProcessRegistry(_ context.Context, registry beans.DefinitionRegistry) error {
	if err := r.did("postProcessRegistry"); err != nil || r.target == "" {
		return err
	}
	return registry.RegisterDefinition(r.target, &beans.Definition{Class: r.newClass})
}

// PostProcessFactory implements [beans.FactoryPostProcessor].
func (r *registering) PostProcessFactory(context.Context, beans.ConfigurableFactory) error {
	return r.did("postProcessBeanFactory")
}

// Registrar is a registry post-processor without an order.
type Registrar struct{ registering }

// OrderedRegistrar is a [Registrar] with an order.
type OrderedRegistrar struct{ registering }

// BeanOrder implements [beans.Ordered].
func (r *OrderedRegistrar) BeanOrder() int { return r.order }

// PriorityRegistrar is a [Registrar] with priority.
type PriorityRegistrar struct{ OrderedRegistrar }

// BeanHasPriority implements [beans.PriorityOrdered].
func (*PriorityRegistrar) BeanHasPriority() {}
