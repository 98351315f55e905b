package proxy

import (
	"cmp"
	"context"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// AfterSingletonsInstantiated finds at start what would otherwise wait for a call or a lookup, or
// never show: advice that does not fit, methods that it refuses, and pointcuts without effect.
func (c *autoCreator) AfterSingletonsInstantiated(ctx context.Context) error {
	var errs []error
	for _, name := range c.factory.DefinitionNames() {
		def, _ := c.factory.MergedDefinition(name)
		if _, seen := c.seen.Load(name); !seen && def != nil && !def.Abstract && !def.Synthetic {
			errs = append(errs, c.surveyUnseen(name, def))
		}
	}
	warned := map[string]bool{}
	for _, a := range c.advisors {
		_, used := c.used.Load(a.Name)
		if source := c.sources[a.Name]; used && source.keep {
			_, err := source.get(ctx)
			errs = append(errs, err)
		} else if !used && !warned[a.Pointcut.String()] {
			warned[a.Pointcut.String()] = true
			c.warn(locate.At(a.Pos, "", "", advice.SelectsNothing(a)))
		}
	}
	return join(errs)
}

// surveyUnseen is for a bean that is not built yet, or was built before this post-processor.
func (c *autoCreator) surveyUnseen(name string, def *beans.Definition) error {
	instance, built := c.factory.Singleton(name)
	if built && instance == nil {
		return nil
	}
	if !built {
		definition.Values(def, func(_ definition.Site, v beans.Value) bool {
			if inner, ok := v.(beans.Inner); ok && inner.Definition != nil {
				c.selecting(pointcut.Bean{Names: []string{wording.InnerStem(inner)}, Type: c.classOf(inner.Definition)}, pointcut.Maybe)
			}
			return true
		})
	}
	subject := pointcut.Bean{Names: Names(c.factory, name), Type: c.typeOf(name)}
	if subject.Type == nil && (def.Class == ScopedClass || strings.HasPrefix(def.Class, "org.springframework.beans.")) {
		return nil // its product is another bean, or plain data
	}
	if factory := c.factoryOf(name); factory != nil { // its product is yet to be made
		if subject.Type = typedesc.Of(factory.ObjectType()); subject.Type != nil {
			subject.Type = cmp.Or(catalog.Proxied(subject.Type), subject.Type)
		}
		if subject.Type != nil && typedesc.IsAny(subject.Type) {
			subject.Type = nil
		}
		c.selecting(subject, pointcut.Maybe)
		return nil
	}
	advisors := c.selecting(subject, pointcut.Maybe)
	if subject.Type == nil {
		return nil
	}
	plan, refusals := advice.Plan(c.matcher(), advisors, subject, advice.Methods(subject.Type))
	for i, refusal := range refusals {
		refusals[i] = locate.At(def.Pos, name, "", refusal)
	}
	if !built {
		c.planned.Store(name, plan)
		if len(plan) > 0 && subject.Type.Kind() != reflect.Interface && c.classes.Proxy(subject.Type, nil) == nil {
			c.warn(locate.At(def.Pos, name, "", advice.NoProxy(subject.Type))) // building it will fail
		}
	} else if len(plan) > 0 {
		c.warn(locate.At(def.Pos, name, "", advice.TooEarly()))
	}
	return join(refusals)
}

// classOf returns the type of an inner bean, or nil if its class does not tell.
func (c *autoCreator) classOf(def *beans.Definition) typedesc.Type {
	class, err := c.classes.Class(def.Class)
	if err != nil || def.FactoryMethod != "" {
		return nil
	}
	t := typedesc.Instance(class.Type)
	if t.Kind() != reflect.Interface && t.AssignableTo(typedesc.For[beans.FactoryBean]()) && !catalog.IsJava(def.Class) {
		return nil
	}
	return t
}
